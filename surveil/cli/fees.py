"""The guarantee fee commands."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal, cast

from typer import Argument, Option

from surveil import api
from surveil.cli import options
from surveil.cli.console import progress_bar
from surveil.cli.output import Result, View
from surveil.cli.simulating import PANEL, Premia, SimulationFlags

if TYPE_CHECKING:
    from pandas import DataFrame

    from surveil.api._fee_pools import FeeOptions

_LOANS = "Which loans"

Pool = Annotated[list[str], Argument(metavar="FILE...|DEAL", help="Loan files, or a deal such as 2026-dna1.")]


@dataclass(frozen=True)
class PoolFlags(SimulationFlags):
    """Which loans to take, and how to simulate them."""

    vintage: Annotated[
        int | None,
        Option(metavar="YEAR", help="Only the files' loans made in this year.", rich_help_panel=_LOANS),
    ] = None
    balances: Annotated[
        Literal["original", "current"] | None,
        Option(
            help="The files' loans as originated (the default), or those now live.", rich_help_panel=_LOANS
        ),
    ] = None
    as_of: Annotated[
        str | None,
        Option(
            metavar="YYYY-MM|closing",
            help="Start after this month. Default: from the data.",
            rich_help_panel=_LOANS,
        ),
    ] = None
    estimate: options.Estimate = False
    paths: Annotated[
        int | None, Option(metavar="N", help="Default: 2000, or 1000 for fee-grid.", rich_help_panel=PANEL)
    ] = None
    parameters: Annotated[
        Literal["published", "calibrated"] | None,
        Option(help="Default: published, or calibrated for capital-fee.", rich_help_panel=PANEL),
    ] = None

    def given(self, reading: options.ReadFlags, premia: list[str] | None = None) -> "FeeOptions":
        scales = {"premia": options.named_numbers(premia, "--premia")}
        return cast("FeeOptions", vars(self) | vars(reading) | scales)


def fee(
    pool: Pool,
    flags: PoolFlags,
    reading: options.ReadFlags,
    tail: Annotated[float, Option(metavar="PERCENT", help="The pool's loss at which the tail begins.")] = 5,
    premia: Premia = None,
    db: options.Db = None,
) -> Result:
    """A pool's fair guarantee fee: expected loss, risk premium and tail."""
    with progress_bar("Pricing") as progress:
        frame = api.fee(pool, tail_pct=tail, db=db, progress=progress, **flags.given(reading, premia))
    names = {
        "fee_bp": "Fair fee",
        "expected_loss_bp": "  expected loss",
        "risk_premium_bp": "  risk premium",
        "tail_bp": f"Of the fee, for losses above {tail:g}%",
        "late_losses_bp": "Of the fee, for losses after year 10",
        "ten_year_fee_bp": "Fee of a guarantee that ends after year 10",
        "no_rate_premium_fee_bp": "Fee if interest-rate risk had no price",
        "closing_fee_bp": "Fee accrued on the closing balance, as published",
        "closing_gap_bp": "  more than the fair fee by",
    }

    def views() -> Iterator[View]:
        from pandas import DataFrame

        for row in frame.to_dict("records"):
            lines = [
                (name, row[column], row[column.replace("_bp", "_se_bp")]) for column, name in names.items()
            ]
            title = (
                f"{row['pool']}, from {row['start']}; the fee is worth {row['upfront_pct']:.2f}% up front:"
            )
            yield View(
                DataFrame(lines, columns=["figure", "bp a year", "+/-"]), title, {"bp a year": 1, "+/-": 1}
            )

    return Result(frame, views)


