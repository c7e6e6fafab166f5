"""Searches for the default rate at which a class, bought at a price, earns a target margin or yield."""

import math
from datetime import date
from functools import cache
from itertools import pairwise
from typing import Any, Literal, NamedTuple

from surveil.analysis.pricing.book import DollarLedger, book_of
from surveil.analysis.pricing.redemptions import QuoteBasis, QuotedClass
from surveil.analysis.pricing.valuation import Quote
from surveil.analysis.stress.searches import CDRS
from surveil.core.errors import InputError
from surveil.core.phrases import phrase
from surveil.engine.projection.pay import pay_plan
from surveil.engine.projection.plan import Plan, plan
from surveil.start import Start
from surveil.terms.scenario.scenario import Scenario

FOUND, JUMPS, ABOVE, BELOW = "found", "jumps past", "always above", "always below"

_PLACES = 8
"""Of a CDR in percent. A thin class's margin can move by a basis point in the fifth."""
_CLOSE_BP = 0.01
"""A figure this near the target meets it."""
_RUIN_BP = -1e6
"""Stands for the miss of a class that pays nothing, and so has no margin or yield."""


class Target(NamedTuple):
    """A figure to reach, in the unit of its column."""

    column: Literal["dm_bp", "yield_pct"]
    value: float

    def miss_bp(self, row: dict[str, Any]) -> float:
        miss = (row.get(self.column, math.nan) - self.value) * (1 if self.column == "dm_bp" else 100)
        return _RUIN_BP if math.isnan(miss) else float(miss)


class CdrSearch:
    """Projects one scenario at constant default rates. Every class, price and basis shares the projections."""

    def __init__(self, start: Start, scenario: Scenario, settle: date) -> None:
        if not scenario.reads("cdr"):
            no_cdr = "{name} runs the {model} model, which has no CDR to solve for; give {@cpr} in its place"
            raise InputError(phrase(no_cdr, name=scenario.name, model=scenario.pool_model))
        self.start, self.scenario, self.settle = start, scenario, settle
        self._projected = cache(self._project)
        self._quoted = cache(self._class_at)

    def row(self, name: str, price: Quote, to: QuoteBasis, target: Target) -> dict[str, Any]:
        """Return the class's figures at the lowest CDR that takes it to the target, with `cdr` and `solution`.

        The figure need not fall as the CDR rises: recoveries shorten a class, and a failed test extends it. So a
        rising scan brackets the first crossing, from either side. One narrower than its step can be missed. The figure
        can also jump over the target, as when a test fails a month sooner; the CDR is then the first past the jump.
        """
        from scipy.optimize import brentq

        @cache
        def figures(cdr: float) -> dict[str, Any]:
            quoted = self._quoted(name, cdr)
            return quoted.row(price, to) if quoted.is_outstanding else {}

        def miss(cdr: float) -> float:
            return target.miss_bp(figures(cdr))

        cdr = 0.0
        if abs(miss(cdr)) > _CLOSE_BP:
            is_above = miss(cdr) > 0
            step = next((ends for ends in pairwise(CDRS) if (miss(ends[1]) > 0) != is_above), None)
            if step is None:
                return self._quoted(name, cdr).standing | {
                    "cdr": math.nan,
                    "solution": ABOVE if is_above else BELOW,
                }
            root = brentq(miss, *step, xtol=10.0 ** -(_PLACES + 1), maxiter=200)
            # The figures are those of the rounded rate, so that it gives them again when it is fed back.
            cdr = min(round(root + 10.0**-_PLACES, _PLACES), CDRS[-1])
        solution = FOUND if abs(miss(cdr)) <= _CLOSE_BP else JUMPS
        return figures(cdr) | {"cdr": cdr, "solution": solution}

    def plan_at(self, cdr: float) -> Plan:
        return plan(self.start, self.scenario.replace(cdr=float(cdr), cumulative_default=None), "maturity")

    def _class_at(self, name: str, cdr: float) -> QuotedClass:
        return QuotedClass(self.start.deal, self._projected(cdr), name, self.settle)

    def _project(self, cdr: float) -> DollarLedger:
        planned = self.plan_at(cdr)
        return book_of(planned, pay_plan(planned))
