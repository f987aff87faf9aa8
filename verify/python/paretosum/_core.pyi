"""The compiled part. Numbers cross as text, in the syntax of the program's options, or as `nan`."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

_Keywords: TypeAlias = dict[str, str]
_Doubles: TypeAlias = NDArray[np.float64]
_Scaled: TypeAlias = tuple[str, int]

class Job:
    def __init__(self, method: str, threads: int, seconds: float, /) -> None: ...
    def interrupt(self) -> None: ...
    def progress(self, seconds_so_far: float, /) -> str: ...

class Evaluator:
    def __init__(self, law: _Keywords, inputs: str, /) -> None: ...
    def cells(self) -> _Keywords: ...
    def round_doubles(self, quantity: str, x: _Doubles, results: _Doubles, job: Job, /) -> None: ...
    def round_texts(self, quantity: str, x: list[str], results: _Doubles, job: Job, /) -> None: ...
    def decimals(self, quantity: str, x: list[str], digits: int, job: Job, /) -> list[str]: ...
    def enclosures(
        self, quantity: str, x: list[str], bits: int, job: Job, /
    ) -> list[tuple[_Scaled, _Scaled]]: ...
    def summary(self, which: str, digits: int, job: Job, /) -> tuple[str, float]: ...

def version() -> str: ...
def parameters() -> list[tuple[str, bool]]:
    """Each name, and whether its value is a word."""

def quantity(name: str, /) -> tuple[str, bool]:
    """Our name for it, and whether it takes an x."""

def ratio(number: str, /) -> tuple[str, str]:
    """In hexadecimal."""

def auto_points(law: _Keywords, options: _Keywords, job: Job, /) -> list[float]: ...
def judge(
    law: _Keywords, options: _Keywords, name: str, results: list[tuple[str, str]], failure: str, job: Job, /
) -> tuple[str, str, list[tuple[int, str, str, str, str, float, float, float]], tuple[str, str]]:
    """The report as text and as JSON, its rows, and its plot with a caption."""

def read_table(
    name: str, folder: str, job: Job, /
) -> tuple[list[_Keywords], list[tuple[int, str, str, str, str, str]]]: ...
def convert_family(family: str, theirs: _Keywords, /) -> _Keywords: ...
