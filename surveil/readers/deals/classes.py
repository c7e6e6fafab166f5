"""Turns a term sheet's table of classes into layers, with the twins and the top and bottom classes filled in."""

from itertools import pairwise
from typing import Annotated, Any

from pydantic import Field

from surveil.core.model import Dollars, Location, Model, Percent
from surveil.core.phrases import with_and
from surveil.core.units import dollars, scaled
from surveil.readers.deals.draft import Draft
from surveil.readers.deals.rows import (
    TypedRow,
    check_share,
    fault_in_row,
    one_for_each_layer,
    read_row,
    typed_at,
)
from surveil.readers.raw.text import folded
from surveil.terms.deal.classes import Layer
from surveil.terms.deal.printed import PrintedClass
from surveil.terms.deal.stack import RETENTION_PCT, Sized, Sizing

_CLASSES, _POOL = ("classes",), ("cutoff_balance",)
_PRINTED_ONLY = PrintedClass.model_fields.keys() - Layer.model_fields.keys()
_SMALLEST_POOL = 1e6


class _Totals(Model):
    cutoff_balance: Annotated[Dollars, Field(gt=0)] | None = None
    retained_pct: Annotated[Percent, Field(lt=100)] | None = None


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
    read = [read_row(draft, position) for position in range(len(typed))]
    rows = [row for row in read if row]
    layers: list[Layer] = []
    if totals and rows and len(rows) == len(read):
        check_share(draft, ("retained_pct",), totals.retained_pct, given.get("retained_pct"))
        faults = len(draft.problems)
        rows = one_for_each_layer(draft, rows)
        pool = _pool_cents(draft, totals, rows)
        if pool and len(draft.problems) == faults:
            layers = _sized(draft, rows, pool, totals.retained_pct, senior_class)
    if not layers:
        draft.values.pop("classes", None)
        draft.unsettled |= {_CLASSES, _POOL}
    return layers


def _pool_cents(draft: Draft, totals: _Totals, rows: list[TypedRow]) -> int | None:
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
    draft: Draft, rows: list[TypedRow], pool: int, kept_pct: float | None, senior: str | None
) -> list[Layer]:
    sizing = Sizing([row.printed for row in rows], pool, kept_pct)
    sizes = sizing.layers()
    for at, why in sizing.faults:
        if at:
            fault_in_row(draft, rows[int(at[0])], str(at[1]), why)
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
    for doubt in reversed(sizing.doubts):
        draft.tell(doubt, f"WARNING: in {name}, {doubt}")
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


def _rewrite(draft: Draft, rows: list[TypedRow], sizes: list[Sized], layers: list[Layer]) -> None:
    """Put the layers in place of the rows, each of their terms at the line and under the key that gave it."""
    origins: dict[Location, Location] = {}
    for position, row in enumerate(rows):
        origins[*_CLASSES, position] = row.at or _CLASSES
        for key in Layer.model_fields:
            origins[*_CLASSES, position, key] = typed_at(draft, row, key)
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
