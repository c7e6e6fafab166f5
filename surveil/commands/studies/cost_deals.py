"""Default cost and retained share at closing: by class, by deal and by year."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import pandas as pd

from surveil.analysis.pricing.spreads import BP
from surveil.analysis.studies.transfer_cost.layers import (
    EVERY_LAYER,
    FIRST_LOSS_DEPTH,
    FIRST_LOSS_SPREAD,
    LayerCost,
    layer_costs,
    transfer_cost,
)
from surveil.commands.shared.notes import noted
from surveil.core.errors import InputError
from surveil.terms.deal.deal import Deal

_PREMIUM_PCT = 3.0
"""The paper's average gain in a note's first five days of trading (section 4.4.2)."""
_MONTH = r"(\d{4}(?:-(?:0[1-9]|1[0-2]))?)"
_STATUS = {True: "documented", False: "assumed"}
_DEALS_NAMED = 5


class Spreads(NamedTuple):
    """The user's spreads, in basis points, for the layers that have no market."""

    senior_bp: float
    retained_bp: Mapping[str, float]


def closed_within(deals: Sequence[Deal], span: str | None) -> list[Deal]:
    """Return, oldest first, the deals that closed in a year or month, or in FIRST:LAST with either left out."""
    text = ":" if span is None else str(span).replace(" ", "")
    found = re.fullmatch(f"{_MONTH}?:{_MONTH}?", text if ":" in text else f"{text}:{text}")
    if not found:
        raise InputError(f"--closed takes years or months, as in 2019, 2015:2020-09 or 2022:; not {span}")
    first, last = found.groups("")
    kept = [deal for deal in deals if first <= (day := str(deal.closing_date)) and day[: len(last)] <= last]
    if not kept:
        raise InputError(f"none of these deals closed in {span}; `surveil deals` lists their dates")
    return sorted(kept, key=lambda deal: (deal.closing_date, deal.name))


def class_table(deals: Sequence[Deal], spreads: Spreads) -> pd.DataFrame:
    """One row for each layer, with its twin."""
    stacks = _stacks(deals, spreads)
    rows = [
        {
            "deal": deal.name,
            "tranche": layer.name,
            "sold": float(layer.sold),
            "retained": float(layer.retained),
            "spread_bp": round(BP * layer.spread, 8),
            "annual_cost": round(layer.cost, 2),
            "default_cost_bp": BP * layer.cost / deal.cutoff_balance,
            "retained_share_pct": 100 * layer.retained / (layer.sold + layer.retained),
            "spread_from": layer.source,
            "spread": _STATUS[layer.spread_documented],
            "sizes": _STATUS[layer.size_documented],
        }
        for deal, layers in zip(deals, stacks, strict=True)
        for layer in layers
    ]
    return noted(pd.DataFrame(rows), _notes(deals, stacks, spreads))


def deal_table(
    deals: Sequence[Deal], spreads: Spreads, premium_pct: float | None, premium_note: bool
) -> pd.DataFrame:
    """One row for each deal."""
    stacks, premium = _stacks(deals, spreads), _PREMIUM_PCT if premium_pct is None else premium_pct
    rows = [
        {
            "deal": deal.name,
            "closing_date": pd.Timestamp(deal.closing_date),
            "cutoff_balance": float(deal.cutoff_balance),
            "sold_pct": 100 * total.sold_share,
            "average_margin_bp": BP * total.average_margin,
            "annual_cost": round(total.default_cost * deal.cutoff_balance, 2),
            "default_cost_bp": BP * total.default_cost,
            "investor_cost_bp": BP * total.investor_cost,
            "retained_share_pct": 100 * total.retained_share,
            "premium_cost_bp": BP * total.sold_share * premium / 100,
            "assumed_spreads_pct": 100 * total.assumed_share,
            "sizes": _STATUS[all(layer.size_documented for layer in layers)],
        }
        for deal, layers, total in zip(deals, stacks, map(transfer_cost, stacks), strict=True)
    ]
    source = ", assumed from Golding and Lucas's average to 2020 (--issue-premium)" * (premium_pct is None)
    once = f"The premium cost is paid once: notes trade {premium:g}% above their issue price{source}."
    return noted(pd.DataFrame(rows), [*_notes(deals, stacks, spreads), once * premium_note])


def year_table(deals: pd.DataFrame) -> pd.DataFrame:
    """Plain means of the deals' figures for each year of closing, and then for them all."""
    figures = [name for name in deals.columns if name.endswith(("_bp", "_pct"))]
    groups = [*deals.groupby(deals["closing_date"].dt.year), ("all", deals)]
    rows = [
        {"year": str(year), "deals": len(part), "cutoff_balance": part["cutoff_balance"].sum()}
        | part[figures].mean().to_dict()
        for year, part in groups
    ]
    return noted(pd.DataFrame(rows), [*deals.attrs["notes"], "Each deal counts equally in a mean."])


def _stacks(deals: Sequence[Deal], spreads: Spreads) -> list[list[LayerCost]]:
    def folded(name: str) -> str:
        return name.strip().casefold().replace("-", "")

    open_to = list(dict.fromkeys(x.name for deal in deals for x in deal.classes[1:] if not x.sold))
    given: dict[str, float] = {}
    faults = []
    for name, spread in spreads.retained_bp.items():
        matches = [proper for proper in open_to if name == EVERY_LAYER or folded(proper) == folded(name)]
        given |= dict.fromkeys([name] if name == EVERY_LAYER else matches, spread / BP)
        if not matches:
            wrong = f", not {name}" * (name != EVERY_LAYER)
            faults.append(
                f"--retained-spread is for wholly retained classes ({', '.join(open_to) or 'here none'}){wrong}; "
                "the top class takes --senior-spread"
            )
    if faults:
        raise InputError(*faults)
    return [layer_costs(deal, spreads.senior_bp / BP, given) for deal in deals]


def _notes(deals: Sequence[Deal], stacks: Sequence[Sequence[LayerCost]], spreads: Spreads) -> list[str]:
    """Say what the figures are, and which spreads and sizes are assumed."""
    guessed, unsized, ruled = {}, [], False
    for deal, layers in zip(deals, stacks, strict=True):
        if assumed := [layer for layer in layers[1:] if not layer.spread_documented]:
            guessed[deal.name] = ", ".join(f"{x.name} {BP * x.spread:,.0f} bp ({x.source})" for x in assumed)
        unsized += [deal.name] * (not all(layer.size_documented for layer in layers))
        ruled |= any(layer.source == "rule" for layer in layers)
    notes = [
        f"Cost at closing, in basis points of the pool a year. "
        f"The top class is assumed to earn {spreads.senior_bp:g} bp (--senior-spread).",
        *(f"{deal.name} is illustrative, not a real deal." for deal in deals if deal.illustrative),
    ]
    if len(deals) <= _DEALS_NAMED:
        notes += [f"Assumed spreads of {name}: {layers}." for name, layers in guessed.items()]
        notes += [f"Some sizes of {name} are assumed." for name in unsized]
    elif guessed or unsized:
        notes.append(
            f"Of these {len(deals)} deals, {len(guessed)} have other assumed spreads and {len(unsized)} have assumed "
            "sizes; --table classes marks them."
        )
    rule = (
        f"The rule for a retained layer with no margin: {FIRST_LOSS_SPREAD:.0%} on the pool's first "
        f"{FIRST_LOSS_DEPTH:.2%}, and on the rest the spread of the layer above, which understates a thick one. "
        "--retained-spread sets your own."
    )
    return [*notes, rule * ruled]
