"""Looks up, in db/eras.yaml, the templates that suit a deal of a given program and date."""

from datetime import date
from functools import cache
from typing import Any

from surveil.core import shipped
from surveil.readers.documents.yaml_tree import parse_tree
from surveil.terms.deal.pool import CreditBucket


@cache
def _shipped(name: str) -> Any:
    file = shipped.DB / f"{name}.yaml"
    return parse_tree(file.read_text(encoding="utf-8"), file)[0].value


def _in_force(eras: list[dict[str, Any]], day: date) -> dict[str, Any]:
    """Return the last era that had begun by a day. The first has no beginning."""
    return [era for era in eras if era.get("from", "") <= day.isoformat()][-1]


def usual_mixes(made: date) -> tuple[list[CreditBucket], list[CreditBucket]]:
    """Return the credit mixes of loans made on a day, with LTVs up to 80 and above."""
    era = _in_force(_shipped("eras")["mixes"], made)
    low, high = (_shipped(f"templates/{era[key]}")["pool"]["credit_mix"] for key in ("low_ltv", "high_ltv"))
    return [*map(CreditBucket.model_validate, low)], [*map(CreditBucket.model_validate, high)]
