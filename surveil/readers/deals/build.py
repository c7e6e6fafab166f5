"""Builds a deal from its file: lays it over its templates, derives what it leaves out, and checks it."""

from datetime import date

from surveil.core.errors import InputError
from surveil.core.model import Model
from surveil.core.phrases import with_and
from surveil.readers.deals.classes import derive_classes, has_printed_rows
from surveil.readers.deals.dates import derive_dates
from surveil.readers.deals.draft import Draft, is_shipped
from surveil.readers.deals.pool import derive_pool, remark_on_pool
from surveil.readers.deals.respell import FILE_KEYS, Respelling
from surveil.readers.deals.rules import add_defaults, add_rules, find_era
from surveil.readers.deals.standing import given_terms
from surveil.readers.documents.templates import apply_templates
from surveil.readers.documents.term_units import remark_on_terms
from surveil.readers.documents.tree import Tree
from surveil.readers.raw.sources import Source
from surveil.terms.deal.deal import Deal, DealDate
from surveil.terms.deal.pool import PoolMeans

_ON_A_SHEET = {("cutoff_balance",): ("pool_balance",), ("maturity_payment",): ("maturity_date",)}
"""What to call a term that a term sheet leaves out."""


class _ClosingDate(Model):
    closing_date: DealDate


def deal_of(typed: Tree, source: Source, is_sheet: bool = False) -> Deal:
    """Return the deal that a file, a mapping or a table describes, or raise one InputError with all its faults.

    A term sheet takes the rules that it leaves out from its era. A file is one if its keys say so, or if `is_sheet`.
    """
    respelt = Respelling(typed).run()
    draft = Draft(
        respelt.tree, apply_templates(respelt.tree, source), source, respelt.problems, respelt.refused
    )
    for key in FILE_KEYS:
        draft.values.pop(key, None)
    found = draft.read(
        _ClosingDate, (), {key: draft.values[key] for key in _ClosingDate.model_fields if key in draft.values}
    )
    closing = found.closing_date if found else None
    is_sheet |= respelt.is_short and not is_shipped(str(source)) and not _is_full(draft)
    if is_sheet:
        _derive_sheet(draft, closing)
    else:
        derive_dates(draft)
        if has_printed_rows(draft.get("classes")) or "retained_pct" in draft.values:
            derive_classes(draft, senior_class=None)
    derive_pool(draft, closing)
    for at, index in respelt.indices.items():
        if (used := draft.get("index", "name")) not in (None, index):
            draft.problems.append(
                respelt.tree.fault(at, f"names {index}, but the index is {used}; set `index`")
            )
    deal = draft.read(Deal, (), draft.values)
    if deal is None or draft.problems:
        raise InputError(*draft.problems)
    remark_on_terms(deal, draft.tree, source)
    if is_sheet:
        remark_on_pool(draft, deal)
    if unused := list(dict.fromkeys(respelt.unused)):
        draft.tell("unused keys", f"{source.name}: not used: {with_and(unused)}.")
    # A copy that cannot show what was changed in it keeps the record that it has.
    if is_shipped(str(source)) or (draft.copied is None and (deal.copied_from or "given" in draft.values)):
        return deal
    return deal.replace(given=given_terms(draft, deal))


def _is_full(draft: Draft) -> bool:
    """Whether a file is in the full form but for a few words, so that a rule which it leaves out does not exist."""
    stated = all(draft.get(key) is not None for key in ("first_payment_date", "maturity_payment", "index"))
    in_dollars = not has_printed_rows(draft.get("classes")) and draft.key("classes") == "classes"
    return draft.copied is not None or (stated and in_dollars and "maturity_date" not in draft.values)


def _derive_sheet(draft: Draft, closing: date | None) -> None:
    for term, key in _ON_A_SHEET.items():
        if term not in draft.tree.places:
            draft.tree.typed_as[term] = key
    era = find_era(draft, closing)
    templates = add_rules(draft, era, closing) if era and closing else []
    derive_dates(draft)
    layers = derive_classes(draft, era.senior_class if era else None)
    if era and closing:
        add_defaults(draft, era, closing, layers, templates)
    if not any(draft.get("pool", key) for key in ("rep_lines", *PoolMeans.model_fields)):
        draft.fault(("pool",), "add the pool's wac_pct, wam, wala, fico, ltv_pct and dti_pct")
        draft.unsettled.add(("pool",))
