"""Projects each of a quote's scenarios once, and gathers the rows of every class."""

from collections.abc import Sequence
from itertools import product
from math import nan
from typing import Any, NamedTuple

from surveil.analysis.pricing.book import book_of
from surveil.analysis.pricing.redemptions import QuotedClass
from surveil.analysis.stress.target_cdr import CdrSearch
from surveil.commands.pricing.quote_asked import Asked
from surveil.commands.pricing.quote_start import Trade
from surveil.core.notes import Note
from surveil.core.progress import Progress, reporting, staged
from surveil.engine.projection.pay import pay_plan
from surveil.engine.projection.plan import plan
from surveil.terms.scenario.scenario import Scenario


class QuoteRows(NamedTuple):
    rows: list[dict[str, Any]]
    """In the order of class, scenario, basis and quote."""
    notes: dict[str, Sequence[Note]]
    """Of each scenario's projection, by its name."""
    gone: dict[str, list[str]]
    """The scenarios in which a class has no balance at settlement, by class."""


def quote_rows(
    trade: Trade, scenarios: Sequence[Scenario], asked: Asked, progress: Progress | None
) -> QuoteRows:
    """With a target, a class counts as outstanding if it is so at a CDR of zero."""
    start, target, found = trade.start, asked.target, QuoteRows([], {}, {})
    for scenario, advance in staged(scenarios, progress):
        search = CdrSearch(start, scenario, trade.settle) if target else None
        planned = search.plan_at(0) if search else plan(start, scenario, "maturity")
        book, found.notes[scenario.name] = book_of(planned, pay_plan(planned)), planned.notes
        for name in reporting(asked.classes, len(asked.classes), advance):
            quoted = QuotedClass(start.deal, book, name, trade.settle)
            if not quoted.is_outstanding:
                found.gone.setdefault(name, []).append(scenario.name)
                continue
            for to, (given, quote) in product(asked.bases, asked.quotes.items()):
                figures = search.row(name, quote, to, target) if search and target else quoted.row(quote, to)
                key = {"tranche": name, "scenario": scenario.name, "to": to, asked.column: given}
                found.rows.append(_constant_speeds(scenario) | figures | key)
    found.rows.sort(key=lambda row: asked.classes.index(row["tranche"]))
    return found


def _constant_speeds(scenario: Scenario) -> dict[str, float]:
    """Return the `cpr` and `cdr` of a scenario in which they are plain numbers, and otherwise NaN."""
    speeds = {"cpr": scenario.cpr, "cdr": None if scenario.cumulative_default else scenario.cdr}
    return {
        key: float(speed) if scenario.reads(key) and isinstance(speed, int | float) else nan
        for key, speed in speeds.items()
    }
