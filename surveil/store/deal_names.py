"""Tells a mistyped deal's name from the name of a deal that is not stored."""

import re
from collections.abc import Sequence
from difflib import get_close_matches

from surveil.core.errors import suggest

_SERIES_NAME = re.compile(
    r"(?P<program>[a-z]*)\W*(?:\d\d)?(?P<year>\d\d)\W*(?P<series>[a-z]+)\W*(?P<number>\d*).*", re.ASCII
)


def suggest_deal(name: str, names: Sequence[str]) -> str:
    """Like `suggest`, but never for a deal of another program, year or series, which is a different security."""
    known = {each: parts for each in names if (parts := _parts(each))}
    wanted = _parts(name)
    if wanted is None:
        return suggest(name, [each for each in names if each not in known])
    alike = [each for each, parts in known.items() if parts["year"] == wanted["year"]]
    for part in ("program", "series"):
        meant = _meant(wanted[part], {parts[part] for parts in known.values()})
        alike = [each for each in alike if not wanted[part] or known[each][part] in meant]
    same_number = [
        each for each in alike if known[each]["number"].lstrip("0") == wanted["number"].lstrip("0")
    ]
    return f" Did you mean {' or '.join(nearest)}?" if (nearest := (same_number or alike)[:3]) else ""


def _parts(name: str) -> re.Match[str] | None:
    return _SERIES_NAME.fullmatch(name.strip().casefold().replace("_", "-"))


def _meant(word: str, words: set[str]) -> list[str]:
    """Return the word if it is in use, or else those for which it may be a slip."""
    return [word] if word in words else get_close_matches(word, words, cutoff=0.6)
