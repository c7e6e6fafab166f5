"""Writes db/market/quotes.json after the library or the household model changes: `python -m tools.rebuild_market`."""

import json
from typing import Any

from surveil.analysis.pricing.market.quotes import GRID, QUOTES, place_of, setting_of, traded_as
from surveil.core.shipped import SCENARIOS, library_files
from surveil.core.workers import Workers, workers
from surveil.engine.projection.simulation import simulation_of
from surveil.readers.documents.read import read_document
from surveil.start import at_closing
from surveil.terms.deal.deal import Deal
from surveil.terms.scenario.pricing import Pricing
from surveil.terms.scenario.scenario import Scenario
from tools.market_spreads import simulated_spreads

PATHS = 1000


def quotes_of(deal: Deal, scenario: Scenario, run: Workers) -> list[Any]:
    """Price a deal at closing at each point of the grid, and return its entry in the file."""
    start, margins = at_closing(deal), {layer.name: layer.margin_pct or 0 for layer in deal.classes}
    settings = [Pricing(paths=PATHS, premia=premia) for premia in GRID]
    spreads = [
        simulated_spreads(
            simulation_of(start, scenario, "clean-up", each, "risk-neutral", "published"), each, run
        )
        for each in settings
    ]
    classes = {
        name: [
            *(round(point, 3) for point in place_of(start, name)),
            round(100 * margins[deal.offered[name][0]]),
            *(round(found[name]) for found in spreads),
        ]
        for name in dict.fromkeys(traded_as(deal).values())
    }
    day, high_ltv, baa, subordinate = setting_of(start)
    return [[str(day), high_ltv, round(baa, 2), round(subordinate, 3)], classes]


if __name__ == "__main__":
    household = read_document(SCENARIOS / "household.yaml")
    assert isinstance(household, Scenario)
    # Only the STACR deals' margins are documented.
    deals = [
        deal
        for deal in map(read_document, library_files().values())
        if isinstance(deal, Deal) and deal.program == "STACR" and not deal.illustrative
    ]
    with workers(1) as pool:
        lines = [
            f'"{deal.name}": {json.dumps(quotes_of(deal, household, pool), separators=(",", ":"))}'
            for deal in sorted(deals, key=lambda deal: deal.closing_date)
        ]
    head = {
        "source": f"Margins and stacks: the deal library. Spreads: the household model on {PATHS} paths.",
        "deal_columns": ["closing_date", "high_ltv", "baa_spread_pct", "subordinate_pct"],
        "class_columns": [
            "attach_pct",
            "detach_pct",
            "margin_bp",
            "fair_spread_bp at each point of the grid",
        ],
        "grid": [list(dict(premia).values()) for premia in GRID],
    }
    text = "".join(f'"{key}": {json.dumps(value)},\n' for key, value in head.items())
    QUOTES.write_text("{\n" + text + '"deals": {\n' + ",\n".join(lines) + "\n}\n}\n", encoding="utf-8")
