"""The sections of the benchmark. Each prints a Markdown table, and returns whether its targets were met."""

import json
import os
import statistics
import subprocess
import sys
from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

import peers
import python_package
from timing import ACROSS_SUPPORT, Work, evenly, least_seconds, run, seconds_of

MILLION_BODY = evenly(2_690_000, 2_730_000, 100)
BILLION_BODY = evenly(2_709_200_000, 2_710_400_000, 100)


def print_row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_header(*cells: str) -> None:
    print_row(*cells)
    print("|" + "---|" * len(cells))


def in_units(rows: Sequence[tuple[str, Work, float]]) -> bool:
    print_header("work", "ms", "unit, ms", "units", "target")
    met = True
    for name, work, most in rows:
        unit, ours = least_seconds(peers.fft_cdf, work.values)
        print_row(name, f"{1000 * ours:,.0f}", f"{1000 * unit:.0f}", f"{ours / unit:.2f}", most)
        met &= ours <= most * unit
    return met


def single_points() -> bool:
    return in_units(
        [
            ("n = 1e6", Work(10**6, ["2720000"]), 1),
            ("n = 1e9", Work(10**9, ["2710100000"]), 1.5),
            ("n = 100, `convolution`", Work(100, ["271"], "convolution"), 10),
            ("n = 10, 1,000 digits", Work(10, ["23"], digits=1000), 30),
            ("n = 10, 300 digits, `inversion`", Work(10, ["23"], "inversion", 300), 5),
        ]
    )


def curves() -> bool:
    heavy = Work(1000, evenly(1500, 30_000, 100), tau="1e4", quantity="sf", alpha="1.5")
    return in_units(
        [
            ("n = 10, 1,000 points", Work(10, ACROSS_SUPPORT), 0.5),
            ("the same, `both`", Work(10, ACROSS_SUPPORT, "both"), 1.5),
            ("n = 10, 100,000 points, 17 digits", Work(10, evenly(0, 100, 100_000), digits=17), 3),
            ("Poisson mean 10, 1,000 points", Work(10, ACROSS_SUPPORT, poisson=True), 2),
            ("n = 300, 1,000 points", Work(300, evenly(500, 1150, 1000)), 3),
            ("n = 1e6, 1,000 points", Work(10**6, evenly(2_690_000, 2_730_000, 1000)), 3),
            ("n = 1e6, 100 quantiles", Work(10**6, evenly(0, 1, 100), quantity="quantile"), 5),
            ("n = 1,000, alpha = 1.5, tau = 1e4, sf, 100 points", heavy, 30),
            ("the same, unbounded", replace(heavy, tau="inf"), 10),
        ]
    )


def lattice() -> bool:
    return in_units(
        [
            ("n = 1e6, one point", Work(10**6, ["2712000"], "convolution"), 10),
            ("n = 1e6, 100 points", Work(10**6, MILLION_BODY, "convolution"), 30),
            ("n = 1e9, one point", Work(10**9, ["2709900000"], "convolution"), 10),
            ("n = 1e9, 100 points", Work(10**9, BILLION_BODY, "convolution"), 30),
        ]
    )


def correct_digits(value: str, truth: str) -> float:
    error = abs(Decimal(value) / Decimal(truth) - 1)
    return 30 if error == 0 else min(30.0, max(0.0, -float(error.log10())))


def against_peers() -> bool:
    sample = ACROSS_SUPPORT[12::100]
    truth = dict(zip(ACROSS_SUPPORT, Work(10, ACROSS_SUPPORT, "both", digits=40).values(), strict=True))
    subjects: list[tuple[str, Callable[[Sequence[str]], list[str]], list[str]]] = [
        ("paretosum", lambda points: Work(10, points).values(), ACROSS_SUPPORT),
        ("NumPy FFT, 2^20 buckets", peers.by_fft, ACROSS_SUPPORT),
        ("mpmath `invertlaplace`, de Hoog, 30 digits", peers.by_de_hoog, sample),
        # Further right it needs components of few terms, which take it many minutes.
        ("OpenTURNS `RandomMixture`", peers.by_openturns, sample[:4]),
    ]
    print_header("subject", "points", "seconds", "median correct digits", "fewest")
    for name, subject, points in subjects:
        values, seconds = timed(subject, points)
        digits = [correct_digits(value, truth[x]) for x, value in zip(points, values, strict=True)]
        print_row(
            name,
            f"{len(points):,}",
            f"{seconds:.3g}",
            f"{statistics.median(digits):.1f}",
            f"{min(digits):.1f}",
        )
    return True


def timed(subject: Callable[[Sequence[str]], list[str]], points: Sequence[str]) -> tuple[list[str], float]:
    values: list[str] = []
    seconds = seconds_of(lambda: values.extend(subject(points)))
    return values, seconds


