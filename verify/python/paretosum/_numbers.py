"""Carries numbers between Python and the library without changing any."""

import math
import operator
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core

Number: TypeAlias = "float | int | str | Fraction | Decimal | np.floating[Any] | np.integer[Any]"
Numbers: TypeAlias = "Number | Sequence[Any] | ArrayLike"
Array: TypeAlias = NDArray[Any]
# A double, or the text of an exact number. An int is one that a double holds.
Plain: TypeAlias = float | int | str

LARGEST_SAFE_INTEGER = 2**53


def plain(number: Any) -> Plain:
    """Raises TypeError for what is not a real number."""
    if isinstance(number, float | np.float32 | np.float16):
        return float(number)
    if isinstance(number, str | Decimal):
        text = str(number).strip()
        return math.nan if text.lower().lstrip("+-") == "nan" else text.replace("Infinity", "inf")
    if isinstance(number, int | np.integer) and not isinstance(number, bool | np.timedelta64):
        # Python refuses to print a long int, but not a long Decimal.
        return int(number) if abs(int(number)) <= LARGEST_SAFE_INTEGER else str(Decimal(int(number)))
    if hasattr(number, "as_integer_ratio") and not isinstance(number, bool):
        try:
            above, below = (Decimal(int(part)) for part in number.as_integer_ratio())
        except (OverflowError, ValueError):
            return float(number)
        return str(above) if below == 1 else f"{above}/{below}"
    if hasattr(number, "_mpf_"):  # mpmath
        sign, mantissa, exponent, _ = number._mpf_
        return f"{'-' * sign}{int(mantissa):#x}p{exponent}" if mantissa else float(number)
    if isinstance(number, np.ndarray) and number.ndim == 0 and number is not np.ma.masked:
        return plain(number[()])
    if type(number).__name__ == "NAType":  # pandas
        return math.nan
    raise TypeError(f"{number!r:.60} is not a real number")


def plain_array(numbers: Any) -> Array:
    """Of doubles if every number is one, and otherwise of Plain objects. A masked entry is NaN."""
    if isinstance(numbers, np.ma.MaskedArray):
        numbers = np.where(np.ma.getmaskarray(numbers), math.nan, numbers.data.astype(object))
    # NumPy would turn a list's floats into strings, or its large ints into floats.
    array = np.asarray(numbers, dtype=None if hasattr(numbers, "dtype") else object)
    if array.dtype.kind == "f" and array.dtype.itemsize <= 8:
        return array.astype(float)
    items = [item if type(item) is float else plain(item) for item in array.flat]
    is_exact = any(type(item) is str for item in items)
    return np.array(items, dtype=object if is_exact else float).reshape(array.shape)


def spell(number: Plain, *, exactly: bool) -> str:
    """Unless `exactly`, a double gets its shortest text, which must be read as the nearest double."""
    return (
        str(Decimal(number)) if exactly and type(number) is float and math.isfinite(number) else str(number)
    )


def spell_all(numbers: Array, *, exactly: bool) -> list[str]:
    return [spell(number, exactly=exactly) for number in numbers.ravel().tolist()]


def fraction(text: str) -> Fraction | float:
    """The float is an infinity or NaN."""
    if text.lstrip("+-") in ("inf", "nan"):
        return float(text)
    above, below = _core.ratio(text)
    return Fraction(int(above, 16), int(below, 16))


def shaped(items: Sequence[Any], shape: tuple[int, ...]) -> Any:
    return np.array(items, dtype=object).reshape(shape) if shape else items[0]


def count_of(name: str, value: int) -> int:
    """For `digits`, `bits` and `threads`. The library has the upper limits."""
    if not 1 <= operator.index(value) < 2**31:
        raise ValueError(f"{name} = {value} is {'too large' if value > 0 else 'not allowed: the least is 1'}")
    return int(value)
