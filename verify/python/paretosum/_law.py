"""A law, with the methods of a frozen SciPy distribution."""

import math
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from functools import partial
from typing import Any, Protocol, Unpack, cast, overload

import numpy as np

from . import _core
from ._numbers import Array, Number, Numbers, count_of, fraction, plain_array, shaped, spell_all
from ._parameters import IS_WORD, as_cells, checked
from ._work import Work, run

MOST_POINTS_IN_PLACE = 32
# A Fraction of 2**-(10**8) takes 12 MB, and a far tail can be much smaller than that.
LARGEST_FRACTION_EXPONENT = 10**8


class Function(Protocol):
    @overload
    def __call__(self, x: Number, *, digits: int, **work: Unpack[Work]) -> Decimal: ...
    @overload
    def __call__(self, x: Number, **work: Unpack[Work]) -> float: ...
    @overload
    def __call__(self, x: Numbers, *, digits: int | None = None, **work: Unpack[Work]) -> Any: ...


class Statistic(Protocol):
    @overload
    def __call__(self, *, digits: int, **work: Unpack[Work]) -> Decimal: ...
    @overload
    def __call__(self, **work: Unpack[Work]) -> float: ...


def quantity_named(name: str) -> tuple[str, bool]:
    """Our name, and whether it takes an x. `var` is the method here, where a file would mean the VaR."""
    return _core.quantity("variance" if name == "var" else name)


def named(method: Callable[..., Any], name: str, meaning: str) -> Any:
    method.__name__, method.__qualname__ = name, f"Law.{name}"
    method.__doc__ = f"{meaning}\n\nCorrectly rounded: to a double, or to a Decimal of `digits` digits."
    return method


def function(name: str, meaning: str) -> Function:
    quantity, _ = quantity_named(name)

    def method(self: "Law", x: Numbers, *, digits: int | None = None, **work: Unpack[Work]) -> Any:
        return self._values(quantity, plain_array(x), digits, work)

    return cast(Function, named(method, name, meaning))


def statistic(name: str, quantity: str, meaning: str, x: float = 0) -> Statistic:
    def method(self: "Law", *, digits: int | None = None, **work: Unpack[Work]) -> Any:
        return self._values(quantity, plain_array(x), digits, work)

    return cast(Statistic, named(method, name, meaning))


def end_of_enclosure(text: str, exponent: int) -> Fraction | float:
    if abs(exponent) > LARGEST_FRACTION_EXPONENT:
        raise OverflowError(f"a value near 2**{exponent} is too long for a Fraction: use digits=, or its log")
    return fraction(text) * Fraction(2) ** exponent