def compound() -> bool:
    python = os.environ.get("PARETOSUM_PEER_PYTHON")
    if not python:
        print("Skipped, since PARETOSUM_PEER_PYTHON is not set.")
        return True
    curve = Work(10, ACROSS_SUPPORT, poisson=True)
    far = replace(curve, points=["1e-12"], quantity="isf", digits=8).values()
    (far_truth,) = replace(curve, points=far, quantity="sf", method="both", digits=40).values()
    truths = replace(curve, method="both", digits=40).values()

    def print_subject(name: str, seconds: float, values: Sequence[str], far_value: str) -> None:
        pairs = zip(values, truths, strict=True)
        body = statistics.median(
            correct_digits(value, truth) for value, truth in pairs if 0.1 < float(truth) < 0.9
        )
        print_row(
            name, f"{1000 * seconds:,.0f}", f"{body:.1f}", f"{correct_digits(far_value, far_truth):.1f}"
        )

    print_header("subject", "ms", "correct digits, body", "at sf = 1e-12")
    (far_ours,) = replace(curve, points=far, quantity="sf").values()
    print_subject("paretosum", least_seconds(curve.values)[0], curve.values(), far_ours)
    for name, adapter in [("aggregate", "aggregate_layer.py"), ("GEMAct", "gemact_layer.py")]:
        for grid, options in [("defaults", []), ("2^20 buckets", ["--tuned"])]:
            command = [python, "-B", str(Path(__file__).with_name("compound_peer.py")), adapter, *options]
            given = json.dumps([ACROSS_SUPPORT, far[0]])
            done = subprocess.run(command, input=given, check=True, capture_output=True, text=True)
            print_subject(f"{name}, {grid}", *json.loads(done.stdout.splitlines()[-1]))
    return True


def simulation() -> bool:
    sums = 10_000_000
    options = [*Work(10, []).law_options(), "--digits", "3", "--samples", str(sums)]
    ours, theirs = least_seconds(lambda: run("crosscheck", *options), lambda: peers.simulate(sums))
    print_header("paretosum, million sums a second", "NumPy", "ratio", "target")
    print_row(f"{sums / ours / 1e6:.1f}", f"{sums / theirs / 1e6:.1f}", f"{theirs / ours:.2f}", "at least 1")
    return ours <= theirs


def seconds_per_further_point(*works: Work) -> list[float]:
    """Takes the set-up out, as the difference between a run of all the points and one of a fifth of them."""
    fifths = [replace(work, points=work.points[::5]) for work in works]
    times = least_seconds(*(work.values for work in [*works, *fifths]), budget=6)
    return [
        (times[k] - times[len(works) + k]) / (len(work.points) - len(fifths[k].points))
        for k, work in enumerate(works)
    ]


def quantiles() -> bool:
    print_header("law and method", "ms a cdf", "ms a quantile", "ratio", "target")
    met = True
    # So many points that the set-up is the smaller part of each run.
    for n, method, count in [(10, "auto", 5000), (10, "inversion", 5000), (10**6, "auto", 2000)]:
        inverse = Work(n, evenly(0, 1, count), method, quantity="quantile")
        forward = Work(n, replace(inverse, digits=12).values(), method)
        cdf, quantile = seconds_per_further_point(forward, inverse)
        print_row(
            f"n = {n:,}, `{method}`", f"{1e3 * cdf:.3g}", f"{1e3 * quantile:.3g}", f"{quantile / cdf:.1f}", 10
        )
        met &= quantile <= 10 * cdf
    return met


def memory() -> bool:
    print_header("work, by `convolution`", "peak memory, MB", "target")
    met = True
    for name, work in [
        ("n = 300, four points", Work(300, ["400", "813", "1500", "2995"], "convolution")),
        ("n = 1e6, 100 points", Work(10**6, MILLION_BODY, "convolution")),
        ("n = 1e9, 100 points", Work(10**9, BILLION_BODY, "convolution")),
    ]:
        megabytes = work.megabytes()
        print_row(name, f"{megabytes:.0f}", 500)
        met &= megabytes < 500
    return met


def near_mean(n: int, tau: str = "10") -> list[str]:
    return [f"{n * ((1 + float(tau)) ** 0.1 - 1) * 10:.9g}"]


def growth() -> bool:
    rows = [(f"n = {n:,}", Work(n, near_mean(n))) for n in (3, 30, 300, 10**4)]
    rows += [(f"{digits:,} digits", Work(10, ["23"], digits=digits)) for digits in (100, 1000)]
    rows += [(f"tau = {tau}", Work(10, near_mean(10, tau), tau=tau)) for tau in ("1e-6", "1e15")]
    print_header("one point, with n = 10 unless stated", "inversion, ms", "convolution, ms")
    for name, work in rows:
        methods = [replace(work, method=method).values for method in ("inversion", "convolution")]
        print_row(name, *(f"{1000 * seconds:,.0f}" for seconds in least_seconds(*methods, budget=1)))
    return True


def python() -> bool:
    package, library = python_package.best_seconds()
    print_header("work", "package, ms", "library, ms", "ratio", "target")
    work = f"n = 10, an array of {python_package.POINTS:,} points"
    print_row(work, f"{1000 * package:,.0f}", f"{1000 * library:,.0f}", f"{package / library:.2f}", 1.2)
    return package <= 1.2 * library


SECTIONS = {
    "points": single_points,
    "curves": curves,
    "lattice": lattice,
    "peers": against_peers,
    "compound": compound,
    "quantiles": quantiles,
    "simulation": simulation,
    "memory": memory,
    "growth": growth,
    "python": python,
}


def main(names: Sequence[str]) -> int:
    for name in names:
        if name not in SECTIONS:
            print(f"bench: unknown section '{name}': the sections are {', '.join(SECTIONS)}", file=sys.stderr)
            return 2
    missed = []
    for name in names or SECTIONS:
        print(f"\n## {name}\n")
        if not SECTIONS[name]():
            missed.append(name)
    if missed:
        print(f"\nbench: a target was missed in: {', '.join(missed)}", file=sys.stderr)
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
