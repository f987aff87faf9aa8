"""Runs and times the program."""

import subprocess
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

PROGRAM = str(Path(__file__).resolve().parents[2] / "build" / "paretosum")
# A thousand points across the support of the paper's first example.
ACROSS_SUPPORT = [f"{(k + 0.5) / 10:.2f}" for k in range(1000)]


def seconds_of(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def least_seconds(*works: Callable[[], object], budget: float = 10) -> list[float]:
    """The best time of each work, in as many rounds as fit the budget, up to 25.

    The works take turns, so that a slow spell of the machine meets both sides of a ratio.
    """
    rounds: list[list[float]] = []
    while len(rounds) < 25 and sum(map(sum, rounds)) < budget:
        rounds.append([seconds_of(work) for work in works])
    return [min(times) for times in zip(*rounds, strict=True)]


def run(*arguments: str) -> str:
    return subprocess.run([PROGRAM, *arguments], check=True, capture_output=True, text=True).stdout


def law_options(n: int, tau: str = "10") -> list[str]:
    return ["--model", "censored", "--n", str(n), "--alpha", "0.9", "--tau", tau, "--threads", "1"]


@dataclass(frozen=True)
class Work:
    """One run of `eval` on one thread, for a censored sum of Lomax terms with alpha = 0.9."""

    n: int
    points: Sequence[str]
    method: str = "auto"
    digits: int = 30
    tau: str = "10"
    quantity: str = "cdf"

    def arguments(self) -> list[str]:
        request = ["--quantity", self.quantity, "--method", self.method, "--digits", str(self.digits)]
        return ["eval", *law_options(self.n, self.tau), *request, *self.points]

    def values(self) -> list[str]:
        return run(*self.arguments()).split()

    def megabytes(self) -> float:
        # GNU time, because a child of this process would start with this process's peak.
        command = ["time", "--format=%M", PROGRAM, *self.arguments()]
        return (
            int(subprocess.run(command, check=True, capture_output=True, text=True).stderr.split()[-1]) / 1024
        )
