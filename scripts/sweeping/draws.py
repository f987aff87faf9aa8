"""What the families share: seeded draws of exact decimals, and the case that they make."""

import decimal
import random
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import TypeVar

T = TypeVar("T")

MODELS = ("truncated", "censored", "unbounded")
AT_POINTS = ("pdf", "cdf", "sf") * 4 + ("stoploss", "stoploss", "logpdf", "logcdf", "logsf")
AT_PROBABILITIES = ("quantile", "isf", "tvar")


def with_digits(digits: int) -> decimal.Context:
    return decimal.Context(prec=digits, Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX)


def rounded(value: Decimal, digits: int) -> Decimal:
    return with_digits(digits).plus(value)


def text(value: Decimal) -> str:
    value = value.normalize()
    return format(value, "f" if -6 <= value.adjusted() <= 15 else "e").replace("e+", "e")


class Draws:
    """Built on `random()` alone, whose sequence is the same in every version of Python."""

    def __init__(self, seed: int, number: int) -> None:
        self.source = random.Random((seed << 32) + number)

    def uniform(self, low: float, high: float) -> float:
        return low + (high - low) * self.source.random()

    def integer(self, low: int, high: int) -> int:
        return low + int((high - low + 1) * self.source.random())

    def choice(self, options: Sequence[T]) -> T:
        return options[self.integer(0, len(options) - 1)]

    def power_of_ten(self, low: float, high: float, digits: int = 3) -> Decimal:
        return with_digits(digits).power(10, Decimal(f"{self.uniform(low, high):.12f}"))


def draw_probability(draws: Draws, quantity: str, place: str) -> Decimal:
    if place == "body":
        return rounded(Decimal(draws.uniform(0.001, 0.999)), 4)
    small = draws.power_of_ten(-draws.choice((12, 100)), -3)
    return small if (place == "left tail") != (quantity == "isf") else 1 - small


def size_group(size: Decimal) -> str:
    return f"below 1e{3 * (size.adjusted() // 3 + 1)}"


@dataclass(frozen=True)
class Case:
    number: int
    options: dict[str, str]  # of `eval`, without their dashes
    x: str
    groups: dict[str, str]  # the summary counts the cases by each of these
