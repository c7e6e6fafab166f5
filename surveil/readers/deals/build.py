"""Builds a deal from its file: lays it over its templates, derives what it leaves out, and checks it."""

from surveil.core.errors import InputError
from surveil.core.model import Model
from surveil.readers.deals.draft import Draft
from surveil.readers.deals.pool import derive_pool
from surveil.readers.documents.templates import apply_templates
from surveil.readers.documents.term_units import remark_on_terms
from surveil.readers.documents.tree import Tree
from surveil.readers.raw.sources import Source
from surveil.terms.deal.deal import Deal, DealDate


class _Closing(Model):
    closing_date: DealDate


def deal_of(own: Tree, source: Source) -> Deal:
    """Return the deal that a file or a mapping describes, or raise one InputError with all its faults."""
    draft = Draft(own, apply_templates(own, source), source)
    for key in ("$schema", "kind", "format"):
        draft.values.pop(key, None)
    closing = draft.read(
        _Closing, (), {key: draft.values[key] for key in ["closing_date"] if key in draft.values}
    )
    derive_pool(draft, closing and closing.closing_date)
    deal = draft.read(Deal, (), draft.values)
    if deal is None or draft.problems:
        raise InputError(*draft.problems)
    remark_on_terms(deal, draft.tree, source)
    return deal
