"""What the gate found."""

import html
import json
from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np


class Plot(str):
    """The text of an SVG file, which a notebook draws."""

    def _repr_svg_(self) -> str:
        return str(self)


class Report:
    """The result of `check`. Print it, or leave it as the last line of a notebook's cell.

    passed     whether every row passed; the report itself is true just then
    verdict    "pass", "fail", "undecided" or "uncertified"
    summary    the verdict's reason, in a sentence
    diagnoses  the likely causes of a failure, by their names
    details    the whole report, as `paretosum check --format json` gives it
    error      what the function raised, if it did
    """

    def __init__(
        self,
        text: str,
        details: str,
        columns: Callable[[], dict[str, Any]],
        picture: tuple[str, str],
        error: Exception | None,
    ) -> None:
        self._text, self._columns = text.rstrip(), columns
        self._svg, self._caption = picture
        self.details: dict[str, Any] = json.loads(details)
        self.verdict: str = self.details["verdict"]
        self.passed: bool = self.verdict == "pass"
        self.summary: str = self.details["summary"]
        self.diagnoses: dict[str, str] = {cause["name"]: cause["text"] for cause in self.details["diagnoses"]}
        self.error = error

    @property
    def diagnosis(self) -> str:
        """The likely causes as one text, which is empty if the gate knows none."""
        return "\n".join(self.diagnoses.values())

    @cached_property
    def rows(self) -> Any:
        """A DataFrame, or without pandas a NumPy record array, in the order of the points.

        The columns are x, value, true, status, fault, region, ulps, relative, absolute and detail.
        """
        columns = self._columns()
        try:
            import pandas
        except ImportError:
            kinds = [(name, column.dtype) for name, column in columns.items()]
            return np.rec.fromarrays(list(columns.values()), dtype=kinds)
        return pandas.DataFrame(columns)

    def plot(self) -> Plot:
        """The errors against x, beside the tolerance."""
        if not self._svg:
            raise ValueError("this report has no plot: it needs measured rows, and plot=True")
        return Plot(self._svg)

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return self._text

    def _repr_html_(self) -> str:
        figure = f"<figure>{self._svg}<figcaption>{html.escape(self._caption)}</figcaption></figure>"
        return f"<pre>{html.escape(self._text)}</pre>{figure if self._svg else ''}"
