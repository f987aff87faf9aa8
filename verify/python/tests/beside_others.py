"""Uses paretosum in one process with python-flint and gmpy2, imported in the order of the arguments.

Each has a copy of GMP and MPFR, and none may disturb another's settings.
"""

import importlib
import sys
from decimal import Decimal

modules = {name: importlib.import_module(name) for name in sys.argv[1:]}
flint, gmpy2, paretosum = modules["flint"], modules["gmpy2"], modules["paretosum"]

flint.ctx.prec = 200
gmpy2.set_context(gmpy2.ieee(32))
before = (str(flint.arb(3).zeta()), gmpy2.exp(-100))

law = paretosum.truncated_sum(n=gmpy2.mpz(10), alpha=gmpy2.mpq(9, 10), tau=10)
truth = Decimal("6.28350897933193145323070684234e-27")
assert list(law.sf([gmpy2.mpfr(99)] * 100, digits=30, method="both")) == [truth] * 100
assert law.sf(99) == float(truth)
assert (str(flint.arb(3).zeta()), gmpy2.exp(-100)) == before
