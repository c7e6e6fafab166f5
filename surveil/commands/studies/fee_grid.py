"""Fair up-front fees by credit score and LTV, beside a grid of real ones."""

from functools import partial
from pathlib import Path
from typing import Unpack

import numpy as np
import pandas as pd

from surveil.analysis.pricing.spreads import BP
from surveil.analysis.studies.fees import cells as pricer
from surveil.analysis.studies.fees.bands import USUAL_BANDS, bands_of
from surveil.analysis.studies.fees.runoff import run_off
from surveil.collateral.borrowers import Borrowers
from surveil.commands.shared.columns import with_errors
from surveil.commands.shared.inputs import FilePath
from surveil.commands.shared.notes import noted
from surveil.commands.shared.settings import PoolNames
from surveil.commands.studies.fee_pools import FeeOptions, choose_pools, setup_of
from surveil.core.errors import InputError
from surveil.core.estimates import Estimate
from surveil.core.progress import Progress, stage
from surveil.core.units import Floats
from surveil.readers.fee_grid import FeeTable, purpose_of, read_fee_grid
from surveil.readers.raw.options import ReadOptions
from surveil.report.files import check_writable
from surveil.store.location import Database


def fee_grid(
    pool: PoolNames,
    *,
    grid: FilePath | None = None,
    purpose: str | None = None,
    heat_map: FilePath | None = None,
    db: Database = None,
    progress: Progress | None = None,
    **options: Unpack[FeeOptions],
) -> pd.DataFrame:
    """Return each FICO and LTV cell's fair annual fee, and its fair up-front fee relative to the pool's mean.

    With a `grid` of real fees, `overpays_bp` is the grid's fee less the fair one, both relative to their means,
    and each row also has the balance-weighted RMSE of its quadrant and of the whole. `purpose` chooses the
    loans and the grid's table (default: its first). `heat_map` names an HTML file to write.
    """
    setup = setup_of(options, 1000, "published")
    if heat_map is not None:
        if Path(heat_map).suffix.lower() not in (".html", ".htm"):
            raise InputError(f"the heat map is a web page; give a name that ends in .html, not {heat_map}")
        check_writable(Path(heat_map))
    purpose, table = _chosen_table(grid, purpose, setup.reading)
    [(name, dated, about)] = choose_pools(
        pool, options, setup, db, stage(progress, 0, 10), reads_grid=bool(grid)
    )
    borrowers, of_purpose = _of_purpose(dated.borrowers, purpose)
    cells = pricer.cells_of(borrowers, bands_of(table.fico, table.ltv) if table else USUAL_BANDS)
    cells = [cell for cell in cells if not table or _limits(cell) in table.fees]
    weights = np.array([cell.balance for cell in cells])
    if not weights.sum():
        raise InputError("no loan has a credit score and an LTV that fall in a cell of the grid; check both")

    worlds = [setup.world(dated, "risk-neutral", cell.priced_on) for cell in cells]
    valuers = [
        partial(pricer.cell_values, schedule=pricer.fixed_schedule(cell.priced_on.loans)) for cell in cells
    ]
    with setup.workers as run:
        pools = [(world, valuer) for (world, _), valuer in zip(worlds, valuers, strict=True)]
        values = run_off(pools, setup.sample, run, stage(progress, 10, 100))
    fees, upfront = pricer.fair_adjustments(values, weights, setup.sample.group)
    frame = pd.DataFrame(
        {
            "fico_band": cell.fico.name,
            "ltv_band": cell.ltv.name,
            "quadrant": cell.quadrant,
            "loans": round(cell.loans),
            "share_pct": 100 * cell.balance / weights.sum(),
            "own_loans": cell.own_loans,
            **with_errors({"fee_bp": fee * BP, "fair_upfront_bp": fair * BP}),
        }
        for cell, fee, fair in zip(cells, fees, upfront, strict=True)
    )
    if table:
        frame = _compared(frame, np.array([table.fees[_limits(cell)] / 100 for cell in cells]), upfront)
    outside = 1 - weights.sum() / borrowers.loans.balance.sum()
    notes = [
        f"Up-front fees of {name}{f' against {Path(grid).name}' if grid else ''}, in basis points of the balance.",
        f"Each is relative to the balance-weighted mean. The mean fair fee is "
        f"{np.average(frame['fee_bp'], weights=weights):.1f} bp a year"
        + (
            f", and the grid's mean is {np.average(frame['grid_bp'], weights=weights):.1f} bp up front."
            if table
            else "."
        ),
        f"A cell of under {pricer.FEWEST_LOANS} loans (*) is priced on the whole pool, moved to its score and LTV."
        * (not frame["own_loans"].all()),
        "The fair fees' spread scales with their mean, which the price of interest-rate risk holds down; "
        "see how much changes with --premia rates=0." * (setup.pricing.premia.rates == 1),
        of_purpose,
        f"Left out: {outside:.2%} of the balance, with no score, no LTV or no fee in the grid."
        * bool(outside > 5e-5),
    ]
    frame = noted(frame, [*notes, setup.note, *about, *worlds[0][1]])
    if heat_map is not None:
        from surveil.report.fee_map import write_fee_map

        write_fee_map(frame, Path(heat_map))
    return frame


