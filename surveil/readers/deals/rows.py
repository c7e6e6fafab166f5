"""Reads the rows of a term sheet's table of classes, and leaves one for each layer."""

import re
from typing import NamedTuple

from surveil.core.model import Location
from surveil.core.phrases import with_and
from surveil.readers.deals.draft import Draft
from surveil.readers.deals.figures import odd_margin
from surveil.readers.raw.text import folded
from surveil.terms.deal.printed import PrintedClass

_CLASSES = ("classes",)
_STANDS_FOR = {
    "balance": ("note_balance", "balance", "retained_balance"),
    "note_balance": ("note_balance", "balance", "retained_pct", "sold_pct"),
    "retained_balance": ("retained_balance", "retained_pct", "sold_pct", "balance", "layer_balance"),
    "retained_pct": ("retained_pct", "sold_pct"),
}
"""For a figure of a layer, the keys that may have given it, the likeliest first."""


class TypedRow(NamedTuple):
    """A class, and where it was typed: nowhere, for one that was added."""

    printed: PrintedClass
    at: Location | None = None


def one_for_each_layer(draft: Draft, rows: list[TypedRow]) -> list[TypedRow]:
    """Take out the rows of twins and of exchangeable classes, and add a top and a bottom that are left out."""
    return _with_ends(draft, _without_exchangeables(draft, _with_twins_joined(draft, rows)))


def read_row(draft: Draft, position: int) -> TypedRow | None:
    """Return a row that makes sense on its own, or note its faults."""
    at = (*_CLASSES, position)
    if not isinstance(typed := draft.get(*at), dict):
        draft.fault(at, "write `key: value` pairs here")
        return None
    faults = len(draft.problems)
    if not (
        row := draft.read(PrintedClass, at, {key: value for key, value in typed.items() if value is not None})
    ):
        return None
    if row.margin_pct is not None and (why := odd_margin(row.margin_pct)):
        draft.fault((*at, "margin_pct"), why)
    if row.margin_pct is None and not row.is_retained and (*at, "margin_pct") not in draft.unsettled:
        draft.fault(at, f"{row.name} has no margin; add margin_bp, or `retained: true` if none of it is sold")
    if row.is_retained and (row.note_balance or row.kept_pct not in (None, 100)):
        draft.fault(
            at, f"{row.name} is wholly retained and partly sold; remove one, or add `retained: false`"
        )
    elif not row.is_retained and (row.notes == 0 or row.kept_pct == 100):
        draft.fault(at, f"none of {row.name} is sold; add `retained: true`, and give the layer's size")
    own = "retained_balance" if row.is_retained else "note_balance"
    if row.balance is not None and getattr(row, own) not in (None, row.balance):
        draft.fault((*at, "balance"), f"disagrees with {draft.key(*at, own)}; remove one")
    if row.sold_pct is not None and abs(row.sold_pct + (row.kept_pct or 0) - 100) > 0.1:
        draft.fault((*at, "sold_pct"), f"disagrees with {draft.key(*at, 'retained_pct')}; remove one")
    for key in ("retained_pct", "sold_pct"):
        check_share(draft, (*at, key), getattr(row, key), typed.get(key))
    return (
        TypedRow(row, at)
        if len(draft.problems) == faults and (*at, "margin_pct") not in draft.unsettled
        else None
    )


def check_share(draft: Draft, at: Location, pct: float | None, typed: object) -> None:
    """Refuse a share of a layer that looks like a fraction."""
    if pct and pct <= 1 and "%" not in str(typed):
        draft.fault(at, f"looks like a fraction; write {100 * pct:g} for {100 * pct:g}%, or add a % sign")


