"""Fair up-front fees by credit score and LTV, beside a grid of real ones."""

from pathlib import Path
from typing import Literal, Unpack

import numpy as np
import pandas as pd

from surveil.analysis.pricing.spreads import BP
from surveil.analysis.studies.fees import cells as pricer
from surveil.analysis.studies.fees.bands import USUAL_BANDS, bands_of
from surveil.commands.shared.arguments import public
from surveil.commands.shared.columns import with_errors
from surveil.commands.shared.inputs import FilePath, TableInput, read_options
from surveil.commands.shared.notes import noted
from surveil.commands.shared.settings import PoolNames
from surveil.commands.studies.fee_pools import FeeOptions, choose_pools, fee_pricing, model_note
from surveil.core.errors import InputError
from surveil.core.estimates import Estimate
from surveil.core.phrases import Parameter, phrase
from surveil.core.progress import Progress, stage
from surveil.core.sampling import sample_of
from surveil.core.units import Floats
from surveil.core.workers import workers
from surveil.readers.fee_grid import FeeTable, purpose_of, read_fee_grid
from surveil.readers.raw.sources import Source, source_of
from surveil.report.fee_map import write_fee_map
from surveil.report.files import check_writable
from surveil.store.connection import Database


@public
def fee_grid(
    pool: PoolNames,
    *,
    grid: TableInput | None = None,
    purpose: Literal["purchase", "refinance", "cash_out"] | str | None = None,
    heat_map: FilePath | None = None,
    db: Database = None,
    progress: Progress | None = None,
    **options: Unpack[FeeOptions],
) -> pd.DataFrame:
    """Find the fair fee of each band of credit score and LTV, and who overpays under a grid of real up-front fees.

    Each cell is priced as `fee` prices a pool. Up-front fees, fair or real, are compared relative to their means
    over the pool, so the result says who subsidises whom, and nothing of the level. Nothing is stored.

    Parameters
    ----------
    pool
        Loan files or DataFrames of loans, which make one pool; or the name of a deal.
    grid
        A file or DataFrame of up-front fees in percent: a column `fico` of bands such as "720-739", a column for each
        band of LTV such as "<=60", and optionally `purpose`. Default: no comparison, and the agencies' bands of 2023.
    purpose
        Take only the loans, and the grid's rows, for "purchase", "refinance" or "cash_out". The names that grids use,
        such as "limited cash-out refinance", will do. Default: the grid's first purpose, or else all the loans.
    heat_map
        Also write the fees as a web page of this name, which ends in .html.
    db
        The database's path or URL.
    progress
        Called with (done, total) as the work advances.
    **options
        Which loans to take, and how to simulate them; see `FeeOptions`.

    Returns
    -------
    DataFrame
        A row for each cell that has a fee. Up-front fees are in basis points of the balance. Standard errors follow
        their figures, as `fee_se_bp`.

        - `fico_band`, `ltv_band`: the cell.
        - `quadrant`: whether its score is high (from 720), and whether its LTV is (above 85).
        - `loans`, `share_pct`: its number of loans, and its percent of the balance in all the cells.
        - `own_loans`: False if it has under 20 loans, and so is priced on the whole pool, moved to its middle.
        - `fee_bp`: its fair fee, in basis points a year.
        - `fair_upfront_bp`: the value of that fee less the mean one.

        With a `grid`, also:

        - `grid_bp`, `relative_grid_bp`: the grid's up-front fee, and the same less its mean.
        - `overpays_bp`: `relative_grid_bp` less `fair_upfront_bp`.
        - `quadrant_rmse_bp`, `rmse_bp`: the root mean square of that, weighted by balance, in the cell's quadrant
          (blank if it has no loans) and in the whole grid.

    Examples
    --------
    This grid is steeper than the risk, so borrowers with low scores subsidise the others.

    >>> grid = pd.DataFrame({"fico": [">=720", "<720"], "<=80": [0.25, 1.0]})
    >>> found = api.fee_grid("2019-dna1", grid=grid, paths=100, loans=100)
    >>> found[["fico_band", "relative_grid_bp", "fair_upfront_bp", "overpays_bp"]].round(-1)
      fico_band  relative_grid_bp  fair_upfront_bp  overpays_bp
    0     >=720             -30.0            -10.0        -20.0
    1     <=719              40.0             10.0         30.0
    """
    pricing = fee_pricing(options, paths=1000, parameters="published")
    if heat_map is not None:
        if Path(heat_map).suffix.lower() not in (".html", ".htm"):
            fault = "{@heat_map} is a web page; give a name that ends in .html, not {name}"
            raise InputError(phrase(fault, name=heat_map))
        check_writable(Path(heat_map))
    source = None if grid is None else source_of(grid, "grid")
    purpose, table = _chosen_table(source, purpose, options)
    [chosen] = choose_pools(pool, options, db, progress, reads_grid=table is not None)
    borrowers, purpose_note = pricer.of_purpose(chosen.dated.borrowers, purpose)
    cells = pricer.cells_of(borrowers, bands_of(table.fico, table.ltv) if table else USUAL_BANDS)
    if table:
        cells = [cell for cell in cells if cell.limits in table.fees]
    balance = np.sum([cell.balance for cell in cells])
    if not balance:
        raise InputError("no loan has a credit score and an LTV that fall in a cell of the grid; check both")

    worlds, pool_notes = chosen.worlds([cell.priced_on for cell in cells], "risk-neutral", pricing)
    sample = sample_of(pricing.paths, pricing.seed)
    with workers(options.get("threads"), options.get("scheduler")) as run:
        fees, upfront = pricer.cell_fees(cells, worlds, sample, run, stage(progress, 10, 100))
    frame = pd.DataFrame(
        {
            "fico_band": cell.fico.name,
            "ltv_band": cell.ltv.name,
            "quadrant": cell.quadrant,
            "loans": round(cell.loans),
            "share_pct": 100 * cell.balance / balance,
            "own_loans": cell.own_loans,
            **with_errors({"fee_bp": fee * BP, "fair_upfront_bp": fair * BP}),
        }
        for cell, fee, fair in zip(cells, fees, upfront, strict=True)
    )
    if table:
        frame = _compared(frame, np.array([table.fees[cell.limits] / 100 for cell in cells]), upfront)

    against = f" against {source.name}" if source else ""
    notes = [f"Up-front fees of {chosen.name}{against}, in basis points of the balance.", _means_note(frame)]
    if not frame["own_loans"].all():
        notes.append(
            f"A cell of under {pricer.FEWEST_LOANS} loans (*) is priced on the whole pool, moved to its score and LTV."
        )
    if pricing.premia.rates == 1:
        caution = (
            "The fair fees' spread scales with their mean, which the price of interest-rate risk holds down; "
            "see how much changes with {without}."
        )
        notes.append(phrase(caution, without=Parameter("premia", {"rates": 0})))
    notes.append(purpose_note)
    if (outside := 1 - balance / borrowers.loans.balance.sum()) > 5e-5:  # Less would print as 0.00%.
        notes.append(f"Left out: {outside:.2%} of the balance, with no score, no LTV or no fee in the grid.")
    frame = noted(frame, [*notes, model_note(pricing), *pool_notes])
    if heat_map is not None:
        write_fee_map(frame, Path(heat_map))
    return frame


