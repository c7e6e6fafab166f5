"""Shipped deals and scenarios, read once."""

from functools import cache

from surveil.core import shipped
from surveil.readers.documents.read import read_document

DNA1 = "STACR-2026-DNA1"


def deal_file(name=DNA1):
    return shipped.library_files()[name]


@cache
def library_deal(name=DNA1):
    return read_document(deal_file(name))


@cache
def shipped_scenario(name, model=None):
    found = read_document(shipped.SCENARIOS / f"{name}.yaml")
    return found.replace(**found.changes_for(model)) if model else found
