"""The progress callback of long jobs."""

from collections.abc import Callable

Progress = Callable[[int, int], None]
"""Called with (done, total) as a long job advances."""


def stage(progress: Progress | None, first: int, last: int) -> Progress:
    """Return a callback for a part of a job that runs from `first` to `last` percent of the whole."""

    def report(done: int, total: int) -> None:
        if progress:
            progress(first + (last - first) * done // max(total, 1), 100)

    return report
