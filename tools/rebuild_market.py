"""Writes a model's spreads for the library, which the fits to margins read: `python -m tools.rebuild_market [MODEL]`.

Run it after a change to the library or to that model. MODEL is transition, the default, or household.
"""

import json
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

from surveil.analysis.pricing.market.liquidity import SIMULATED_PCT, TRANSITION_QUOTES
from surveil.analysis.pricing.market.quotes import GRID, QUOTES, place_of, quotes_in, setting_of, traded_as
from surveil.analysis.pricing.passes import Footing, Passes
from surveil.analysis.pricing.spreads import fair_spreads
from surveil.core.shipped import SCENARIOS, library_files
from surveil.core.workers import Workers, workers
from surveil.engine.projection.simulation import simulation_of
from surveil.readers.documents.read import read_document
from surveil.start import Start, at_closing
from surveil.terms.deal.deal import Deal
from surveil.terms.scenario.pricing import Pricing
from surveil.terms.scenario.scenario import Scenario
from tools.liquidity_errors import likeliest_habits, write_tables
from tools.market_spreads import simulated_spreads

PATHS = 1000
"""Of the household model. The transition model takes the paths and the seed of a default `price`."""

Spreads = Callable[[Start, Workers], Iterator[dict[str, float]]]
"""Yields the classes' fair spreads at each of the risk premia that a fit needs."""


def _scenario(name: str) -> Scenario:
    scenario = read_document(SCENARIOS / f"{name}.yaml")
    assert isinstance(scenario, Scenario)
    return scenario


def household_spreads(start: Start, run: Workers) -> Iterator[dict[str, float]]:
    for premia in GRID:
        pricing = Pricing(paths=PATHS, premia=premia)
        simulation = simulation_of(
            start, _scenario("household"), "clean-up", pricing, "risk-neutral", "published"
        )
        yield simulated_spreads(simulation, pricing, run)


def transition_spreads(start: Start, run: Workers) -> Iterator[dict[str, float]]:
    for premium in SIMULATED_PCT:
        passes = Passes(start, _scenario("transition"), "optimal", Pricing(house_premium_pct=premium), run)
        yield fair_spreads(passes.paths(Footing("risk-neutral", "fitted")))


def quoted_deals() -> list[Deal]:
    """Return the deals whose margins are documented, which are the STACR deals, in order of closing."""
    deals = [
        deal
        for deal in map(read_document, library_files().values())
        if isinstance(deal, Deal) and deal.program == "STACR" and not deal.illustrative
    ]
    return sorted(deals, key=lambda deal: deal.closing_date)


def quotes_of(spreads_of: Spreads, deal: Deal) -> list[Any]:
    """Price a deal at closing, and return its entry in the file."""
    print(deal.name, file=sys.stderr)
    start, margins = at_closing(deal), {layer.name: layer.margin_pct or 0 for layer in deal.classes}
    with workers(1) as run:
        spreads = list(spreads_of(start, run))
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


def _library_quotes(spreads_of: Spreads) -> dict[str, Any]:
    first, *rest = quoted_deals()
    # The first alone, so that the kernels are compiled once.
    found = {first.name: quotes_of(spreads_of, first)}
    with ProcessPoolExecutor() as pool:
        entries = pool.map(partial(quotes_of, spreads_of), rest)
        return found | {deal.name: entry for deal, entry in zip(rest, entries, strict=True)}


def _write(file: Path, deals: dict[str, Any], spreads: str, **more: Any) -> None:
    head = {
        "source": f"Margins and stacks: the deal library. Spreads: {spreads}.",
        "deal_columns": ["closing_date", "high_ltv", "baa_spread_pct", "subordinate_pct"],
        "class_columns": [
            "attach_pct",
            "detach_pct",
            "margin_bp",
            "fair_spread_bp at each point of the grid",
        ],
    }
    text = "".join(f'"{key}": {json.dumps(value)},\n' for key, value in (head | more).items())
    lines = [f'"{name}": {json.dumps(entry, separators=(",", ":"))}' for name, entry in deals.items()]
    file.write_text("{\n" + text + '"deals": {\n' + ",\n".join(lines) + "\n}\n}\n", encoding="utf-8")


def rebuild_household() -> None:
    grid = [list(dict(premia).values()) for premia in GRID]
    _write(QUOTES, _library_quotes(household_spreads), f"the household model on {PATHS} paths", grid=grid)


def rebuild_transition() -> None:
    """Also fit the habits again, and write the errors that result into the manual."""
    deals = _library_quotes(transition_spreads)
    quotes = quotes_in(deals)
    habits = likeliest_habits(quotes)
    spreads = f"the transition model on {Pricing().paths} paths, with the issuer's call"
    _write(TRANSITION_QUOTES, deals, spreads, grid=SIMULATED_PCT, habits=habits._asdict())
    write_tables(quotes, habits)


if __name__ == "__main__":
    rebuilds = {"transition": rebuild_transition, "household": rebuild_household}
    rebuild = rebuilds.get(" ".join(sys.argv[1:]) or "transition")
    rebuild() if rebuild else sys.exit(__doc__)
