"""Looks up, in db/eras.yaml, the templates and the habits of a program's deals of a given date."""

import re
from datetime import date
from functools import cache
from typing import Any

from surveil.core import shipped
from surveil.core.model import Model
from surveil.readers.documents.yaml_tree import parse_tree
from surveil.readers.raw.text import folded
from surveil.terms.deal.pool import CreditBucket
from surveil.terms.deal.pool_means import INSURED_ABOVE_LTV


class Era(Model):
    """What a program's deals have in common at a date. db/eras.yaml explains each field."""

    program: str
    rules: tuple[str, ...]
    high_ltv_rules: tuple[str, ...] | None = None
    index: str | None = None
    enhancement_above_pct: float = 0
    pays_same_month_by: int = 0
    same_month_rules: tuple[str, ...] = ()
    senior_class: str | None = None
    senior_rules: tuple[str, ...] = ()

    def rules_for(self, ltv_pct: float) -> tuple[str, ...]:
        return self.high_ltv_rules if self.high_ltv_rules and ltv_pct > INSURED_ABOVE_LTV else self.rules


@cache
def _shipped(name: str) -> Any:
    file = shipped.DB / f"{name}.yaml"
    return parse_tree(file.read_text(encoding="utf-8"), file)[0].value


def _in_force(changes: list[dict[str, Any]], day: date) -> dict[str, Any]:
    """Apply, in order, the entries that had begun by a day. The first has no beginning."""
    begun = [entry for entry in changes if entry.get("from", "") <= day.isoformat()]
    return {key: value for entry in begun for key, value in entry.items() if key != "from"}


def programs() -> list[str]:
    """Name the programs whose rules are known."""
    return list(_shipped("eras")["programs"])


def program_in(name: str) -> str | None:
    """Return the known program that is a word of a deal's name. An issuer's name will not do, as each has several."""
    named = [program for program in programs() if program.casefold() in re.findall("[a-z]+", name.casefold())]
    return named[0] if len(named) == 1 else None


def era_of(program: str, closing: date) -> Era | None:
    """Return the era of a deal, or None if its program, or its issuer, is not known."""
    for name, known in _shipped("eras")["programs"].items():
        if folded(program) in map(folded, (name, *known["also"])):
            return Era(program=name, **_in_force(known["eras"], closing))
    return None


def usual_mixes(made: date) -> tuple[list[CreditBucket], list[CreditBucket]]:
    """Return the credit mixes of loans made on a day, with LTVs up to 80 and above."""
    era = _in_force(_shipped("eras")["mixes"], made)
    low, high = (_shipped(f"templates/{era[key]}")["pool"]["credit_mix"] for key in ("low_ltv", "high_ltv"))
    return [*map(CreditBucket.model_validate, low)], [*map(CreditBucket.model_validate, high)]
