"""Shipped deals and scenarios, read once."""

from functools import cache

from surveil.readers.documents import read_document
from surveil.terms import shipped

DNA1 = "STACR-2026-DNA1"


def deal_file(name=DNA1):
    return shipped.LIBRARY / f"{name}.yaml"


@cache
def library_deal(name=DNA1):
    return read_document(deal_file(name))


@cache
def shipped_scenario(name):
    return read_document(shipped.SCENARIOS / f"{name}.yaml")
