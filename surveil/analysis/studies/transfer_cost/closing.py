"""Tables of default cost and retained share at closing: by class, by deal and by year."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import pandas as pd

from surveil.analysis.pricing.spreads import BP
from surveil.analysis.studies.transfer_cost.layers import EVERY_LAYER, LayerCost, layer_costs, transfer_cost
from surveil.core.errors import InputError
from surveil.core.phrases import phrase
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.provenance import weakest


class CostedDeal(NamedTuple):
    """A deal with a spread for each of its layers, from the top down."""

    deal: Deal
    layers: list[LayerCost]

    @property
    def size_status(self) -> str:
        return weakest(layer.size_status for layer in self.layers)


def costed_deals(
    deals: Sequence[Deal], senior_bp: float, retained_bp: Mapping[str, float]
) -> list[CostedDeal]:
    """Give every layer its spread. `retained_bp` is by class, in any case and with or without its dash."""
    retained = [layer.name for deal in deals for layer in deal.classes[1:] if not layer.sold]
    retained = list(dict.fromkeys(retained))
    spreads, faults = {}, []
    for name, spread in retained_bp.items():
        if name == EVERY_LAYER and retained:
            spreads[name] = spread / BP
        elif matches := [proper for proper in retained if _folded(proper) == _folded(name)]:
            spreads |= dict.fromkeys(matches, spread / BP)
        else:
            fault = (
                "{@retained_spreads_bp} is for wholly retained classes ({classes}){wrong}; "
                "the top class takes {@senior_spread_bp}"
            )
            wrong = "" if name == EVERY_LAYER else f", not {name}"
            faults.append(phrase(fault, classes=", ".join(retained) or "here none", wrong=wrong))
    if faults:
        raise InputError(*faults)
    return [CostedDeal(deal, layer_costs(deal, senior_bp / BP, spreads)) for deal in deals]


def _folded(name: str) -> str:
    return str(name).strip().casefold().replace("-", "")


def class_costs(costed: Sequence[CostedDeal]) -> pd.DataFrame:
    """Return a row for each layer, which is a sold class with its retained twin (the paper's Table 2)."""
    return pd.DataFrame(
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
            "spread": layer.spread_status,
            "sizes": layer.size_status,
        }
        for deal, layers in costed
        for layer in layers
    )


def deal_costs(costed: Sequence[CostedDeal], premiums_pct: Sequence[float]) -> pd.DataFrame:
    """Return a row for each deal, whose notes trade its premium above their issue price (section 4.4.2)."""
    totals = [transfer_cost(each.layers) for each in costed]
    return pd.DataFrame(
        {
            "deal": each.deal.name,
            "closing_date": pd.Timestamp(each.deal.closing_date),
            "cutoff_balance": float(each.deal.cutoff_balance),
            "sold_pct": 100 * total.sold_share,
            "average_margin_bp": BP * total.average_margin,
            "annual_cost": round(total.default_cost * each.deal.cutoff_balance, 2),
            "default_cost_bp": BP * total.default_cost,
            "investor_cost_bp": BP * total.investor_cost,
            "retained_share_pct": 100 * total.retained_share,
            "premium_cost_bp": BP * total.sold_share * premium_pct / 100,
            "assumed_spreads_pct": 100 * total.assumed_share,
            "sizes": each.size_status,
        }
        for each, total, premium_pct in zip(costed, totals, premiums_pct, strict=True)
    )


def yearly_means(deals: pd.DataFrame) -> pd.DataFrame:
    """Return plain means of the figures of `deal_costs` for each year of closing, and then for all the deals."""
    figures = [name for name in deals.columns if name.endswith(("_bp", "_pct"))]
    groups = [*deals.groupby(deals["closing_date"].dt.year), ("all", deals)]
    return pd.DataFrame(
        {"year": str(year), "deals": len(part), "cutoff_balance": part["cutoff_balance"].sum()}
        | part[figures].mean().to_dict()
        for year, part in groups
    )
