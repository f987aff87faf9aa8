"""Proved values for the sum of bounded Pareto variables, and an accuracy gate for other code.

    law = paretosum.truncated_sum(n=10, alpha=0.9, beta=1, mu=0, tau=10)
    law.sf([23, 99])
    paretosum.testing.assert_accurate(my_sf, law, "sf", rtol=1e-9)

A float is taken as that double. An int, str, Fraction or Decimal is exact.
"""

from . import _core, testing
from ._check import check
from ._errors import Disagreement, NotCertified, Stopped
from ._law import Law
from ._make import (
    Count,
    binomial,
    censored_sum,
    from_scipy,
    negative_binomial,
    poisson,
    truncated_sum,
    unbounded_sum,
)
from ._report import Report
from ._table import Table, TableRow, load_table

__version__ = _core.version()
__all__ = [
    "Count",
    "Disagreement",
    "Law",
    "NotCertified",
    "Report",
    "Stopped",
    "Table",
    "TableRow",
    "binomial",
    "censored_sum",
    "check",
    "from_scipy",
    "load_table",
    "negative_binomial",
    "poisson",
    "testing",
    "truncated_sum",
    "unbounded_sum",
]

# Tracebacks and pickles then use the public names.
for _name in __all__:
    if _name != "testing":
        globals()[_name].__module__ = __name__
