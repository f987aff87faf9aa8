"""The gate as an assertion, for pytest and unittest."""

from typing import Unpack

from ._check import CheckOptions, Subject, check
from ._law import Law
from ._numbers import Numbers
from ._report import Report

__all__ = ["assert_accurate"]
__unittest = True  # unittest then leaves this module out of a traceback.


def assert_accurate(
    subject: Subject, law: Law, quantity: str, x: "Numbers | None" = None, **options: Unpack[CheckOptions]
) -> Report:
    """Raises AssertionError, with the worst rows and their likely cause, unless `paretosum.check` passes."""
    __tracebackhide__ = True  # And so does pytest.
    options.setdefault("plot", False)
    report = check(subject, law, quantity, x, **options)
    if not report.passed:
        raise AssertionError(str(report)) from report.error
    return report
