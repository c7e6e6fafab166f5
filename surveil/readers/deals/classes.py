"""Turns a term sheet's table of classes into layers, with the twins and the top and bottom classes filled in."""

import re
from itertools import pairwise
from typing import Annotated, Any, NamedTuple

from pydantic import Field

from surveil.core.model import Dollars, Location, Model, Percent
from surveil.core.phrases import with_and
from surveil.core.units import dollars, scaled
from surveil.readers.deals.draft import Draft
from surveil.readers.deals.figures import odd_margin
from surveil.readers.raw.text import folded
from surveil.terms.deal.classes import Layer
from surveil.terms.deal.stack import RETENTION_PCT, PrintedClass, Sized, Sizing

_CLASSES, _POOL = ("classes",), ("cutoff_balance",)
_PRINTED_ONLY = PrintedClass.model_fields.keys() - Layer.model_fields.keys()
_SMALLEST_POOL = 1e6
_STANDS_FOR = {
    "balance": ("note_balance", "balance", "retained_balance"),
    "note_balance": ("note_balance", "balance", "retained_pct", "sold_pct"),
    "retained_balance": ("retained_balance", "retained_pct", "sold_pct", "balance", "layer_balance"),
    "retained_pct": ("retained_pct", "sold_pct"),
}
"""For a figure of a layer, the keys that may have given it, the likeliest first."""


class _Totals(Model):
    cutoff_balance: Annotated[Dollars, Field(gt=0)] | None = None
    retained_pct: Annotated[Percent, Field(lt=100)] | None = None


class _TypedRow(NamedTuple):
    """A class, and where it was typed: nowhere, for one that was added."""

    printed: PrintedClass
    at: Location | None = None


def has_printed_rows(rows: Any) -> bool:
    """Whether any class has a key that only a term sheet has."""
    return isinstance(rows, list) and any(
        isinstance(row, dict) and row.keys() & _PRINTED_ONLY for row in rows
    )


def derive_classes(draft: Draft, senior_class: str | None) -> list[Layer]:
    """Rewrite the classes in dollars, and return them, or none if they have faults.

    A sold class called `senior_class`, after any loan group's number, is senior unless it says otherwise.
    """
    given = {key: draft.values.pop(key) for key in _Totals.model_fields if key in draft.values}
    totals, typed = draft.read(_Totals, (), given), draft.get(*_CLASSES)
    if not isinstance(typed, list) or not typed:
        draft.fault(
            _CLASSES, "list the classes from the top down, each with a name, attach_pct, size and margin_bp"
        )
        typed = []
    read = [_read(draft, position) for position in range(len(typed))]
    rows = [row for row in read if row]
    layers: list[Layer] = []
    if totals and rows and len(rows) == len(read):
        _check_share(draft, ("retained_pct",), totals.retained_pct, given.get("retained_pct"))
        faults = len(draft.problems)
        rows = _with_ends(draft, _without_exchangeables(draft, _with_twins_joined(draft, rows)))
        pool = _pool_cents(draft, totals, rows)
        if pool and len(draft.problems) == faults:
            layers = _sized(draft, rows, pool, totals.retained_pct, senior_class)
    if not layers:
        draft.values.pop("classes", None)
        draft.unsettled |= {_CLASSES, _POOL}
    return layers


def _read(draft: Draft, position: int) -> _TypedRow | None:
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
    for one, other, agree in (
        ("balance", "retained_balance" if row.is_retained else "note_balance", lambda a, b: a == b),
        ("sold_pct", "retained_pct", lambda a, b: abs(a + b - 100) < 0.1),
    ):
        if None not in (pair := (getattr(row, one), getattr(row, other))) and not agree(*pair):
            draft.fault((*at, one), f"disagrees with {draft.key(*at, other)}; remove one")
    for key in ("retained_pct", "sold_pct"):
        _check_share(draft, (*at, key), getattr(row, key), typed.get(key))
    return (
        _TypedRow(row, at)
        if len(draft.problems) == faults and (*at, "margin_pct") not in draft.unsettled
        else None
    )


def _check_share(draft: Draft, at: Location, pct: float | None, typed: object) -> None:
    if pct and pct <= 1 and "%" not in str(typed):
        draft.fault(at, f"looks like a fraction; write {100 * pct:g} for {100 * pct:g}%, or add a % sign")


def _with_twins_joined(draft: Draft, rows: list[_TypedRow]) -> list[_TypedRow]:
    """Fold a row such as M-1H into the row of M-1, as a memorandum and `show` list the two."""
    joined: list[_TypedRow] = []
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
                _fault(draft, row, key, f"differs from that of {sold.name}, whose twin this is; correct one")
            elif value is not None and getattr(sold, key) is None:
                sold = sold.replace(**{key: value})
                draft.alias((*(joined[-1].at or ()), key), _typed_at(draft, row, key))
        joined[-1] = joined[-1]._replace(printed=sold)
    return joined


