"""The transition model: `price` beside the household model's, its kernel beside the plain one, and what groups lose.

python benchmarks/transition.py [price] [scale] [kernel] [groups] [TAPE...] [--against CHECKOUT] [--small]

With none of the four parts named, it runs them all.
"""

import argparse
import statistics
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from _measure import measure

from surveil.collateral.borrowers import tape_borrowers
from surveil.core.sampling import CHUNK, sample_of
from surveil.core.workers import workers
from surveil.engine.projection.simulation import simulation_of
from surveil.models.transition.drivers import drivers_of
from surveil.models.transition.groups import REPLAYED_GROUPS, all_current, groups_of, priced_groups
from surveil.models.transition.parameters import parameters_of
from surveil.models.transition.roll import roll, roll_totals
from surveil.readers.loans.files import read_loan_files
from surveil.start import at_closing
from surveil.terms.scenario.pricing import Pricing

sys.path.insert(0, str(Path(__file__).parent.parent))
from tests.shipped import deal_file, library_deal, shipped_scenario

CHECKOUT = Path(__file__).resolve().parents[1]
DEALS = "STACR-2019-DNA1", "STACR-2026-DNA1", "STACR-2022-HQA1"
PARTS = "price", "scale", "kernel", "groups"


def pricer(folder, model, checkout=CHECKOUT):
    """Load the deals in a database of the checkout's own, and return its command for pricing under the model."""
    # -P keeps the working folder off the path, where its package would hide the checkout's.
    surveil = ("env", f"PYTHONPATH={checkout}", sys.executable, "-P", "-m", "surveil")
    db = ("--db", Path(folder) / f"{model}.db")
    measure(*surveil, "load", *map(deal_file, DEALS), *db)
    command = (*surveil, "price", "--model", model, *db)
    measure(*command, DEALS[0], "--paths", 4)  # Compiles, if need be.
    return command


def price(transition, household, deals, repeats):
    print(f"surveil price with its defaults, start-up included: the median of {repeats}, taken in turn")
    for deal in deals:
        turns = [[measure(*command, deal) for command in (transition, household)] for _ in range(repeats)]
        (new, new_cpu), (old, old_cpu) = np.median(
            [[(used.seconds, used.cpu_seconds) for used in turn] for turn in turns], axis=0
        )
        print(
            f"  {deal}: transition {new:.1f} s, household {old:.1f} s; "
            f"ratio {new / old:.2f}, or {new_cpu / old_cpu:.2f} in CPU time"
        )


def scale(transition, sizes, repeats):
    command = (*transition, DEALS[0], "--paths")
    fixed = statistics.median(measure(*command, 4).seconds for _ in range(repeats))
    print(f"{DEALS[0]}, less {fixed:.1f} s of start-up and of training the call")
    for paths in sizes:
        used = measure(*command, paths)
        print(f"  {paths:7,} paths: {used.seconds - fixed:5.1f} s, peak {used.peak_mb:.0f} MB")


def world_of(start):
    return simulation_of(
        start, shipped_scenario("transition"), "maturity", Pricing(), "physical", "published"
    ).world


def kernel(chunks=8):
    world, sample = world_of(at_closing(library_deal(DEALS[0]))), sample_of(chunks * CHUNK, 1)
    parameters = parameters_of(world.settings)
    drivers = [
        drivers_of(world.cycles.draw(sample, chunk)[0], world.settings, parameters) for chunk in range(chunks)
    ]

    def timed(version):
        began = np.array([time.perf_counter(), time.process_time()])
        with workers() as run:
            list(run(lambda chunk: version(world.groups, drivers[chunk], parameters, world.lateness), chunks))
        return (time.perf_counter(), time.process_time()) - began

    # The median of three leaves out a first run that compiles.
    plain, tuned = np.median([(timed(roll), timed(roll_totals)) for _ in range(3)], axis=0)
    print(
        f"{DEALS[0]}, {sample.paths} paths of {len(world.groups.age)} groups, on the same threads: plain "
        f"{plain[0]:.2f} s, tuned {tuned[0]:.3f} s; {plain[0] / tuned[0]:.0f} times as fast, or "
        f"{plain[1] / tuned[1]:.0f} in CPU time"
    )


def groups(tapes):
    starts = {deal: at_closing(library_deal(deal)) for deal in DEALS}
    for tape in tapes:
        starts[Path(tape).name] = starts[DEALS[0]]._replace(tape=tape_borrowers(read_loan_files([tape]).tape))
    print(
        f"Loss with the priced groups and with {REPLAYED_GROUPS}, against every entry rolled by itself, on 32 paths"
    )
    for name, start in starts.items():
        world, borrowers, found = world_of(start), start.borrowers, []
        parameters, central = parameters_of(world.settings), world.cycles.central
        drivers = drivers_of(world.cycles.draw(sample_of(32, 1), 0)[0], world.settings, parameters)
        counts = priced_groups(borrowers), REPLAYED_GROUPS
        for label, gain in (("new", 0), ("homes up 35%", 0.3), ("down 18%", -0.2)):
            gains = np.random.default_rng(1).normal(gain, abs(gain) / 3, len(borrowers.fico))
            condition = all_current(borrowers, central)._replace(gain=gains)
            binned = (
                groups_of(borrowers, central, parameters, condition, most) for most in (*counts, len(gains))
            )
            *losses, exact = (
                roll_totals(each, drivers, parameters, world.lateness).loss.sum() for each in binned
            )
            found.append(f"{label} {losses[0] / exact - 1:+.1%}, {losses[1] / exact - 1:+.1%}")
        print(f"  {name}, {len(borrowers.fico):,} entries in {counts[0]}: {'; '.join(found)}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("named", nargs="*", metavar="PART or TAPE")
    parser.add_argument(
        "--against", type=Path, default=CHECKOUT, help="the checkout whose household model is timed"
    )
    parser.add_argument("--small", action="store_true", help="only check that price and scale run")
    given = parser.parse_intermixed_args()
    if not (given.against / "surveil").is_dir():
        parser.error(f"{given.against} is not a checkout of surveil")
    parts = [part for part in PARTS if part in given.named] or PARTS
    deals, sizes, repeats = (DEALS[:1], (200, 2_000), 1) if given.small else (DEALS, (10_000, 100_000), 3)
    # Commands come first, since a child's peak memory is never reported as less than its parent's.
    with TemporaryDirectory() as folder:
        if "price" in parts or "scale" in parts:
            transition = pricer(folder, "transition")
        if "price" in parts:
            price(transition, pricer(folder, "household", given.against), deals, repeats)
        if "scale" in parts:
            scale(transition, sizes, repeats)
    if "kernel" in parts:
        kernel()
    if "groups" in parts:
        groups([name for name in given.named if name not in PARTS])