def _with_twins_joined(draft: Draft, rows: list[TypedRow]) -> list[TypedRow]:
    """Fold a row such as M-1H into the row of M-1, as a memorandum and `show` list the two."""
    joined: list[TypedRow] = []
    for row in rows:
        sold = joined[-1].printed if joined else None
        twin = row.printed
        if not (
            sold
            and not sold.is_retained
            and twin.is_retained
            and folded(twin.name) == folded(f"{sold.name}H")
        ):
            joined.append(row)
            continue
        figures = {key: getattr(twin, key) for key in ("attach_pct", "detach_pct")} | {
            "retained_balance": twin.kept
        }
        for key, value in figures.items():
            if value is not None and getattr(sold, key) not in (None, value):
                fault_in_row(
                    draft, row, key, f"differs from that of {sold.name}, whose twin this is; correct one"
                )
            elif value is not None and getattr(sold, key) is None:
                sold = sold.replace(**{key: value})
                draft.alias((*(joined[-1].at or ()), key), typed_at(draft, row, key))
        joined[-1] = joined[-1]._replace(printed=sold)
    return joined


def _without_exchangeables(draft: Draft, rows: list[TypedRow]) -> list[TypedRow]:
    """Move a row such as M-2, beside rows for M-2A and M-2B, to the exchangeable classes."""
    kept = []
    for row in rows:
        whole = row.printed
        pattern = re.escape(folded(whole.name)) + "[a-g]"
        parts = [each.printed for each in rows if re.fullmatch(pattern, folded(each.printed.name))]
        if (
            len(parts) < 2
            or whole.is_retained
            or not isinstance(groups := draft.get("exchangeable") or [], list)
        ):
            kept.append(row)
            continue
        names, margins = [part.name for part in parts], [part.margin_pct or 0 for part in parts]
        notes = [part.notes for part in parts if part.notes]
        points = (whole.attach_pct, parts[-1].attach_pct), (whole.detach_pct, parts[0].detach_pct)
        if (
            (whole.notes and len(notes) == len(parts) and abs(sum(notes) / whole.notes - 1) > 0.0025)
            or not min(margins) <= (whole.margin_pct or 0) <= max(margins)
            or any(None not in pair and pair[0] != pair[1] for pair in points)
        ):
            fault_in_row(
                draft,
                row,
                "name",
                f"{whole.name} is not {with_and(names)} together; correct it, or remove it",
            )
        group = {"name": whole.name, "classes": names, "aliases": list(whole.aliases)}
        draft.values["exchangeable"] = [*groups, group]
        for at in (("exchangeable", len(groups)), ("exchangeable", len(groups), "classes")):
            draft.alias(at, row.at or ())
    return kept


def _with_ends(draft: Draft, rows: list[TypedRow]) -> list[TypedRow]:
    """Add the retained classes above and below those listed, where the table leaves them out."""
    first, last = rows[0].printed, rows[-1].printed
    group = re.sub(r"\D.*", "", first.name)
    if last.attach_pct:
        # A class called B has B-H for its twin.
        name = f"{group}B-2H" if folded(last.name) in (f"{group}b", f"{group}bh") else f"{group}B-H"
        rows = [*rows, TypedRow(PrintedClass(name=name, detach_pct=last.attach_pct))]
    elif last.attach_pct is None and not last.is_retained:
        fault_in_row(
            draft, rows[-1], "attach_pct", "is missing; add it, or the retained classes below this one"
        )
    # A fraction's 1 passes for 100 here, so that the fault found is that of the unit.
    if not first.is_retained or first.detach_pct not in (None, 1, 100):
        rows = [TypedRow(PrintedClass(name=f"{group}A-H")), *rows]
    return rows


def typed_at(draft: Draft, row: TypedRow, key: str) -> Location:
    """Return where a row's figure was typed, or else the row itself."""
    if row.at is None:
        return _CLASSES
    typed = ((*row.at, each) for each in _STANDS_FOR.get(key, (key,)))
    return next((at for at in typed if at in draft.tree.places), row.at)


def fault_in_row(draft: Draft, row: TypedRow, key: str, why: str) -> None:
    """Note a fault in a row's figure, under whichever key gave it."""
    at = typed_at(draft, row, key)
    draft.fault((*at, key) if at == row.at and why.startswith("is missing") else at, why)
