"""The Monte Carlo pricer beside the plain household model, its variance reduction, and how it scales.

python benchmarks/pricing.py [PATHS]
"""

import sys
import time
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from _measure import SURVEIL, measure

from surveil.analysis.pricing.spreads import market_figures
from surveil.core.sampling import CHUNK, sample_of
from surveil.core.workers import workers
from surveil.engine.batch.paths import holdings_of
from surveil.engine.batch.results import run_paths
from surveil.engine.projection.simulation import simulation_of
from surveil.start import at_closing
from surveil.terms.scenario.pricing import Pricing

sys.path.insert(0, str(Path(__file__).parent.parent))
from tests.models.household.plain import simulate_plain
from tests.shipped import deal_file, library_deal, shipped_scenario

DEAL, CLASSES = "STACR-2019-DNA1", ("M-1", "M-2", "B-1", "B-2")


def timed(work, repeats=1):
    """Return the best wall time, and the result."""
    times = []
    for _ in range(repeats):
        began = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - began)
    return min(times), result


def speed_and_variance(paths):
    start, scenario = at_closing(library_deal(DEAL)), shipped_scenario("household")
    simulation = simulation_of(start, scenario, "clean-up", Pricing(), "risk-neutral", "published")
    world, holdings = simulation.world, holdings_of(simulation)
    independent = sample_of(paths, 1, "plain")
    # The baseline is given its economies, and pays no waterfall.
    economies = [world.macro(independent, chunk) for chunk in range(independent.chunks)]

    def plain(chunk):
        simulate_plain(
            world.households, economies[chunk], world.parameters, world.longest_delay, 1, chunk * CHUNK
        )

    with workers() as run:
        plain(0)
        baseline, _ = timed(lambda: list(run(plain, independent.chunks)))
        print(f"{DEAL}, 1,000 households, {paths:,} risk-neutral paths")
        print(f"plain household model alone: {baseline:.2f} s")
        print(f"brackets: the variance gain, then times faster at equal error, for {', '.join(CLASSES)}")
        print(f"{'economy + households + waterfall':34}seconds  faster")
        errors = {}
        for scheme in ("plain", "antithetic", "stratified"):
            seconds, _ = timed(partial(run_paths, simulation, holdings, sample_of(paths, 1, scheme), run), 4)
            found = [
                run_paths(simulation, holdings, sample_of(paths, seed, scheme), run) for seed in range(8)
            ]
            spreads = [
                [
                    dict(market_figures(each, each.names.index(name), None, 0))["fair_spread_bp"]
                    for name in CLASSES
                ]
                for each in found
            ]
            errors[scheme] = np.mean([[spread.error**2 for spread in row] for row in spreads], axis=0)
            gain, faster = errors["plain"] / errors[scheme], baseline / seconds
            print(
                f"  {scheme + ' shocks':32}{seconds:7.2f}{faster:7.0f} x  {gain.round(1)}  {(gain * faster).round()}"
            )


def scaling():
    with TemporaryDirectory() as folder:
        db = ("--db", Path(folder) / "bench.db")
        measure(*SURVEIL, "load", deal_file(DEAL), *db)
        price = (*SURVEIL, "price", DEAL, "--model", "household", *db)
        fixed = min(measure(*price, "--paths", 4).seconds for _ in range(3))
        print(f"surveil price, all three passes, less {fixed:.1f} s of start-up")
        for paths, loans in ((10_000, 1000), (100_000, 1000), (10_000, 10_000)):
            used = measure(*price, "--paths", paths, "--loans", loans)
            print(
                f"  {paths:7,} paths, {loans:6,} households: {used.seconds - fixed:5.1f} s, peak {used.peak_mb:.0f} MB"
            )


if __name__ == "__main__":
    scaling()  # First, since a child's peak memory is never reported as less than its parent's.
    speed_and_variance(int(sys.argv[1]) if len(sys.argv) > 1 else 5000)