class Law:
    """The law of a sum S of Pareto terms, from `truncated_sum`, `censored_sum` or `unbounded_sum`.

    A method takes a number and gives a float, or takes an array, a list or a Series and gives an array of
    that shape. NaN gives NaN, and so does a probability outside [0, 1]. A value that cannot be proved
    raises NotCertified. These keywords say how to work, and never change a value:

        method    "auto", "inversion", "convolution", or "both", which compares the two
        threads   by default, one for each core
        timeout   in seconds
        progress  whether long work shows a bar; by default it does on a terminal and in a notebook
    """

    def __init__(self, **parameters: "Number | None") -> None:
        """Takes the columns of a table, such as model="censored", count="poisson", count_mean=5."""
        self._given = checked(parameters)
        self._evaluator = _core.Evaluator(*as_cells(self._given))

    pdf = function("pdf", "The density of the continuous part, from the right at a jump.")
    logpdf = function("logpdf", "The logarithm of the pdf.")
    cdf = function("cdf", "P(S <= x).")
    logcdf = function("logcdf", "The logarithm of the cdf.")
    sf = function("sf", "P(S > x).")
    logsf = function("logsf", "The logarithm of the sf.")
    ppf = function("ppf", "The quantile, or VaR: the least point at which the cdf reaches the probability x.")
    isf = function("isf", "The least point at which the sf is at most the probability x.")
    stoploss = function("stoploss", "E max(S - x, 0).")
    lev = function("lev", "The limited expected value, E min(S, x).")
    tvar = function("tvar", "The mean of the quantiles above the probability x.")

    mean = statistic("mean", "mean", "E S, which may be infinite.")
    var = statistic("var", "variance", "The variance. It is NaN where the mean is infinite.")
    skewness = statistic("skewness", "skewness", "The skewness. It is NaN where the variance is not finite.")
    kurtosis = statistic("kurtosis", "kurtosis", "The kurtosis, 3 for a normal law, where SciPy's is 0.")
    median = statistic("median", "quantile", "The quantile at 1/2.", x=0.5)

    def std(self, *, digits: int | None = None, **work: Unpack[Work]) -> Any:
        """The standard deviation, correctly rounded. It is NaN where the mean is infinite."""
        return self._summary("std", digits, work)

    def support(self, *, digits: int | None = None) -> tuple[Any, Any]:
        """The least and the greatest value of S, correctly rounded."""
        return self._summary("lower", digits, {}), self._summary("upper", digits, {})

    def interval(
        self, confidence: Numbers, *, digits: int | None = None, **work: Unpack[Work]
    ) -> tuple[Any, Any]:
        """The quantiles at exactly (1 - confidence) / 2 and (1 + confidence) / 2."""
        levels = plain_array(confidence)
        exact = map(fraction, spell_all(levels, exactly=True))
        tails = shaped([(1 - level) / 2 if 0 <= level <= 1 else math.nan for level in exact], levels.shape)
        return self.ppf(tails, digits=digits, **work), self.isf(tails, digits=digits, **work)

    def cf(self, t: Numbers, *, digits: int | None = None, **work: Unpack[Work]) -> Any:
        """E exp(itS), with each part correctly rounded. With `digits`, it is a pair of Decimals."""
        real, imag = (self._values(part, plain_array(t), digits, work) for part in ("cf-real", "cf-imag"))
        if digits is not None:
            return real, imag
        values = np.array(real, dtype=complex)
        values.imag = imag
        return values if values.ndim else complex(values)

    def rvs(
        self, size: int | tuple[int, ...] | None = None, random_state: Any = None, **work: Unpack[Work]
    ) -> Any:
        """Random values of S. `random_state` is a seed, or one of NumPy's generators."""
        is_generator = isinstance(random_state, np.random.RandomState)
        generator = random_state if is_generator else np.random.default_rng(random_state)
        return self.ppf(generator.random(size), **work)

    def enclose(
        self, quantity: str, x: "Numbers | None" = None, *, bits: int = 100, **work: Unpack[Work]
    ) -> tuple[Any, Any]:
        """Fractions (lower, upper) around the true value, apart by at most 2**-bits of its size.

        A moment takes no x. An infinite value, or NaN, comes as a float.
        """
        name, takes_x = quantity_named(quantity)
        if takes_x == (x is None):
            raise ValueError(f"{name} {'needs an' if takes_x else 'takes no'} x")
        points = plain_array(x if takes_x else 0)
        task = partial(
            self._evaluator.enclosures, name, spell_all(points, exactly=True), count_of("bits", bits)
        )
        found = run(task, work, is_small=points.size <= MOST_POINTS_IN_PLACE)
        lower, upper = ([end_of_enclosure(*ends[side]) for ends in found] for side in (0, 1))
        return shaped(lower, points.shape), shaped(upper, points.shape)

    @property
    def parameters(self) -> dict[str, Any]:
        """The columns that a table would have for this law, as exact Fractions and words."""
        cells = self._evaluator.cells()
        return {
            name: cells[name] if IS_WORD[name] else fraction(cells[name]) for name in IS_WORD if name in cells
        }

    def _values(self, quantity: str, points: Array, digits: int | None, work: Work) -> Any:
        is_small = points.size <= MOST_POINTS_IN_PLACE
        if digits is not None:
            texts = spell_all(points, exactly=True)
            task = partial(self._evaluator.decimals, quantity, texts, count_of("digits", digits))
            return shaped([Decimal(text) for text in run(task, work, is_small=is_small)], points.shape)
        values = np.empty(points.size)
        if points.dtype == object:
            fill = partial(self._evaluator.round_texts, quantity, spell_all(points, exactly=True), values)
        else:
            fill = partial(self._evaluator.round_doubles, quantity, points.ravel(), values)
        run(fill, work, is_small=is_small)
        return values.reshape(points.shape) if points.ndim else float(values[0])

    def _summary(self, which: str, digits: int | None, work: Work) -> Any:
        task = partial(self._evaluator.summary, which, 17 if digits is None else count_of("digits", digits))
        text, double = run(task, work, is_small=True)
        return double if digits is None else Decimal(text)

    def __eq__(self, other: object) -> bool:
        return (
            self._evaluator.cells() == other._evaluator.cells() if isinstance(other, Law) else NotImplemented
        )

    def __hash__(self) -> int:
        return hash(frozenset(self._evaluator.cells().items()))

    def __reduce__(self) -> tuple[Callable[[], "Law"], tuple[()]]:
        return partial(Law, **self._given), ()

    def __repr__(self) -> str:
        return f"paretosum.Law({', '.join(f'{name}={value!r}' for name, value in self._given.items())})"
