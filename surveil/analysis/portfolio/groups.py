"""The groups by which a book is totalled: a deal's issuer and vintage, and a class's seniority."""

import re
from typing import Literal

from surveil.terms.deal.deal import Deal

Grouping = Literal["issuer", "vintage", "seniority", "deal", "position"]

_ISSUERS = {"STACR": "Freddie Mac", "ACIS": "Freddie Mac", "CAS": "Fannie Mae", "CIRT": "Fannie Mae"}
_CLASS = re.compile(r"\d?(?P<letter>[AMB])-?(?P<number>\d?)[A-Z]?", re.IGNORECASE)
"""A printed name such as 2M-2A: the loan group, the rank, and a part of the class."""


def groups_of(deal: Deal, tranche: str) -> dict[str, str | int]:
    """Return a holding's issuer, vintage and seniority. A program of one's own is its own issuer."""
    return {
        "issuer": _ISSUERS.get(deal.program.upper(), deal.program),
        "vintage": deal.closing_date.year,
        "seniority": seniority_of(tranche) if deal.is_funded else "reinsurance",
    }


def seniority_of(tranche: str) -> str:
    """Return a class's rank as the market names it, so that M-2, M-2A and 1M-2 are all M-2."""
    found = _CLASS.fullmatch(tranche)
    return f"{found['letter']}-{found['number']}".upper().rstrip("-") if found else tranche
