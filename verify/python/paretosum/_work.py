"""Runs the library's work, while Python stays free to notice Ctrl-C and to show progress."""

import math
import os
import sys
import threading
import time
from collections.abc import Callable
from typing import TypedDict, TypeVar

from . import _core
from ._errors import Stopped
from ._numbers import count_of

Result = TypeVar("Result")

SECONDS_IN_PLACE = 0.1
SECONDS_BETWEEN_LOOKS = 0.1
SECONDS_BEFORE_PROGRESS = 1.0
SECONDS_TO_WIND_DOWN = 0.4


class Work(TypedDict, total=False):
    """The keywords that say how values are computed. None of them changes a value."""

    method: str
    threads: int | None
    timeout: float | None
    progress: bool | None


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def has_audience() -> bool:
    is_notebook = type(sys.stderr).__module__.startswith("ipykernel")
    return is_notebook or bool(getattr(sys.stderr, "isatty", bool)())


def run(task: Callable[[_core.Job], Result], work: Work, *, is_small: bool = False) -> Result:
    """A task that `is_small` may be started twice: it gets a thread only if it turns out to be slow."""
    for keyword in work.keys() - Work.__optional_keys__:
        raise TypeError(f"unexpected keyword argument {keyword!r}")
    method, threads, timeout = work.get("method", "auto"), work.get("threads"), work.get("timeout")
    threads = usable_cores() if threads is None else count_of("threads", threads)
    timeout = math.inf if timeout is None else float(timeout)
    if not timeout > 0:
        raise ValueError(f"timeout = {timeout} is not allowed: it must be a number of seconds above 0")
    if is_small and timeout > SECONDS_IN_PLACE:
        try:
            return task(_core.Job(method, 1, SECONDS_IN_PLACE))
        except Stopped:
            timeout -= SECONDS_IN_PLACE
    progress = work.get("progress")
    return watch(task, _core.Job(method, threads, timeout), has_audience() if progress is None else progress)


def watch(task: Callable[[_core.Job], Result], job: _core.Job, shows_progress: bool) -> Result:
    results: list[Result] = []
    errors: list[BaseException] = []
    finished = threading.Event()

    def serve() -> None:
        try:
            results.append(task(job))
        except BaseException as error:
            errors.append(error)
        finished.set()

    worker = threading.Thread(target=serve, name="paretosum")
    start, width = time.monotonic(), 0
    try:
        worker.start()
        while not finished.wait(SECONDS_BETWEEN_LOOKS):
            seconds = time.monotonic() - start
            if shows_progress and seconds > SECONDS_BEFORE_PROGRESS:
                line = job.progress(seconds) or f"working for {seconds:.0f} s"
                width = max(width, len(line))
                print(f"\r{line:{width}}", end="", file=sys.stderr, flush=True)
    finally:
        job.interrupt()
        if worker.is_alive():
            worker.join(SECONDS_TO_WIND_DOWN)
        if width:
            print(f"\r{'':{width}}\r", end="", file=sys.stderr, flush=True)
    if errors:
        raise errors.pop()
    return results[0]
