"""Fair spreads alone, in one pass over the paths."""

from surveil.analysis.pricing.spreads import fair_spreads
from surveil.core.sampling import sample_of
from surveil.core.workers import Workers
from surveil.engine.batch.paths import holdings_of
from surveil.engine.batch.results import run_paths
from surveil.engine.projection.simulation import Simulation
from surveil.terms.scenario.pricing import Pricing


def simulated_spreads(simulation: Simulation, pricing: Pricing, run: Workers) -> dict[str, float]:
    """Return each outstanding class's fair spread in basis points, before any liquidity spread."""
    sample = sample_of(pricing.paths, pricing.seed)
    return fair_spreads(run_paths(simulation, holdings_of(simulation), sample, run))
