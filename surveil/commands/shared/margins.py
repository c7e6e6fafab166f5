"""Warns of margins that no document states, since every price, spread and yield rests on the margin."""

from collections.abc import Iterable, Mapping, Sequence

import pandas as pd

from surveil.core.notes import ASSUMED_MARGIN, NOTES_ABOVE, Note
from surveil.core.phrases import call, phrase, with_and
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.provenance import terms_of

_DEALS_IN_FULL = 4
"""Of more deals than this, the note gives only the names, and the rows tell which classes."""


def assumed_margins(deal: Deal) -> set[str]:
    """Return the sold classes whose margin is assumed. An exchangeable class's is, if that of any part is."""
    assumed = {term.name for term in terms_of(deal.document()) if term.assumed}
    return {
        name
        for name, parts in deal.offered.items()
        if any(f"classes.{part}.margin_pct" in assumed for part in parts) and not _quoted_whole(deal, name)
    }


def _quoted_whole(deal: Deal, name: str) -> bool:
    """Whether a source gives an exchangeable class's margin, which its parts are only assumed to share."""
    mark = deal.provenance.get(f"exchangeable.{name}.margin_pct")
    return bool(mark and mark.documented)


def margin_note(shown: Iterable[tuple[Deal, Iterable[str]]]) -> Note | None:
    """Return one note on the assumed margins among these classes of these deals, or None if there are none."""
    deals: dict[str, Deal] = {}
    wanted: dict[str, set[str]] = {}
    for deal, names in shown:
        deals[deal.name] = deal
        wanted.setdefault(deal.name, set()).update(names)
    return _note_on(deals, {name: wanted[name] & assumed_margins(deals[name]) for name in deals})


def _note_on(deals: Mapping[str, Deal], assumed: Mapping[str, set[str]]) -> Note | None:
    """Word the note on the classes that are `assumed`, by their deal's name."""
    found = {name: classes for name, classes in assumed.items() if classes}
    if not found:
        return None
    if len(found) > _DEALS_IN_FULL:
        which = f"{sum(map(len, found.values()))} classes of {with_and(list(found))}"
    else:
        which = "; ".join(_with_margins(deals[name], classes) for name, classes in found.items())
    only = next(iter(found)) if len(found) == 1 else None
    text = phrase(
        "ASSUMED MARGIN: {which}. No document here gives that, and prices, spreads and yields rest on it. If you know "
        "the real margin, put it in the file from {copy} and load that.",
        which=which,
        copy=call("as_file", only or "DEAL"),
    )
    return Note(ASSUMED_MARGIN, text, only)


def with_margin_warning(frame: pd.DataFrame, deals: Sequence[Deal]) -> pd.DataFrame:
    """Add the column `margin_assumed` to a table of `deal` and `tranche`, and put the note before all its others."""
    assumed = {deal.name: assumed_margins(deal) for deal in deals}
    rows = list(zip(frame["deal"], frame["tranche"], strict=True))
    frame = frame.assign(margin_assumed=[name in assumed.get(deal, ()) for deal, name in rows])
    shown = {deal: names & {name for owner, name in rows if owner == deal} for deal, names in assumed.items()}
    return with_note_first(frame, _note_on({deal.name: deal for deal in deals}, shown))


def with_note_first(frame: pd.DataFrame, note: Note | None) -> pd.DataFrame:
    """Put a note, if there is one, before a table's heading."""
    if note:
        frame.attrs["notes"] = [str(note), *frame.attrs["notes"]]
        frame.attrs[NOTES_ABOVE] = frame.attrs.get(NOTES_ABOVE, 1) + 1
    return frame


def _with_margins(deal: Deal, names: set[str]) -> str:
    """Such as "STACR-2020-DNA1 M-1 at 70 bp and M-2 at 170 bp"."""
    classes = []
    for name in filter(names.__contains__, deal.offered):
        margins = dict.fromkeys(deal.classes[position].margin_pct or 0 for position in deal.layers_of(name))
        classes.append(f"{name} at {'/'.join(f'{100 * margin:g}' for margin in margins)} bp")
    return f"{deal.name} {with_and(classes)}"
