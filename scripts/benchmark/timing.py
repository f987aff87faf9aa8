"""Runs and times the program."""

import subprocess
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

PROGRAM = str(Path(__file__).resolve().parents[2] / "build" / "paretosum")


def seconds_of(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def least_seconds(*works: Callable[[], object], budget: float = 3) -> list[float]:
    """The best time of each work, in as many rounds as fit the budget, up to 25.

    The works take turns, so that a slow spell of the machine meets both sides of a ratio.
    """
    rounds: list[list[float]] = []
    while len(rounds) < 25 and sum(map(sum, rounds)) < budget:
        rounds.append([seconds_of(work) for work in works])
    return [min(times) for times in zip(*rounds, strict=True)]


def run(*arguments: str, given: str = "") -> str:
    command = [PROGRAM, *arguments]
    return subprocess.run(command, input=given, check=True, capture_output=True, text=True).stdout


def evenly(first: float, last: float, count: int) -> list[str]:
    """The centres of `count` equal steps."""
    return [f"{first + (last - first) * (k + 0.5) / count:.12g}" for k in range(count)]


# A thousand points across the support of the paper's first example.
ACROSS_SUPPORT = evenly(0, 100, 1000)


@dataclass(frozen=True)
class Work:
    """One run of `eval` on one thread, for a sum of Lomax terms that are censored at tau."""

    n: int
    points: Sequence[str]
    method: str = "auto"
    digits: int = 30
    tau: str = "10"
    quantity: str = "cdf"
    alpha: str = "0.9"
    # Whether n is the mean of a Poisson count.
    poisson: bool = False

    def law_options(self) -> list[str]:
        model = ["unbounded"] if self.tau == "inf" else ["censored", "--tau", self.tau]
        count = ["--count", "poisson", "--count-mean"] if self.poisson else ["--n"]
        return ["--model", *model, *count, str(self.n), "--alpha", self.alpha, "--threads", "1"]

    def arguments(self) -> list[str]:
        request = ["--quantity", self.quantity, "--method", self.method, "--digits", str(self.digits)]
        return ["eval", *self.law_options(), *request, "-"]

    def values(self) -> list[str]:
        return run(*self.arguments(), given="\n".join(self.points)).split()

    def megabytes(self) -> float:
        # GNU time, because a child of this process would start with this process's peak.
        command = ["time", "--format=%M", PROGRAM, *self.arguments()]
        done = subprocess.run(
            command, input="\n".join(self.points), check=True, capture_output=True, text=True
        )
        return int(done.stderr.split()[-1]) / 1024