def _chosen_table(
    grid: Source | None, asked: str | None, options: FeeOptions
) -> tuple[str | None, FeeTable | None]:
    """Return the purpose that chooses the loans, by its proper name, and the grid's table for it."""
    purpose = None if asked is None else purpose_of(asked)
    if asked is not None and purpose is None:
        raise InputError(phrase("{@purpose} takes purchase, refinance or cash_out, not {asked}", asked=asked))
    if grid is None:
        return purpose, None
    tables = read_fee_grid(grid, read_options(options))
    if None in tables:
        return purpose, tables[None]
    purpose = purpose or next(iter(tables))
    if purpose not in tables:
        fault = "{grid} has no fees for {purpose}; give {@purpose} {others}"
        raise InputError(phrase(fault, grid=grid, purpose=purpose, others=" or ".join(map(str, tables))))
    return purpose, tables[purpose]


def _compared(frame: pd.DataFrame, charged: Floats, fair: list[Estimate]) -> pd.DataFrame:
    """Add the columns that set the grid's fees, as fractions, against the fair ones."""
    weights = frame["share_pct"].to_numpy()
    relative, gaps_bp = pricer.overpayments(charged, fair, weights)
    by_quadrant = {}
    for quadrant in frame["quadrant"].unique():
        inside = weights * (frame["quadrant"] == quadrant).to_numpy()
        if inside.any():
            by_quadrant[quadrant] = with_errors({"quadrant_rmse_bp": pricer.weighted_rmse(gaps_bp, inside)})
    overpays = [gap.value for gap in gaps_bp]
    frame = frame.assign(grid_bp=charged * BP, relative_grid_bp=relative * BP, overpays_bp=overpays)
    frame = frame.join(pd.DataFrame(by_quadrant).T, on="quadrant")
    return frame.assign(**with_errors({"rmse_bp": pricer.weighted_rmse(gaps_bp, weights)}))


def _means_note(frame: pd.DataFrame) -> str:
    fair = np.average(frame["fee_bp"], weights=frame["share_pct"])
    note = f"Each is relative to the balance-weighted mean. The mean fair fee is {fair:.1f} bp a year"
    if "grid_bp" in frame:
        note += f", and the grid's mean is {np.average(frame['grid_bp'], weights=frame['share_pct']):.1f} bp up front"
    return f"{note}."
