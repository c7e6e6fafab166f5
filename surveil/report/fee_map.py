"""A fee grid as a heat map, in plain text and as a web page that needs no other file."""

from bisect import bisect
from pathlib import Path
from typing import Any

import pandas as pd

from surveil.report.files import replacing

STEPS_BP = (10, 25, 50, 100)
"""The sizes at which a cell takes the next shade."""
TITLES = {
    "overpays_bp": "Who overpays: the grid's fee less the fair one",
    "fair_upfront_bp": "Fair up-front fee",
    "relative_grid_bp": "The grid's fee",
}


def shade(size_bp: float) -> int:
    """Return -4 to 4, from far below zero to far above, for a figure as it is printed."""
    return bisect(STEPS_BP, abs(round(size_bp))) * (1 if size_bp > 0 else -1)


def text_map(frame: pd.DataFrame, column: str) -> pd.DataFrame:
    """Lay out one figure by score and LTV, with a # for each shade above zero and a . for each below."""

    def text(cell: Any) -> str:
        if cell is None:
            return ""
        steps = shade(cell[column])
        bar = ("#" if steps > 0 else ".") * abs(steps)
        return f"{cell[column]:z4.0f}{' ' if cell['own_loans'] else '*'}{bar:<4}"

    ltvs, rows = _laid_out(frame)
    texts = [[fico, *map(text, cells)] for fico, cells in rows.items()]
    return pd.DataFrame(texts, columns=["FICO \\ LTV", *ltvs])


def rmse_table(frame: pd.DataFrame) -> pd.DataFrame:
    """Return the share, mean overpayment and RMSE of each quadrant that has loans, and of the whole."""
    held = frame[frame["share_pct"] > 0]
    parts = [(name, part, "quadrant_") for name, part in held.groupby("quadrant")]
    return pd.DataFrame(
        {
            "quadrant": name,
            "share_pct": part["share_pct"].sum(),
            "overpays_bp": (part["share_pct"] * part["overpays_bp"]).sum() / part["share_pct"].sum(),
            "rmse_bp": part[f"{prefix}rmse_bp"].iloc[0],
            "+/-": part[f"{prefix}rmse_se_bp"].iloc[0],
        }
        for name, part, prefix in [*parts, ("all", held, "")]
    )


def write_fee_map(frame: pd.DataFrame, path: Path) -> None:
    """Write the page whole or not at all. The template escapes every value, so a name is only ever text."""
    from jinja2 import Environment, PackageLoader, StrictUndefined

    ltvs, rows = _laid_out(frame)
    loader = PackageLoader("surveil.report")
    environment = Environment(loader=loader, autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    page = environment.get_template("fee_map.html").render(
        notes=frame.attrs["notes"],
        titles={column: title for column, title in TITLES.items() if column in frame},
        ltvs=ltvs,
        rows=rows,
        quadrants=rmse_table(frame).to_numpy().tolist() if "rmse_bp" in frame else [],
        steps=STEPS_BP,
        shade=shade,
    )
    with replacing(path) as file:
        file.write(page.encode(errors="replace"))


def _laid_out(frame: pd.DataFrame) -> tuple[list[str], dict[str, list[Any]]]:
    """Return the LTV bands, and each score band's cells; None where the grid has no fee."""
    cells = {(cell["fico_band"], cell["ltv_band"]): cell for cell in frame.to_dict("records")}
    ltvs = sorted(frame["ltv_band"].unique(), key=_lower_limit)
    return ltvs, {fico: [cells.get((fico, ltv)) for ltv in ltvs] for fico in frame["fico_band"].unique()}


def _lower_limit(band: str) -> float:
    """Order a band such as <=60, 60.01-70 or >95. The table's own order will not do, since a row may lack cells."""
    return 0 if band.startswith("<") else float(band.lstrip(">=").partition("-")[0])
