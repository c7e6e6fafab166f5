"""The progress callback of long jobs."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TypeVar

_Item = TypeVar("_Item")

Progress = Callable[[int, int], None]
"""Called with (done, total) as a long job advances."""


def stage(progress: Progress | None, first: int, last: int) -> Progress:
    """Return a callback for a part of a job that runs from `first` to `last` percent of the whole."""

    def report(done: int, total: int) -> None:
        if progress:
            progress(first + (last - first) * done // max(total, 1), 100)

    return report


def reporting(items: Iterable[_Item], total: int, progress: Progress | None) -> Iterator[_Item]:
    """Yield the `total` items of a job, and tell `progress` of each once it has been dealt with."""
    for done, item in enumerate(items, 1):
        yield item
        if progress:
            progress(done, total)


def staged(items: Sequence[_Item], progress: Progress | None) -> Iterator[tuple[_Item, Progress]]:
    """Yield each item of a job with a callback for its equal share of the whole."""
    for done, item in enumerate(items):
        yield item, stage(progress, 100 * done // len(items), 100 * (done + 1) // len(items))
