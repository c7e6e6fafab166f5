"""A book's tail risk beside the pricing of its deals one by one, and at ten times the positions.

    python benchmarks/portfolio.py [PATHS]

The book is made up: 50 positions in 30 of the library's deals, all starting today. The yardstick is the quickest way
to price them: one `price` command, for the physical figures only. Each command runs in a fresh process, imports
included. The exit status is 1 if a target is missed.
"""

import argparse
import os
import subprocess
import sys
import tempfile
from itertools import cycle, islice
from pathlib import Path

from _measure import SURVEIL, Usage, measure

DEALS, POSITIONS, GROWTH = 30, 50, 10
MOST_MB = 1024
_TODAY = "2026-07-01"
_LIST_CLASSES = """
import sys
from surveil.core.shipped import library_files
from surveil.readers.documents.read import read_document
for name, file in library_files().items():
    if name.startswith(("STACR", "CAS")) and "2020" <= name.split("-")[1] <= "2025":
        print(name, *reversed(read_document(file).offered))
"""


def classes_by_deal() -> dict[str, list[str]]:
    """Return the sold classes, from the bottom up, of STACR and CAS deals spread over the years 2020 to 2025."""
    # In a process of its own, because a child's peak memory starts from its parent's.
    listed = subprocess.run([sys.executable, "-c", _LIST_CLASSES], capture_output=True, text=True, check=True)
    deals = sorted(line.split() for line in listed.stdout.splitlines())
    return {name: classes for name, *classes in (deals[at * len(deals) // DEALS] for at in range(DEALS))}


def write_book(path: Path, classes: dict[str, list[str]], positions: int) -> Path:
    """Deal the positions round the deals, each time with the next class up."""
    lines = [
        f"{deal},{classes[deal][at // len(classes) % len(classes[deal])]},{1_000_000 + 1000 * at}"
        for at, deal in enumerate(islice(cycle(classes), positions))
    ]
    path.write_text("\n".join(["deal,class,face", *lines, ""]))
    return path


def show(name: str, usage: Usage, yardstick: Usage) -> None:
    print(
        f"{name:42} {usage.seconds:5.1f} s ({usage.seconds / yardstick.seconds:4.2f} times), "
        f"CPU {usage.cpu_seconds:5.1f} s ({usage.cpu_seconds / yardstick.cpu_seconds:4.2f} times), "
        f"{usage.peak_mb:4.0f} MB",
        flush=True,
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("paths", type=int, nargs="?", default=2000)
    paths, classes = parser.parse_args().paths, classes_by_deal()
    os.environ["SURVEIL_TODAY"] = _TODAY
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        os.environ["SURVEIL_DB"] = str(folder / "surveil.db")
        measure(*SURVEIL, "load", "--library")

        def price(deals: list[str], paths: int) -> Usage:
            return _whole("price", *deals, "--as-of", "today", "--measure", "physical", "--paths", paths)

        def risk(positions: int, paths: int) -> Usage:
            book = write_book(folder / "book.csv", classes, positions)
            return _whole("portfolio", book, "--table", "risk", "--paths", paths)

        # These compile the kernels, which happens once for an installation.
        price(list(classes)[-1:], 100)
        risk(1, 100)
        priced = price(list(classes), paths)
        show(f"price, {DEALS} deals, {paths:,} paths", priced, priced)
        usual = risk(POSITIONS, paths)
        show(f"risk, {POSITIONS} positions, over price", usual, priced)
        large = risk(GROWTH * POSITIONS, paths)
        show(f"risk, {GROWTH * POSITIONS} positions, over {POSITIONS}", large, usual)
    return int(
        usual.seconds > priced.seconds or usual.peak_mb > MOST_MB or large.seconds > GROWTH * usual.seconds
    )


def _whole(*words: object) -> Usage:
    """Time a command, which must leave out no deal and no line."""
    usage = measure(*SURVEIL, *words, "--format", "csv")
    if "LEFT OUT" in usage.messages:
        raise SystemExit(f"{words[0]} left some out:\n{usage.messages}")
    return usage


if __name__ == "__main__":
    sys.exit(main())
