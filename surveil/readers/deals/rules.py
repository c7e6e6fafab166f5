"""Gives a term sheet the rules that it does not print: those of its program's deals of the same date."""

from datetime import date
from typing import Any

import numpy as np

from surveil.core.phrases import call, phrase, with_and
from surveil.economy.fixings import fixing_on
from surveil.readers.deals.dates import day_in, usual_first_payment
from surveil.readers.deals.draft import Draft, is_shipped
from surveil.readers.deals.eras import Era, era_of, program_in, programs
from surveil.readers.raw.amounts import parse_amount
from surveil.terms.deal.classes import Layer

_FIRST, _MINIMUM = ("first_payment_date",), ("tests", "credit_enhancement", "minimum_pct")
_FAR_FROM_CLOSING = 2
"""Points of credit enhancement. No note of the library has its minimum this far from its level at closing."""
_OF_AN_ERA = {_FIRST, ("index",), ("maturity_payment",)}


def find_era(draft: Draft, closing: date | None) -> Era | None:
    """Return the sheet's era. Without one, the sheet must name templates for its rules, or say that it wants none."""
    name, program = draft.get("name"), draft.get("program")
    by_name = program_in(str(name))
    if by_name and not program:
        program = draft.values["program"] = by_name
        draft.tell("program", f"{name} is taken for a {program} deal, by its name.")
    era = era_of(str(program), closing) if program and closing else None
    if era and draft.is_own(("program",)):
        draft.values["program"] = era.program
    if era and by_name not in (None, era.program):
        text = (
            f"{name} is named as a {by_name} deal, but takes the rules of {era.program}. Check its program."
        )
        draft.tell("program", f"WARNING: {text}")
    if closing and not era and "template" in draft.own.value:
        return Era(program=str(program or "other"), rules=())
    if closing and not era:
        known = " or ".join(programs())
        why = f"no rules are known for {program}; write {known}" if program else f"is missing; add {known}"
        others = "name the deal's rules under `template`, as `cirt` for a reinsurance class called LAYER"
        draft.fault(("program",), f"{why}, or {others}")
    if not era:
        draft.unsettled |= _OF_AN_ERA
    return era


def add_rules(draft: Draft, era: Era, closing: date) -> list[str]:
    """Lay the era's templates under the sheet, unless it names a program's rules itself. Return their names."""
    if draft.get(*_FIRST) is None:
        first = usual_first_payment(closing, era.pays_same_month_by, day_in(draft.get("maturity_date")))
        when = "the closing month" if first.month == closing.month else "the month after closing"
        draft.supply(_FIRST, first.isoformat(), f"the 25th of {when}")
    names: list[str] = []
    if not _names_rules(draft):
        ltv = parse_amount(str(draft.get("pool", "ltv_pct")))
        names += era.rules_for(ltv.value if ltv else 0)
        if (first_day := day_in(draft.get(*_FIRST))) and first_day.month == closing.month:
            names += era.same_month_rules
    if era.index:
        names.append(era.index)
    typed_index = draft.get("index", "name")
    had_fallback = draft.get("index", "fallback") is not None
    draft.lay_under(names, era.program)
    if typed_index not in (None, "LIBOR") and not had_fallback and isinstance(draft.get("index"), dict):
        draft.values["index"].pop("fallback", None)
    elif typed_index == "LIBOR":
        draft.lay_under(["libor"], era.program)
    return names


def _wants_no_rules(draft: Draft) -> bool:
    return bool(draft.own.value.get("template") == [])


def _names_rules(draft: Draft) -> bool:
    """Whether a template gives the deal's principal rules, or the file says that it wants no template."""
    place = draft.tree.places.get(("principal", "locked_out"))
    return _wants_no_rules(draft) or bool(place and is_shipped(place[0]))


def add_defaults(draft: Draft, era: Era, closing: date, layers: list[Layer], templates: list[str]) -> None:
    """Add what depends on the classes or on the market, and tell the user where the rules came from."""
    senior = next((layer.name for layer in layers if layer.senior and layer.sold), None)
    if senior and era.senior_rules and not _wants_no_rules(draft):
        named = draft.is_own(("principal", "a1", "tranche"))
        if not draft.get("principal", "a1", "steps"):
            draft.lay_under(era.senior_rules, era.program)
            templates = [*templates, *era.senior_rules]
        if not named and isinstance(draft.get("principal", "a1"), dict):
            draft.supply(("principal", "a1", "tranche"), senior, "the senior class that is sold")
    if layers:
        _settle_minimum(draft, era, layers)
    if draft.get("index", "name") in ("SOFR", "LIBOR") and draft.get("index", "initial_pct") is None:
        bills = fixing_on(np.datetime64(closing), on_libor=False, loaded={}).pct
        draft.supply(("index", "initial_pct"), round(bills, 2), "the three-month bill rate before closing")
    if templates:
        text = (
            "{name} takes the usual rules of {program} deals of its date, from {which}; {terms} lists them."
        )
        words: dict[str, Any] = {"name": draft.get("name"), "program": era.program}
        which = f"the template{'s' if len(templates) > 1 else ''} {with_and(templates)}"
        draft.tell("rules", phrase(text, which=which, terms=call("terms", words["name"]), **words))


def _settle_minimum(draft: Draft, era: Era, layers: list[Layer]) -> None:
    """Give the credit enhancement test its usual minimum, or warn of a typed one that is far from the stack."""
    junior = sum(layer.size_cents for layer in layers[1:] if not layer.senior)
    # Rounded down at the deal's last place, so that a threshold at the closing level is met at closing.
    level = int(1e7 * junior / sum(layer.size_cents for layer in layers) + 0.01) / 1e5
    if typed := parse_amount(str(draft.get(*_MINIMUM))):
        if abs(typed.value - level) > _FAR_FROM_CLOSING:
            text = f"its minimum credit enhancement is {typed.value:g}%, far from the {level:.3f}% that it closes with."
            draft.tell("minimum", f"WARNING: in {draft.get('name')}, {text}")
    elif draft.get(*_MINIMUM[:2]) is None and not (draft.is_removed(_MINIMUM[:2]) or _wants_no_rules(draft)):
        above = f" plus {era.enhancement_above_pct:g}" if era.enhancement_above_pct else ""
        reason = f"the level at closing{above}, as is usual in like deals of its date"
        draft.supply(_MINIMUM, round(level + era.enhancement_above_pct, 5), reason)
