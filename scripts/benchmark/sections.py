"""The sections of the benchmark. Each prints a Markdown table, and returns whether its targets were met."""

import statistics
import sys
from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal

import peers
from timing import ACROSS_SUPPORT, Work, law_options, least_seconds, run, seconds_of


def print_row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_header(*cells: str) -> None:
    print_row(*cells)
    print("|" + "---|" * len(cells))


def targets() -> bool:
    rows = [
        ("n = 10, 1,000 points across the support, `auto`", Work(10, ACROSS_SUPPORT), 0.5),
        ("the same, `both`", Work(10, ACROSS_SUPPORT, "both"), 5),
        ("n = 100, x = 271, `convolution`", Work(100, ["271"], "convolution"), 10),
        ("n = 1e6, x = 2720000", Work(10**6, ["2720000"]), 1),
        ("n = 1e9, x = 2710100000", Work(10**9, ["2710100000"]), 1.5),
        ("n = 10, x = 23, 1,000 digits", Work(10, ["23"], digits=1000), 30),
    ]
    print_header("work", "ms", "unit, ms", "units", "target")
    met = True
    for name, work, most in rows:
        unit, ours = least_seconds(peers.fft_cdf, work.values)
        print_row(name, f"{1000 * ours:.0f}", f"{1000 * unit:.0f}", f"{ours / unit:.2f}", most)
        met &= ours <= most * unit
    return met


def correct_digits(value: str, truth: str) -> float:
    error = abs(Decimal(value) / Decimal(truth) - 1)
    return 30 if error == 0 else min(30.0, max(0.0, -float(error.log10())))


def against_peers() -> bool:
    sample = ACROSS_SUPPORT[12::50]
    truth = dict(zip(ACROSS_SUPPORT, Work(10, ACROSS_SUPPORT, "both", digits=40).values(), strict=True))
    subjects: list[tuple[str, Callable[[Sequence[str]], list[str]], list[str]]] = [
        ("paretosum", lambda points: Work(10, points).values(), ACROSS_SUPPORT),
        ("NumPy FFT, 2^20 buckets", peers.by_fft, ACROSS_SUPPORT),
        ("mpmath `invertlaplace`, de Hoog, 30 digits", peers.by_de_hoog, sample),
        # Further right it needs components of few terms, which take it many minutes.
        ("OpenTURNS `RandomMixture`", peers.by_openturns, sample[:8]),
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


def simulation() -> bool:
    sums = 10_000_000
    options = [*law_options(10), "--digits", "3", "--samples", str(sums)]
    ours, theirs = least_seconds(lambda: run("crosscheck", *options), lambda: peers.simulate(sums))
    print_header("paretosum, million sums a second", "NumPy", "ratio", "target")
    print_row(f"{sums / ours / 1e6:.1f}", f"{sums / theirs / 1e6:.1f}", f"{theirs / ours:.2f}", "at least 1")
    return ours <= theirs


def seconds_per_further_point(*works: Work) -> list[float]:
    """Takes the set-up out, as the difference between a run of all the points and one of a fifth of them."""
    fifths = [replace(work, points=work.points[::5]) for work in works]
    times = least_seconds(*(work.values for work in [*works, *fifths]), budget=75)
    return [
        (times[k] - times[len(works) + k]) / (len(work.points) - len(fifths[k].points))
        for k, work in enumerate(works)
    ]


def quantiles() -> bool:
    print_header("law and method", "ms a cdf", "ms a quantile", "ratio", "target")
    met = True
    # So many points that the set-up is the smaller part of each run.
    for n, method, count in [(10, "auto", 20_000), (10, "inversion", 20_000), (10**6, "auto", 25)]:
        inverse = Work(n, [f"{(k + 0.5) / count:.6f}" for k in range(count)], method, quantity="quantile")
        forward = Work(n, replace(inverse, digits=12).values(), method)
        cdf, quantile = seconds_per_further_point(forward, inverse)
        print_row(
            f"n = {n:,}, `{method}`", f"{1e3 * cdf:.3g}", f"{1e3 * quantile:.3g}", f"{quantile / cdf:.1f}", 10
        )
        met &= quantile <= 10 * cdf
    return met


def memory() -> bool:
    megabytes = Work(300, ["400", "813", "1500", "2995"], "convolution").megabytes()
    print_header("work", "peak memory, MB", "target")
    print_row("n = 300, four points across the support, `convolution`", f"{megabytes:.0f}", 500)
    return megabytes < 500


def near_mean(n: int, tau: str = "10") -> list[str]:
    return [f"{n * ((1 + float(tau)) ** 0.1 - 1) * 10:.9g}"]


def growth() -> bool:
    rows = [
        (f"n = {n:,}", Work(n, near_mean(n)), n <= 300) for n in (3, 10, 30, 100, 300, 10**4, 10**6, 10**9)
    ]
    rows += [(f"{digits:,} digits", Work(10, ["23"], digits=digits), True) for digits in (100, 300, 1000)]
    rows += [(f"tau = {tau}", Work(10, near_mean(10, tau), tau=tau), True) for tau in ("1e-6", "1e3", "1e15")]
    rows += [("n = 1,000,000, tau = 1e15", Work(10**6, near_mean(10**6, "1e15"), tau="1e15"), False)]
    print_header("one point, with n = 10, tau = 10 and 30 digits but for", "inversion, ms", "convolution, ms")
    for name, work, convolves in rows:
        methods = ["inversion", "convolution"] if convolves else ["inversion"]
        times = least_seconds(*(replace(work, method=method).values for method in methods), budget=5)
        print_row(name, f"{1000 * times[0]:,.0f}", f"{1000 * times[1]:,.0f}" if convolves else "")
    return True


SECTIONS = {
    "targets": targets,
    "peers": against_peers,
    "simulation": simulation,
    "quantiles": quantiles,
    "memory": memory,
    "growth": growth,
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