def fee_grid(
    pool: Pool,
    flags: PoolFlags,
    reading: options.ReadFlags,
    grid: Annotated[
        Path | None, Option(metavar="FILE", help="Up-front fees to compare with, in percent.")
    ] = None,
    purpose: Annotated[
        str | None, Option(metavar="NAME", help="purchase, refinance or cash_out. Default: the grid's first.")
    ] = None,
    heat_map: Annotated[
        Path | None, Option(metavar="FILE.html", help="Also write the maps as a web page.")
    ] = None,
    premia: Premia = None,
    db: options.Db = None,
) -> Result:
    """Fair up-front fees by FICO and LTV, and who overpays under a grid."""
    with progress_bar("Pricing") as progress:
        frame = api.fee_grid(
            pool,
            grid=grid,
            purpose=purpose,
            heat_map=heat_map,
            db=db,
            progress=progress,
            **flags.given(reading, premia),
        )
    return Result(frame, lambda: _grid_views(frame))


def _grid_views(frame: "DataFrame") -> Iterator[View]:
    from surveil.report.fee_map import STEPS_BP, TITLES, rmse_table, text_map

    key = f"a # above zero, or a . below, for each of {', '.join(map(str, STEPS_BP))} reached"
    error = f"standard errors up to {frame['fair_upfront_se_bp'].max():.0f}"
    yield View(text_map(frame, "fair_upfront_bp"), f"{TITLES['fair_upfront_bp']} ({key}; {error}):")
    if "overpays_bp" in frame:
        yield View(text_map(frame, "overpays_bp"), f"{TITLES['overpays_bp']}:")
        yield View(rmse_table(frame), "By quadrant, weighted by balance:", {"share_pct": 1, "+/-": 1})


def capital_fee(
    pool: Pool,
    flags: PoolFlags,
    reading: options.ReadFlags,
    fico: Annotated[
        str | None, Option(metavar="LIST", help="Move every loan to each score: 700,725,750.")
    ] = None,
    ltv: Annotated[str | None, Option(metavar="LIST", help="Move every loan to each LTV: 70,75,80.")] = None,
    excess_return: Annotated[
        float, Option(metavar="PERCENT", help="Of equity, over the riskless rate.")
    ] = 18,
    confidence: Annotated[float, Option(metavar="PERCENT", help="Of the expected shortfall.")] = 95,
    operations: Annotated[float, Option(metavar="BP", help="A year, for running the business.")] = 10,
    wrap: Annotated[float, Option(metavar="BP", help="A year, for the government's support.")] = 10,
    db: options.Db = None,
) -> Result:
    """The guarantee fee and capital that earn a target return on equity."""
    with progress_bar("Pricing") as progress:
        frame = api.capital_fee(
            pool,
            fico=options.numbers(fico or "", "--fico"),
            ltv=options.numbers(ltv or "", "--ltv"),
            excess_return_pct=excess_return,
            confidence_pct=confidence,
            operations_bp=operations,
            wrap_bp=wrap,
            db=db,
            progress=progress,
            **flags.given(reading),
        )
    return Result(frame, lambda: _capital_views(frame))


def _capital_views(frame: "DataFrame") -> Iterator[View]:
    cell = [name for name in ("fico", "ltv_pct") if name in frame]
    sold, places = frame[frame["method"] == "multi-period"], {"fico": 0, "ltv_pct": 1, "+/-": 1, "+/- ": 1}
    if len(cell) == 2:
        table = sold.pivot_table(index="fico", columns="ltv_pct", values="insurance_bp")
        table = (
            table.rename(columns="{:g}".format, index="{:g}".format).rename_axis("FICO \\ LTV").reset_index()
        )
        yield View(table, "Multi-period insurance fee, basis points a year:", dict.fromkeys(table.columns, 1))
    fees = [
        "insurance_bp",
        "insurance_se_bp",
        "operations_bp",
        "wrap_bp",
        "total_bp",
        "capital_bp",
        "capital_se_bp",
    ]
    shown = frame[[*cell, "method", *fees]].rename(
        columns={"insurance_se_bp": "+/-", "capital_se_bp": "+/- "}
    )
    yield View(shown, "Fees a year, and capital at the start:", places)
    inputs = [
        "expected_loss_pct",
        "late_loss_pct",
        "shortfall_pct",
        "io_multiple_years",
        "equity_io_multiple_years",
    ]
    yield View(sold[[*cell, *inputs]], "Present values of the losses, and IO multiples:", places)
