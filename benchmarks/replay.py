"""Start-up time of a replay beside the cost of importing its libraries, and a replay of the whole library."""

import statistics
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from _measure import SURVEIL, measure

CORE = ("simpy", "numpy", "pandas", "sqlalchemy", "pydantic", "numba")


def main() -> None:
    with TemporaryDirectory() as folder:
        db = ("--db", Path(folder) / "bench.db")
        measure(*SURVEIL, "load", "--library", *db)
        commands = {
            "import the six core libraries": (sys.executable, "-c", f"import {', '.join(CORE)}"),
            "replay one deal, warm": (*SURVEIL, "replay", "2026-dna1", "--scenario", "crisis", *db),
            "--help": (*SURVEIL, "--help"),
        }
        rounds = [[measure(*command).seconds for command in commands.values()] for _ in range(10)][1:]
        medians = [statistics.median(seconds) for seconds in zip(*rounds, strict=True)]
        for name, seconds in zip(commands, medians, strict=True):
            print(f"{name:32}{seconds:6.2f} s{seconds / medians[0]:6.2f} x")

        imported = measure(sys.executable, "-X", "importtime", *SURVEIL[1:], "--help").messages.split()
        print(
            "core libraries that --help imports:",
            ", ".join(name for name in CORE if name in imported) or "none",
        )
        whole = measure(*SURVEIL, "replay", "--all", "--scenario", "crisis", *db)
        lines = whole.messages.count("Replaying:")
        print(f"replay --all: {whole.seconds:.1f} s, peak {whole.peak_mb:.0f} MB, {lines} progress lines")


if __name__ == "__main__":
    main()
