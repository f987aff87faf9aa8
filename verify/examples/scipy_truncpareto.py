"""Subject for `paretosum check --run`: SciPy's truncpareto.

The truncated model with n = 1; pdf, cdf, sf, their logarithms, quantile and isf.
"""

import csv
import sys

from scipy.stats import truncpareto

for case in csv.DictReader(sys.stdin):
    n, alpha, beta, mu, tau, x = (float(case[name]) for name in ("n", "alpha", "beta", "mu", "tau", "x"))
    if case["model"] != "truncated" or n != 1:
        sys.exit("scipy_truncpareto.py needs the truncated model and n = 1")
    function = getattr(truncpareto, case["quantity"].replace("quantile", "ppf"))
    print(float(function(x, b=alpha, c=1 + (tau - mu) / beta, loc=mu - beta, scale=beta)))
