"""Checks the unit of the percentages that a deal, a state or a scenario states, apart from a scenario's curves.

A figure that looks like a fraction or like basis points may still be meant, so it is read as percent with a
warning. A % sign says that it is meant.
"""

from collections.abc import Iterator
from math import inf
from typing import Any

from surveil.core.model import Location, Model
from surveil.core.notes import Note
from surveil.core.remarks import remark
from surveil.readers.documents.tree import Tree
from surveil.readers.documents.validation import spell
from surveil.readers.raw.amounts import Amount, parse_amount
from surveil.readers.raw.rates import INDEX, LONG_RATE, Plausible, UnclearUnit, settle_unit
from surveil.readers.raw.sources import Source


def _above(least: float, basis_points_above: float = inf) -> Plausible:
    return Plausible(fractions_below=least, basis_points_above=basis_points_above, unordered=True)


# By the kind of document and the keys: a term in an analyst's words, and a level below any that is usual.
_TERMS: dict[str, tuple[str, Plausible]] = {
    "deal.index.initial_pct": ("index at closing", INDEX),
    "deal.index.fallback.spread_pct": ("spread over SOFR", _above(0.01, basis_points_above=2)),
    "deal.classes.margin_pct": ("margin", _above(0.2, basis_points_above=30)),
    "deal.tests.credit_enhancement.minimum_pct": ("minimum credit enhancement", _above(0.2)),
    "deal.tests.cumulative_loss.limits_pct": ("cumulative loss limit", _above(0.05)),
    "deal.tests.delinquency.factor_pct": ("delinquency test's share", _above(1)),
    "deal.tests.ssra.threshold_pct": ("supplemental reduction's threshold", _above(0.2)),
    "deal.tests.a1_loss.limit_pct": ("A-1 loss limit", _above(0.05)),
    "deal.principal.a1.steps.each_pct": ("scheduled A-1 repayment", _above(0.1)),
    "deal.losses.tiers.from_pct": ("start of a severity tier", _above(0.1)),
    "deal.losses.tiers.severity_pct": ("fixed severity", _above(1)),
    "deal.calls.clean_up_pct": ("clean-up call", _above(0.5)),
    "deal.pool.wac_pct": ("WAC", LONG_RATE),
    "deal.pool.ltv_pct": ("LTV", _above(2)),
    "deal.pool.dti_pct": ("DTI", _above(1)),
    "deal.pool.rep_lines.rate_pct": ("mortgage rate", LONG_RATE),
    "deal.pool.credit_mix.ltv_pct": ("LTV", _above(2)),
    "deal.pool.credit_mix.dti_pct": ("DTI", _above(1)),
    "deal.pool.credit_mix.mi_cover_pct": ("insurance cover", _above(1)),
    "state.index_pct": ("index", INDEX),
    "scenario.economy.growth_after_pct": ("later growth of house prices", _above(0.1)),
    "scenario.cumulative_default.total_pct": ("cumulative default", _above(0.25)),
    "scenario.already_delinquent.default_pct": ("share of late loans that default", _above(1)),
    "scenario.fallback_late_default_pct": ("share of late loans that default", _above(1)),
    "scenario.transition.forbearance.share_pct": ("share in forbearance", _above(0.25)),
    "scenario.household.prepayment.ceiling_pct": ("highest monthly prepayment", _above(0.2)),
    "scenario.jump.recovery.mean_pct": ("mean recovery", _above(1)),
    "scenario.jump.prepayment.mean_pct": ("mean monthly prepayment", _above(0.1)),
}


def remark_on_terms(document: Model, tree: Tree, source: Source) -> None:
    """Warn once of each term that seems to be in another unit than percent."""
    day = getattr(document, "closing_date", None) or getattr(document, "month", None)
    for keys, written in _percents(tree.value, getattr(document, "kind", "")).items():
        words, plausible = _TERMS[keys]
        values = [amount.value for amount in written.values()]
        marked = [amount.unit == "%" for amount in written.values()]
        try:
            settle_unit(values, plausible, marked=marked, dates=[day] * len(values) if day else None)
        except UnclearUnit:
            # Not the refusal's own position, which among fractions is that of the one right value.
            at, value = next(
                (at, value)
                for at, (value, unit) in written.items()
                if not unit and _other_unit(value, plausible)
            )
            line = tree.problem(at, "").line
            place = f"{source.name}, {f'line {line}' if line else spell(at, 0)}"
            text = f"WARNING: {place}: the {words} is read as {value:g}%, but {_other_unit(value, plausible)}"
            remark(Note(f"unit of {keys} in {source.name}", f"{text}, or add a % sign if it is meant."))


def unit_hints(values: dict[str, Any], kind: str) -> dict[Location, str]:
    """Return words to add to a refusal, for each figure that seems to be in another unit than percent."""
    return {
        at: f"; {hint}"
        for keys, written in _percents(values, kind).items()
        for at, amount in written.items()
        if not amount.unit and (hint := _other_unit(amount.value, _TERMS[keys][1]))
    }


def _percents(values: dict[str, Any], kind: str) -> dict[str, dict[Location, Amount]]:
    """Return the figures that a document writes for each of the terms."""
    found: dict[str, dict[Location, Amount]] = {}
    for at, text in _leaves(values, ()):
        keys = ".".join(part for part in (kind, *at) if isinstance(part, str))
        if keys in _TERMS and (amount := parse_amount(text)):
            found.setdefault(keys, {})[at] = amount
    return found


def _other_unit(value: float, plausible: Plausible) -> str:
    if 0 < abs(value) < plausible.fractions_below:
        return f"it looks like a fraction; write {100 * value:g} for {100 * value:g}%"
    if plausible.basis_points_above < abs(value) <= 100 * plausible.basis_points_above:
        return f"it looks like basis points; write {value / 100:g} for {value / 100:g}%"
    return ""


def _leaves(value: Any, at: Location) -> Iterator[tuple[Location, str]]:
    if isinstance(value, dict | list):
        for key, part in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _leaves(part, (*at, key))
    elif isinstance(value, str):
        yield at, value
