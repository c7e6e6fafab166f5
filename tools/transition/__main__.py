"""Rebuilds db/transition from a folder of outside data, which docs/contributing.md describes.

`pools` makes the pools that stand for each vintage. `fit` fits the parameters to all the evidence, and prints them
and the worst residuals. `left-out` fits them again for each test of `surveil validate vintages`.
"""

import argparse
import json
import logging
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

from surveil.models.backtest import VINTAGES
from surveil.models.transition.parameters import FOLDER, shipped_values
from surveil.validation.vintages import CRASH_YEARS, LATER_POOLS
from tools.transition.fit import Evidence, Point, fitted, standard_errors, values_of
from tools.transition.pools import reference_pools, vintage_pools

FOLDS: dict[str, Collection[int | str]] = {
    "crash": (*CRASH_YEARS, "crash"),
    "later-pools": LATER_POOLS,
    **{str(year): (year,) for year in VINTAGES},
}


def write(name: str, document: Mapping[str, Any]) -> None:
    """Write a shipped file, with a line for each key."""
    lines = [f'"{key}": {json.dumps(value, separators=(",", ":"))}' for key, value in document.items()]
    (FOLDER / f"{name}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


def rounded(point: Point) -> dict[str, float]:
    return {name: float(f"{value:.4g}") for name, value in values_of(point.scores).items()}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.transition", description=__doc__)
    parser.add_argument("step", choices=["pools", "fit", "left-out"])
    parser.add_argument("data", type=Path)
    arguments = parser.parse_args()
    logging.basicConfig(level=logging.INFO, format="%(message)s")
    if arguments.step == "pools":
        write("pools", vintage_pools(arguments.data))
        write("reference-pools", reference_pools(arguments.data))
        return
    evidence = Evidence(arguments.data)
    shipped = evidence.point_at(shipped_values())
    if arguments.step == "left-out":
        write("left-out", {name: rounded(fitted(evidence, shipped, out)) for name, out in FOLDS.items()})
        return
    best = fitted(evidence, shipped)
    write("parameters", rounded(best))
    errors, table = standard_errors(evidence, best), evidence.table(best.scores)
    for name, value in rounded(best).items():
        print(f"{name:<26}{value:>8g}  {f'{errors[name]:.2g}' if name in errors else 'assumed'}")
    worst = table.sort_values("residual", key=abs).tail(20)
    print(worst[["series", "label", "actual", "modelled", "residual"]].round(2).to_string(index=False))


if __name__ == "__main__":
    main()
