"""Tells how a stored deal stands to the shipped library, without reading either's terms.

A database does not record where a deal came from. So the library ships the digest of every version that its deals
have had, and a stored deal with any other digest is the user's own.
"""

import json
import re
from collections.abc import Mapping
from functools import cache
from typing import Literal

from surveil.core.cusips import name_key
from surveil.core.notes import Note
from surveil.core.phrases import call, phrase, with_and
from surveil.core.remarks import remark, tally
from surveil.core.shipped import LIBRARY, library_files
from surveil.store.deal_names import could_mean

DIGESTS = LIBRARY / "digests.json"
"""Each deal's digests, from the oldest to the shipped one. `tools/library_digests.py` adds to it."""
DIGEST_LENGTH = 16

Standing = Literal["absent", "current", "outdated", "own"]

_OUTDATED = "outdated-library"
_DEALS_NAMED = 3


@cache
def shipped_digests() -> dict[str, list[str]]:
    return dict(json.loads(DIGESTS.read_text(encoding="utf-8")))


def standing_of(name: str, digest: str | None) -> Standing:
    """Compare the stored deal of this name and digest, or None if there is none, with the library's."""
    if digest is None:
        return "absent"
    known, start = shipped_digests().get(name, []), digest[:DIGEST_LENGTH]
    return "own" if start not in known else "current" if start == known[-1] else "outdated"


def remark_on_outdated(digests: Mapping[str, str]) -> None:
    """Tell the user of stored deals that the library has since revised, in one note however often this is called."""
    found = {name for name, digest in digests.items() if standing_of(name, digest) == "outdated"}
    if not found:
        return
    (so_far := tally(_OUTDATED)).update(found)
    which = with_and(sorted(map(str, so_far))) if len(so_far) <= _DEALS_NAMED else f"{len(so_far)} deals"
    text = "The stored terms of {which} are from an earlier library; {load} brings them up to date."
    remark(Note(_OUTDATED, phrase(text, which=which, load=call("load", library=True))), about=_OUTDATED)


def deal_with_alias(alias: str) -> str | None:
    """Return the library deal that has a CUSIP. The files are searched as text, since parsing them takes seconds."""
    word = re.compile(rf"\b{re.escape(name_key(alias))}\b", re.IGNORECASE)
    having = (name for name, file in library_files().items() if word.search(file.read_text(encoding="utf-8")))
    return next(having, None)


def why_left_out(name: str) -> str | None:
    """Say why the library lacks a deal, given by its name or a CUSIP, if it is one that was left out for a reason."""
    for deal, entry in json.loads((LIBRARY / "left-out.json").read_text(encoding="utf-8")).items():
        if tranche := entry["cusips"].get(name_key(name).upper()):
            return f"It is class {tranche} of {deal}, which the library leaves out because {entry['why']}."
        if could_mean(name, deal):
            return f"The library leaves {deal} out because {entry['why']}."
    return None
