"""Subject for `paretosum check --run`: round each term to a grid, and convolve by NumPy's FFT.

Truncated and censored models; pdf, cdf, sf and quantile.
"""

import csv
import sys
from collections.abc import Callable
from functools import lru_cache

import numpy as np

BUCKETS = 2**20


@lru_cache(maxsize=4)
def functions(
    model: str, n: float, alpha: float, beta: float, mu: float, tau: float
) -> dict[str, Callable[[float], float]]:
    if model == "unbounded":
        sys.exit("numpy_fft.py needs a bounded model")
    terms = int(n)
    steps = (BUCKETS - 1) // terms  # so that the sum does not wrap around
    width = (tau - mu) / steps
    term_edges = np.clip(np.arange(steps + 2) - 0.5, 0, steps) * width
    survival = (1 + term_edges / beta) ** -alpha
    term = -np.diff(survival)
    atom = 0.0
    if model == "censored":
        term[-1] += survival[-1]
        atom = survival[-1] ** terms
    else:
        term /= term.sum()

    mass = np.fft.irfft(np.fft.rfft(term, BUCKETS) ** terms, BUCKETS)[: terms * steps + 1]
    mass[-1] -= atom
    edges = n * mu + np.clip(np.arange(mass.size + 1) - 0.5, 0, terms * steps) * width
    edges[-1] = n * tau
    cdf = np.append(0, np.cumsum(mass))
    sf = np.append(np.cumsum(mass[::-1])[::-1], 0) + atom
    centres = (edges[:-1] + edges[1:]) / 2
    density = mass / np.diff(edges)
    return {
        "pdf": lambda x: float(np.interp(x, centres, density)) if edges[0] <= x < edges[-1] else 0,
        "cdf": lambda x: float(np.interp(x, edges, cdf)) if x < edges[-1] else 1,
        "sf": lambda x: float(np.interp(x, edges, sf, left=1)) if x < edges[-1] else 0,
        "quantile": lambda p: float(np.interp(p, cdf, edges)),
    }


for case in csv.DictReader(sys.stdin):
    law = functions(case["model"], *(float(case[name]) for name in ("n", "alpha", "beta", "mu", "tau")))
    print(law[case["quantity"]](float(case["x"])))