def _without_exchangeables(draft: Draft, rows: list[_TypedRow]) -> list[_TypedRow]:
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
            _fault(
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


def _with_ends(draft: Draft, rows: list[_TypedRow]) -> list[_TypedRow]:
    """Add the retained classes above and below those listed, where the table leaves them out."""
    first, last = rows[0].printed, rows[-1].printed
    group = re.sub(r"\D.*", "", first.name)
    if last.attach_pct:
        # A class called B has B-H for its twin.
        name = f"{group}B-2H" if folded(last.name) in (f"{group}b", f"{group}bh") else f"{group}B-H"
        rows = [*rows, _TypedRow(PrintedClass(name=name, detach_pct=last.attach_pct))]
    elif last.attach_pct is None and not last.is_retained:
        _fault(draft, rows[-1], "attach_pct", "is missing; add it, or the retained classes below this one")
    # A fraction's 1 passes for 100 here, so that the fault found is that of the unit.
    if not first.is_retained or first.detach_pct not in (None, 1, 100):
        rows = [_TypedRow(PrintedClass(name=f"{group}A-H")), *rows]
    return rows


def _pool_cents(draft: Draft, totals: _Totals, rows: list[_TypedRow]) -> int | None:
    parts = [part for row in rows for part in (row.printed.notes, row.printed.kept)]
    if totals.cutoff_balance is not None:
        draft.values["cutoff_balance"] = pool = totals.cutoff_balance
    elif None in parts:
        draft.fault(_POOL, "is missing; add the reference pool's balance at the cut-off date")
        return None
    else:
        pool = dollars(sum(scaled(part or 0, 100) for part in parts))
        draft.supply(_POOL, pool, "derived: the sum of the classes")
    if pool < _SMALLEST_POOL:
        draft.fault(_POOL, f"${pool:,.0f} is too small for a pool; write it in dollars, or as 22.8bn")
    return scaled(pool, 100)


def _sized(
    draft: Draft, rows: list[_TypedRow], pool: int, kept_pct: float | None, senior: str | None
) -> list[Layer]:
    sizing = Sizing([row.printed for row in rows], pool, kept_pct)
    sizes = sizing.layers()
    for at, why in sizing.faults:
        if at:
            _fault(draft, rows[int(at[0])], str(at[1]), why)
        else:
            draft.fault(_POOL, f"{why}; correct one of them")
    if sizes is None:
        return []
    layers = [_layer(row.printed, size, senior) for row, size in zip(rows, sizes, strict=True)]
    _rewrite(draft, rows, sizes, layers)
    name = draft.get("name")
    if sizing.warnings and draft.get("index", "name") != "none":
        kept = with_and(sizing.warnings[::-1])
        text = f"the issuer keeps {kept}, where the agencies keep at least {RETENTION_PCT}%. Check the sizes."
        draft.tell("retention", f"WARNING: in {name}, {text}")
    for above, below in pairwise(layer for layer in layers if layer.sold):
        if (below.margin_pct or 0) < (above.margin_pct or 0):
            draft.tell(
                "margins", f"WARNING: in {name}, {below.name} pays less than {above.name}, which is safer."
            )
    return layers


def _layer(row: PrintedClass, size: Sized, senior: str | None) -> Layer:
    is_usual_senior = bool(senior and size.note and folded(row.name).lstrip("0123456789") == folded(senior))
    return Layer(
        note_balance=dollars(size.note),
        retained_balance=dollars(size.retained),
        senior=is_usual_senior if row.senior is None else row.senior,
        **row.model_dump(include={"name", "margin_pct", "retained_name", "aliases"}),
    )


def _rewrite(draft: Draft, rows: list[_TypedRow], sizes: list[Sized], layers: list[Layer]) -> None:
    """Put the layers in place of the rows, each of their terms at the line and under the key that gave it."""
    origins: dict[Location, Location] = {}
    for position, row in enumerate(rows):
        origins[*_CLASSES, position] = row.at or _CLASSES
        for key in Layer.model_fields:
            origins[*_CLASSES, position, key] = _typed_at(draft, row, key)
    draft.values["classes"] = [layer.model_dump(mode="json", exclude_defaults=True) for layer in layers]
    draft.renumber(_CLASSES, origins)
    for position, (row, size, layer) in enumerate(zip(rows, sizes, layers, strict=True)):
        reasons = {"note_balance": size.note_reason, "retained_balance": size.retained_reason}
        if row.at is None and position:
            reasons["retained_balance"] = "derived: all that lies below the lowest class"
        if row.printed.senior is None:
            reasons["senior"] = "as is usual for a class of this name"
        for key, reason in reasons.items():
            if reason and (value := getattr(layer, key)):
                draft.supply((*_CLASSES, position, key), value, reason, f"classes.{layer.name}.{key}")


def _typed_at(draft: Draft, row: _TypedRow, key: str) -> Location:
    """Return where a row's figure was typed, or else the row itself."""
    if row.at is None:
        return _CLASSES
    typed = ((*row.at, each) for each in _STANDS_FOR.get(key, (key,)))
    return next((at for at in typed if at in draft.tree.places), row.at)


def _fault(draft: Draft, row: _TypedRow, key: str, why: str) -> None:
    at = _typed_at(draft, row, key)
    draft.fault((*at, key) if at == row.at and why.startswith("is missing") else at, why)
