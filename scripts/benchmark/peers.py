"""Other ways to the cdf of the paper's first example: censored Lomax, n = 10, alpha = 0.9, tau = 10."""

import math
from collections.abc import Sequence

import mpmath
import numpy as np
import openturns as ot

N, ALPHA, TAU = 10, 0.9, 10.0
BUCKETS = 2**20
# The support fits, and tau is the centre of a bucket.
BUCKETS_BELOW_TAU = 102400
BUCKET_WIDTH = TAU / BUCKETS_BELOW_TAU


def fft_cdf() -> np.ndarray:
    """The benchmark's unit. Entry k is the cdf at the upper edge of bucket k."""
    edges = (np.arange(BUCKETS_BELOW_TAU) + 0.5) * BUCKET_WIDTH
    masses = np.diff(1 - (1 + edges) ** -ALPHA, prepend=0.0, append=1.0)
    return np.cumsum(np.fft.irfft(np.fft.rfft(masses, BUCKETS) ** N))


def by_fft(points: Sequence[str]) -> list[str]:
    edges = (np.arange(BUCKETS) + 0.5) * BUCKET_WIDTH
    return [repr(float(value)) for value in np.interp([float(x) for x in points], edges, fft_cdf())]


def by_de_hoog(points: Sequence[str]) -> list[str]:
    with mpmath.workdps(30):

        def transform(s: mpmath.mpc) -> mpmath.mpc:
            alpha, stretch = mpmath.mpf(9) / 10, 1 + mpmath.mpf(TAU)
            inside = alpha * mpmath.exp(s) * s**alpha * mpmath.gammainc(-alpha, s, stretch * s)
            return (inside + stretch**-alpha * mpmath.exp(-s * TAU)) ** N / s

        return [str(mpmath.invertlaplace(transform, mpmath.mpf(x), method="dehoog")) for x in points]


def by_openturns(points: Sequence[str]) -> list[str]:
    """RandomMixture refuses terms with an atom, so this is the binomial mixture of truncated sums."""
    atom = (1 + TAU) ** -ALPHA
    inside = ot.TruncatedDistribution(ot.Pareto(1.0, ALPHA, -1.0), 0.0, TAU)
    components = [
        (math.comb(N, k) * (1 - atom) ** k * atom ** (N - k), (N - k) * TAU, ot.RandomMixture([inside] * k))
        for k in range(1, N + 1)
        if (N - k) * TAU < max(map(float, points))
    ]
    return [
        repr(sum(weight * law.computeCDF(float(x) - shift) for weight, shift, law in components))
        for x in points
    ]


def simulate(sums: int) -> None:
    """Draws sums in blocks that fit the cache, which is NumPy's fastest way."""
    generator = np.random.default_rng(1)
    block = np.empty((N, 5000))
    for _ in range(sums // block.shape[1]):
        generator.random(out=block)
        np.power(block, -1 / ALPHA, out=block)
        np.minimum(block, 1 + TAU, out=block)
        block.sum(axis=0)
