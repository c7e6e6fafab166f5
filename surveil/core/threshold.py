"""Finds the mildest stress at which something first happens."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import NamedTuple


class Threshold(NamedTuple):
    """The mildest level of a stress at which something happens. `level` is None if the scan never saw it happen."""

    level: float | None
    monotone: bool
    """False if some harsher level of the scan was safe again."""


def first_levels(
    happens: Callable[[float], Mapping[str, bool]], scan: Sequence[float], tolerance: float
) -> dict[str, Threshold]:
    """For each outcome of `happens`, find the lowest level at which it is true, to within `tolerance`.

    A harsher stress can protect a class, by failing a test or bringing a call forward, so bisection alone
    may find a later crossing. The rising levels of `scan` bracket the first one. A window narrower than
    the scan's step can still be missed.
    """
    outcome = cache(happens)
    found = {}
    for name in outcome(scan[0]):
        hits = [outcome(level)[name] for level in scan]
        if not any(hits):
            found[name] = Threshold(None, True)
            continue
        first = hits.index(True)
        safe, hit = scan[max(0, first - 1)], scan[first]
        while hit - safe > tolerance:
            middle = (safe + hit) / 2
            safe, hit = (safe, middle) if outcome(middle)[name] else (middle, hit)
        found[name] = Threshold(hit, all(hits[first:]))
    return found
