"""Subject for `paretosum check --run`: OpenTURNS' RandomMixture, at its default settings.

The truncated model; pdf, cdf, sf and quantile.
"""

import csv
import sys
from functools import lru_cache

import openturns as ot

# Later versions have renamed it.
Sum = getattr(ot, "LinearCombinationDistribution", None) or ot.RandomMixture


@lru_cache(maxsize=4)
def truncated_sum(
    n: float, alpha: float, beta: float, mu: float, tau: float
) -> ot.DistributionImplementation:
    # OpenTURNS' Pareto starts at its location plus its scale.
    term = ot.TruncatedDistribution(ot.Pareto(beta, alpha, mu - beta), ot.Interval(mu, tau))
    return Sum([term] * int(n))


for case in csv.DictReader(sys.stdin):
    if case["model"] != "truncated":
        sys.exit("openturns_mixture.py needs the truncated model")
    law = truncated_sum(*(float(case[name]) for name in ("n", "alpha", "beta", "mu", "tau")))
    functions = {
        "pdf": law.computePDF,
        "cdf": law.computeCDF,
        "sf": law.computeComplementaryCDF,
        "quantile": law.computeScalarQuantile,
    }
    print(functions[case["quantity"]](float(case["x"])))
