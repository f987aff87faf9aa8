"""Times an array in the Python package, and the same points in a C++ loop over the library."""

import importlib
import subprocess
import sys
import time
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
POINTS = 100_000
ROUNDS = 10


def by_library() -> tuple[float, float]:
    seconds, total = subprocess.check_output(
        [ROOT / "build/verify/python/library_array", str(POINTS)]
    ).split()
    return float(seconds), float(total)


def by_package() -> tuple[float, float]:
    paretosum = importlib.import_module("paretosum")
    x = (np.arange(POINTS) + 0.5) * 100 / POINTS
    start = time.perf_counter()
    values = paretosum.censored_sum(n=10, alpha="0.9", tau=10).cdf(x, threads=1, progress=False)
    return time.perf_counter() - start, float(values.cumsum()[-1])


def best_seconds() -> tuple[float, float]:
    """Of the package and of the library, which take turns. Each sets the law up anew."""
    subprocess.run([ROOT / "scripts/build-python"], check=True)
    build = ["cmake", "--build", str(ROOT / "build"), "--target", "library_array"]
    subprocess.run(build, check=True, stdout=subprocess.DEVNULL)
    sys.path.insert(0, str(ROOT / "build/python"))
    ours, theirs = zip(*((by_package(), by_library()) for _ in range(ROUNDS)), strict=True)
    if len({total for _, total in ours + theirs}) != 1:
        raise RuntimeError("the package and the library gave different values")
    return min(ours)[0], min(theirs)[0]
