"""Golden tables."""

import os
from decimal import Decimal
from fractions import Fraction
from functools import cache, partial
from pathlib import Path
from typing import Any, NamedTuple

from . import _core
from ._law import Law
from ._numbers import fraction
from ._parameters import from_cells
from ._work import run

SHIPPED_TABLES = Path(__file__).parent / "share" / "paretosum" / "tables"


class TableRow(NamedTuple):
    """`x` is a float where the table's inputs are doubles, and None for a moment."""

    law: Law
    quantity: str
    x: float | Decimal | Fraction | None
    value: Decimal | Fraction
    binary64: float


class Table(list[TableRow]):
    """The rows of a golden table, in its order."""

    def to_dataframe(self) -> Any:
        """A pandas DataFrame. The values stay Decimals."""
        import pandas

        return pandas.DataFrame(self, columns=TableRow._fields)


def every_digit(text: str) -> Any:
    return fraction(text) if "/" in text or "x" in text.lower() else Decimal(text)


def load_table(table: str | os.PathLike[str]) -> Table:
    """Reads a file that `paretosum table` wrote, or a shipped table such as "smoke", with every digit.

    It raises ValueError if the table no longer agrees with its manifest.
    """
    try:
        laws, rows = run(partial(_core.read_table, os.fspath(table), str(SHIPPED_TABLES)), {})
    except ValueError as error:
        raise ValueError(str(error).removeprefix("--against: ")) from None

    @cache
    def law_of(*cells: tuple[str, str]) -> Law:
        return Law(**from_cells(dict(cells)))

    return Table(
        TableRow(
            law_of(*laws[law].items()),
            quantity,
            None if not x else float(x) if inputs == "binary64" else every_digit(x),
            every_digit(value),
            float(every_digit(binary64)),
        )
        for law, quantity, x, inputs, value, binary64 in rows
    )
