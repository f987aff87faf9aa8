"""Subject for `paretosum check --run`: the aggregate package, which convolves by FFT.

Truncated and censored models; pdf, cdf, sf and quantile.
"""

import csv
import math
import sys
from functools import lru_cache

from aggregate import Aggregate

LOG2_BUCKETS = 20


@lru_cache(maxsize=4)
def sum_from_zero(model: str, n: float, alpha: float, beta: float, width: float) -> Aggregate:
    # A policy limit censors; an upper bound on the severity truncates.
    bound = {"censored": {"exp_attachment": 0, "exp_limit": width}, "truncated": {"sev_ub": width}}[model]
    law = Aggregate(
        "sum", exp_en=n, freq_name="fixed", sev_name="lomax", sev_a=alpha, sev_scale=beta, **bound
    )
    # The least power of two whose buckets hold the whole support.
    law.update(log2=LOG2_BUCKETS, bs=2.0 ** (math.floor(math.log2(n * width)) + 1 - LOG2_BUCKETS))
    return law


for case in csv.DictReader(sys.stdin):
    n, alpha, beta, mu, tau, x = (float(case[name]) for name in ("n", "alpha", "beta", "mu", "tau", "x"))
    law = sum_from_zero(case["model"], n, alpha, beta, tau - mu)
    if case["quantity"] == "quantile":
        print(n * mu + float(law.q(x)))
    else:
        print(float(getattr(law, case["quantity"])(x - n * mu)))
