"""Table A.1 of Capponi, Van Nieuwerburgh and Wu (2025), and the regressions of their Table 3."""

import json
import re
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from surveil.core.least_squares import Fit, least_squares
from surveil.core.shipped import DB
from surveil.core.units import Floats
from surveil.terms.deal.deal import Deal


class PaperClass(NamedTuple):
    """One row of Table A.1."""

    deal: str
    tranche: str
    attach_bp: int
    margin_bp: int
    model_bp: int

    @property
    def junior(self) -> bool:
        return self.attach_bp <= 100

    @property
    def high_ltv(self) -> bool:
        return bool(re.search(r"-HQA?\d$", self.deal))


@cache
def paper_classes() -> tuple[PaperClass, ...]:
    """Return the 329 classes."""
    deals = json.loads((DB / "market" / "capponi.json").read_text(encoding="utf-8"))["deals"]
    return tuple(PaperClass(deal, name, *row) for deal, rows in deals.items() for name, row in rows.items())


def as_in_paper(deal: Deal) -> Deal:
    """Return a deal with its first loss sold, if the paper prices that class although it was retained."""
    listed = [row.tranche for row in paper_classes() if row.deal == deal.name]
    if not listed or listed[-1] in deal.offered:
        return deal
    *upper, lowest = deal.classes
    sold = lowest.replace(name=listed[-1], note_balance=lowest.retained_balance, retained_balance=0)
    return deal.replace(classes=(*upper, sold), provenance={})


def table_3(classes: Sequence[PaperClass], spreads_bp: Floats, by_ltv: bool) -> Fit:
    """Regress model less observed spreads on a junior dummy and, with `by_ltv`, a high-LTV one and the product."""
    junior, high, margin = np.array([(x.junior, x.high_ltv, x.margin_bp) for x in classes], dtype=float).T
    more = {"high LTV": high, "high LTV x junior": high * junior} if by_ltv else {}
    return least_squares(spreads_bp - margin, {"junior": junior, **more})
