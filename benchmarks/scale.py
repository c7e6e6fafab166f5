"""Time and memory at ten times the usual size, for a tape's loans and for stored runs.

    python benchmarks/scale.py [LOANS] [RUNS]

Each command runs in a fresh process, imports included. The exit status is 1 if any grows more than tenfold.
Paths are in pricing.py.
"""

import argparse
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from _measure import SURVEIL, Usage, measure

from surveil.core.shipped import library_files

DEAL = "STACR-2026-DNA1"
GROWTH = 10
_STORE_RUNS = """
import sys
from surveil import api
for _ in range(int(sys.argv[3])):
    api.replay(sys.argv[1], db=sys.argv[2])
"""
_WRITE_TAPE = (
    "import runpy, sys; sys.path[0] = sys.argv[1]; runpy.run_module('scale')['write_tape'](*sys.argv[2:])"
)


def write_tape(path: str, count: str) -> None:
    """Write a made-up tape with a header."""
    random, loans = np.random.default_rng(1), int(count)
    columns = {
        "loan_id": np.arange(loans),
        "balance": random.uniform(50_000, 700_000, loans).round(2),
        "rate_pct": random.integers(40, 64, loans) / 8,
        "original_term": 360,
        "age": random.integers(3, 15, loans),
        "fico": random.integers(620, 820, loans),
        "ltv_pct": random.integers(61, 81, loans),
        "dti_pct": random.integers(15, 50, loans),
        "state": random.choice(["CA", "TX", "FL", "NY", "OH"], loans),
    }
    pd.DataFrame(columns).to_csv(path, index=False)


def new_store(path: Path) -> Path:
    measure(*SURVEIL, "load", library_files()[DEAL], "--db", path)
    return path


def with_loans(folder: Path, loans: int) -> dict[str, Usage]:
    tape, db = folder / f"{loans}.csv", new_store(folder / f"loans-{loans}.db")
    # In a process of its own, because a child's peak memory starts from its parent's.
    measure(sys.executable, "-c", _WRITE_TAPE, Path(__file__).parent, tape, loans)
    return {
        "tape": measure(*SURVEIL, "tape", tape),
        "load --deal": measure(*SURVEIL, "load", tape, "--deal", DEAL, "--db", db),
        "replay": measure(*SURVEIL, "replay", DEAL, "--db", db),
    }


def with_runs(folder: Path, runs: int) -> dict[str, Usage]:
    db = new_store(folder / f"runs-{runs}.db")
    measure(sys.executable, "-c", _STORE_RUNS, DEAL, db, runs)
    lines = (["replay", DEAL], ["ledger", "--format", "csv"], ["runs"], ["delete", "1"])
    return {line[0]: measure(*SURVEIL, *line, "--db", db) for line in lines}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("loans", type=int, nargs="?", default=60_000)
    parser.add_argument("runs", type=int, nargs="?", default=20)
    arguments, worst = parser.parse_args(), 0.0
    with tempfile.TemporaryDirectory() as name:
        with_loans(Path(name), 100)  # Compiles the kernels, which happens once for an installation.
        for what, job, size in (("loans", with_loans, arguments.loans), ("runs", with_runs, arguments.runs)):
            usual, large = job(Path(name), size), job(Path(name), GROWTH * size)
            print(f"{size:,} and {GROWTH * size:,} {what}")
            for command, before in usual.items():
                after = large[command]
                slower, larger = after.seconds / before.seconds, after.peak_mb / before.peak_mb
                worst = max(worst, slower, larger)
                print(
                    f"  {command:12} {before.seconds:5.1f} s, {after.seconds:5.1f} s: {slower:4.1f} times;"
                    f" {before.peak_mb:5.0f} MB, {after.peak_mb:5.0f} MB: {larger:4.1f} times",
                    flush=True,
                )
    return int(worst > GROWTH)


if __name__ == "__main__":
    sys.exit(main())
