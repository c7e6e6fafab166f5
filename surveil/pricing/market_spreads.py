"""Fair spreads alone, in one pass over the paths."""

from surveil.batch.paths import holdings_of
from surveil.batch.results import run_paths
from surveil.batch.workers import Workers
from surveil.pricing.spreads import fair_spreads
from surveil.simulation.sampling import sample_of
from surveil.simulation.setup import Simulation
from surveil.terms.pricing import Pricing


def simulated_spreads(simulation: Simulation, pricing: Pricing, run: Workers) -> dict[str, float]:
    """Return each outstanding class's fair spread in basis points, before any liquidity spread."""
    sample = sample_of(pricing.paths, pricing.seed)
    return fair_spreads(run_paths(simulation, holdings_of(simulation), sample, run))