def _limits(cell: pricer.FeeCell) -> tuple[tuple[float, float], tuple[float, float]]:
    return (cell.fico.low, cell.fico.high), (cell.ltv.low, cell.ltv.high)


def _chosen_table(
    grid: FilePath | None, asked: str | None, reading: ReadOptions
) -> tuple[str | None, FeeTable | None]:
    purpose = None if asked is None else purpose_of(asked)
    if asked is not None and purpose is None:
        raise InputError(f"--purpose takes purchase, refinance or cash_out, not {asked}")
    if grid is None:
        return purpose, None
    tables = read_fee_grid(Path(grid), reading)
    if None in tables:
        return purpose, tables[None]
    purpose = purpose or next(iter(tables))
    if purpose not in tables:
        raise InputError(f"{grid} has no fees for {purpose}; give --purpose {' or '.join(map(str, tables))}")
    return purpose, tables[purpose]


def _of_purpose(borrowers: Borrowers, purpose: str | None) -> tuple[Borrowers, str]:
    """Keep the loans that have this purpose or none that is known, and say so."""
    if purpose is None:
        return borrowers, ""
    refinance, cash_out, balance = borrowers.refinance, borrowers.cash_out, borrowers.loans.balance
    share = {"purchase": 1 - refinance, "refinance": refinance - cash_out, "cash_out": cash_out}[purpose]
    kept, unknown = share != 0, balance @ np.isnan(share) / balance.sum()
    if not kept.any():
        raise InputError(f"no loan's purpose is {purpose}; give another --purpose")
    note = f"Purpose: {purpose}, {balance @ kept / balance.sum():.0%} of the balance"
    return pricer.chosen(borrowers, kept), note + f", counting {unknown:.0%} of unknown purpose" * bool(
        unknown
    ) + "."


def _compared(frame: pd.DataFrame, charged: Floats, fair: list[Estimate]) -> pd.DataFrame:
    weights = frame["share_pct"].to_numpy()
    relative = charged - np.average(charged, weights=weights)
    gaps = [(each * -1).shifted(fee) * BP for each, fee in zip(fair, relative, strict=True)]
    # A quadrant with no loans has no RMSE, and its columns stay blank.
    by_quadrant = {
        quadrant: with_errors({"quadrant_rmse_bp": pricer.weighted_rmse(gaps, inside)})
        for quadrant in frame["quadrant"].unique()
        if (inside := weights * (frame["quadrant"] == quadrant).to_numpy()).any()
    }
    return (
        frame.assign(
            grid_bp=charged * BP, relative_grid_bp=relative * BP, overpays_bp=[gap.value for gap in gaps]
        )
        .join(pd.DataFrame(by_quadrant).T, on="quadrant")
        .assign(**with_errors({"rmse_bp": pricer.weighted_rmse(gaps, weights)}))
    )
