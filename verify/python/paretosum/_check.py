"""Puts a function or its results before the gate, which alone gives the verdict."""

import math
import os
from collections.abc import Callable
from functools import partial
from typing import Any, TypeAlias, Unpack

import numpy as np

from . import _core
from ._law import Law, quantity_named
from ._numbers import Array, Number, Numbers, plain, plain_array, spell, spell_all
from ._parameters import as_cells
from ._report import Report
from ._work import Work, run

Subject: TypeAlias = "Callable[..., Any] | Numbers"
FileName: TypeAlias = str | os.PathLike[str]

LIMITS = ("rtol", "atol", "max_ulps", "condition", "baseline_factor")
FILES = ("tolerances", "baseline", "write_baseline")
GATE_COLUMNS = ("status", "fault", "region", "detail", "ulps", "relative", "absolute")


class CheckOptions(Work, total=False):
    """The options of `paretosum check`, and whether the report is to have a plot."""

    rtol: "Number | None"
    atol: "Number | None"
    max_ulps: "Number | None"
    condition: "Number | None"
    allow_noise: bool
    ulp_format: str
    tolerances: FileName | None
    baseline: FileName | None
    baseline_factor: "Number | None"
    write_baseline: FileName | None
    plot: bool


def gate_options(options: dict[str, Any]) -> dict[str, str]:
    """Takes the gate's own out of `options`. A limit is read as it prints, so 1e-9 is just that."""
    texts = {"ulp_format": options.pop("ulp_format", "binary64")}
    for name in LIMITS:
        if (limit := options.pop(name, None)) is not None:
            texts[name] = spell(plain(limit), exactly=False)
    for name in FILES:
        if (path := options.pop(name, None)) is not None:
            texts[name] = os.fspath(path)
            if not texts[name]:
                raise ValueError(f"{name} is an empty string")
    for name, usual in (("allow_noise", False), ("plot", True)):
        if options.pop(name, usual):
            texts[name] = ""
    return texts


def valid_text(text: str) -> str:
    return text.encode(errors="backslashreplace").decode()


def ask(function: Callable[..., Any], x: Array | None) -> tuple[Array, str, Exception | None]:
    """The results; or else none, the reason, and what the function raised."""
    nothing, shape = np.empty(0), () if x is None else x.shape
    try:
        returned = function() if x is None else function(x.copy())
    except Exception as error:
        return nothing, f"{type(error).__name__}: {error}", error
    try:
        values = plain_array(returned)
    except (TypeError, ValueError) as error:
        return nothing, f"in what it returned, {error}", None
    if values.shape != shape:
        return nothing, f"it returned the shape {values.shape}, where {shape} was needed", None
    return values, "", None


def row_columns(
    law: Law, quantity: str, points: Array, values: Array, rows: list[Any], work: Work
) -> dict[str, Array]:
    rows = sorted(rows)
    places = [row[0] for row in rows]
    found = {
        name: np.array([row[i] for row in rows], dtype=object if i <= 4 else float)
        for i, name in enumerate(GATE_COLUMNS, 1)
    }
    x, true = points.ravel()[places], np.full(len(rows), math.nan)
    is_measured = found["region"] != ""
    true[is_measured] = law._values(quantity, x[is_measured], None, work)
    detail = found.pop("detail")
    return {"x": x, "value": values.ravel()[places], "true": true, **found, "detail": detail}


def check(
    subject: Subject, law: Law, quantity: str, x: "Numbers | None" = None, **options: Unpack[CheckOptions]
) -> Report:
    """Judges other code against the true values of `quantity`, such as "cdf", "sf" or "ppf".

    The subject is a function, which is called once with an array of points: `x`, or else hard points
    across the body, the tails and the knots. Or it is the results at `x`, or a pair (points, results).
    A moment has no x, so its function is called with no argument.

    A row passes if its error is at most max(max_ulps ulps, atol + rtol |true|), over the limits given.
    The default is rtol=1e-12. NaN, a wrong infinity, a wrong sign and a false 0 fail whatever the limits,
    but allow_noise=True leaves the last two to the limits. A function that raises, or returns the wrong
    shape, fails with that reason.
    """
    if not isinstance(law, Law):
        raise TypeError(f"the second argument must be a paretosum law, not {type(law).__name__}")
    quantity, takes_x = quantity_named(quantity)
    work: Any = dict(options)
    settings = gate_options(work) | {"quantity": quantity}
    if x is None and takes_x and not callable(subject):
        if not isinstance(subject, tuple) or len(subject) != 2:
            raise ValueError("results need their points: give x=, or a pair (points, results)")
        x, subject = subject
    if x is not None and not takes_x:
        raise ValueError(f"{quantity} takes no x")
    if x is None and takes_x:
        cells, settings["inputs"] = as_cells(law._given)
        found = run(partial(_core.auto_points, cells, settings), work)
        x = np.array(found, dtype=np.float32 if settings["ulp_format"] == "binary32" else float)
    points = plain_array(x if takes_x else 0)

    name, failure, error = "the results", "", None
    if callable(subject):
        name = getattr(subject, "__name__", type(subject).__name__)
        as_given = np.asarray(x, dtype=object) if points.dtype == object else points
        if isinstance(x, np.ndarray) and x.dtype == np.float32:
            as_given = x
        values, failure, error = ask(subject, as_given if takes_x else None)
    elif (values := plain_array(subject)).shape != points.shape:
        raise ValueError(f"the results have the shape {values.shape}, and the points {points.shape}")

    cells, settings["inputs"] = as_cells(law._given, exactly=points.dtype == object)
    if values.dtype == object:
        settings["as_written"] = ""
    x_texts = spell_all(points, exactly=settings["inputs"] == "exact")
    results = list(zip(x_texts, spell_all(values, exactly="as_written" in settings), strict=not failure))
    task = partial(_core.judge, cells, settings, valid_text(name), results, valid_text(failure))
    text, details, rows, picture = run(task, work)
    return Report(
        text, details, partial(row_columns, law, quantity, points, values, rows, work), picture, error
    )
