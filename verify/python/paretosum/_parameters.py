"""A law's parameters, as the user gave them and as the library reads them."""

from typing import Any, TypeAlias

from . import _core
from ._numbers import Plain, fraction, plain, spell

Given: TypeAlias = dict[str, Plain]

IS_WORD = dict(_core.parameters())


def checked(keywords: dict[str, Any]) -> Given:
    """In the library's order, and without those that are None."""
    for name in keywords.keys() - IS_WORD.keys():
        raise TypeError(f"unexpected keyword argument {name!r}: the parameters are {', '.join(IS_WORD)}")
    given: Given = {}
    for name, is_word in IS_WORD.items():
        if (value := keywords.get(name)) is None:
            continue
        try:
            given[name] = str(value) if is_word else plain(value)
        except TypeError as error:
            raise ValueError(f"{name}: {error}") from None
        if given[name] == "":
            raise ValueError(f"{name} is an empty string")
    return given


def as_cells(given: Given, *, exactly: bool = False) -> tuple[dict[str, str], str]:
    """The texts, and the kind of inputs that they are. Doubles stay short unless an exact number is there."""
    exactly = exactly or any(type(value) is str and not IS_WORD[name] for name, value in given.items())
    cells = {name: spell(value, exactly=exactly) for name, value in given.items()}
    return cells, "exact" if exactly else "binary64"


def from_cells(cells: dict[str, str]) -> Given:
    """For exact texts. Those that are doubles become floats, which read better."""
    return {name: text if IS_WORD[name] else simplest(text) for name, text in cells.items()}


def simplest(text: str) -> Plain:
    value = fraction(text)
    if isinstance(value, float):
        return value
    if value.denominator == 1 and type(whole := plain(value.numerator)) is int:
        return whole
    return float(value) if abs(value) < 2**1023 and float(value) == value else text
