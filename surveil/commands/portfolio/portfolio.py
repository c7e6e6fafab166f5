"""Where a book of holdings stands, what it pays, what it is worth and what it can lose."""

from collections.abc import Sequence
from typing import Literal, Unpack

import pandas as pd

from surveil.analysis.portfolio.groups import Grouping
from surveil.analysis.surveillance.history import AsOf
from surveil.commands.portfolio.changes import changes_table
from surveil.commands.portfolio.opening import open_book, refuse_if_empty
from surveil.commands.portfolio.past import BookPast
from surveil.commands.portfolio.projected import project_book
from surveil.commands.portfolio.returns import returns_table
from surveil.commands.portfolio.simulated import SIMULATED_SCENARIO, check_shared
from surveil.commands.portfolio.tables import scenario_table
from surveil.commands.portfolio.tail import TailOptions, as_called, tail_job, tail_table
from surveil.commands.shared.arguments import Percent, public
from surveil.commands.shared.inputs import Reading, TableInput, listed, read_options
from surveil.commands.shared.scenarios import Assumptions, CurveInput, ScenarioInput, choose_scenarios
from surveil.core.errors import InputError
from surveil.core.phrases import phrase
from surveil.core.progress import Progress, stage
from surveil.store.connection import Database, reading
from surveil.terms.deal.rules import PriceBasis
from surveil.terms.scenario.models import ModelName

USUAL_SCENARIOS = ("base", "crisis")


@public
def portfolio(
    holdings: TableInput,
    *,
    scenario: Sequence[ScenarioInput] | ScenarioInput | None = None,
    table: Literal["positions", "summary", "cashflows", "risk", "returns", "changes"] = "positions",
    by: Sequence[Grouping] | Grouping | None = None,
    as_of: AsOf = None,
    estimate: bool = False,
    to: PriceBasis | None = None,
    index: CurveInput = None,
    history: TableInput | None = None,
    late_default: Percent | None = None,
    model: ModelName | None = None,
    paths: int | None = None,
    seed: int | None = None,
    confidence_pct: float | None = None,
    path: int | str | None = None,
    threads: int | None = None,
    scheduler: str | None = None,
    db: Database = None,
    progress: Progress | None = None,
    **reading_options: Unpack[Reading],
) -> pd.DataFrame:
    """Show where a book of holdings stands, what it pays, what it is worth and what it can lose.

    Every deal is brought to one day, by a labelled estimate where its reports stop short, and all then meet each
    scenario on one calendar. A line that cannot be valued is listed, and is left out of the totals, which say so.

    Parameters
    ----------
    holdings
        A file or DataFrame with a CUSIP, or a deal and class, and the original face in dollars. It may also give the
        price (clean, per 100 of current face, or in 32nds), the factor, and the date and price of the purchase. A line
        with no price takes the model's.
    scenario
        A name, a file or a mapping, or a list of them. Default: "base" and "crisis". The table "risk" and a `path` take
        one, of the transition model, around which the economies are drawn. Their default is "transition".
    table
        Which table to return.
    by
        Split the totals, cash flows or risk by any of "issuer", "vintage", "seniority", "deal" and "position".
    as_of
        Stand after this month's payment, such as "2026-09", or start each deal at its own "closing". Default: today.
    estimate
        For "returns" and "changes", fill in the months that are not reported, and label the rows. The other tables
        always do.
    to
        Which calls end each deal: both, only the clean-up call (the default), or neither. On simulated economies the
        default is "optimal": the issuer calls when that pays it, as in `price`.
    index
        A level or curve of SOFR in percent, such as a dated forward curve, in place of each scenario's.
    history
        The historic table that goes with a Federal Reserve scenario.
    late_default
        The percent of the loans late at the start that default, in place of each scenario's own share.
    model
        The collateral model for each scenario that has an economy, in place of its own.
    paths, seed
        How many economies to simulate, for "risk" or a `path`, and from which seed. Default: 2,000, and 1.
    confidence_pct
        The level of the value at risk and the expected shortfall. Default: 99.
    path
        One simulated economy, in place of the scenarios: its number from 1, "worst", or a percentile of the book's
        loss such as "p99". It is stored as one replay of all the deals, whose number the column `run` gives.
    threads, scheduler
        How many threads simulate (default: one for each core), or a dask scheduler's address. Neither changes a number.
    db
        The database's path or URL.
    progress
        Called with (done, total) as the work advances.
    **reading_options
        What settles an ambiguous table; see `Reading`.

    Returns
    -------
    DataFrame
        Money is in dollars. "positions" has a row for each line under each scenario, worst first.

        - `deal`, `tranche`, `scenario`, `holding`: the class held, the scenario, and the line's number from 1.
        - `face`, `factor`, `current_face`: the original face, the share of it that is left, and their product.
        - `price`, `price_source`: the clean price per 100, which is the "holder"'s or the "model"'s.
        - `market_value`, `accrued`: the current face at that price, and the interest accrued besides.
        - `scenario_value`: the scenario's cash flows, discounted at the margin that the price gives at 10 CPR with
          no defaults, without accrued interest.
        - `loss`, `loss_pct`: write-downs less write-ups to come, and that in percent of current face.
        - `interest`, `principal`: all that the scenario pays.
        - `yield_pct`, `dm_bp`, `wal_years`: the yield and discount margin at the price, and the average life.
        - `call_date`, `call_yield_pct`: the first date on which the issuer may call the class before the scenario
          repays it, and the yield if it does.
        - `months_to_writedown`: when the net loss reaches 0.01% of current face; blank if it never does.
        - `coupon_pct`, `attach_pct`: the next coupon, and the percent of the pool that lies below the class.
        - `status`, `concern`, `reason`: the worst of the deal's tests, and the position's rank, as in `watch`.
        - `issuer`, `vintage`, `seniority`: its groups. The vintage is the year of closing, and M-2A and 1M-2 are M-2.
        - `month`, `reported_month`: the payment after which the deal stands, and its latest report by then.
        - `estimated`: whether that start rests on months that were filled in or modelled.
        - `margin_assumed`: whether the class's margin is assumed, and so its interest and value.
        - `valued`, `note`: whether the row counts in the totals, and why not, or why it has no price.

        "summary" has a row for each scenario and group, with the sums of the dollars above, `loss_pct`, `wal_years`
        and `estimated`, and:

        - `model_value`: the part of `market_value` that rests on model prices.
        - `lines`, `lines_left_out`, `lines_unpriced`: how many lines count, how many do not, and how many of those
          that count are missing from the values for want of a price.

        "cashflows" has a row for each scenario, group and payment date, with `interest`, `principal`, `estimated`
        and `lines_left_out`, and:

        - `date`, `writedown`, `writeup`: the payment date, and the losses taken and restored on it.
        - `released`: limit that a reinsured layer sheds, which is not cash.
        - `balance`: the face outstanding after it.

        "risk" has a row for each line or group, with `current_face`, `estimated` and `lines_left_out`, and then a
        LAST ROW FOR THE WHOLE BOOK, whose `deal` is "TOTAL". Each simulated figure is followed by its standard error,
        such as `expected_loss_se`. All are of `loss`, under the physical measure.

        - `expected_loss`, `loss_probability_pct`: its mean, and the chance of any.
        - `value_at_risk`, `expected_shortfall`: the row's own percentile, and its mean beyond. These do not add up.
        - `shortfall_contribution`: its mean on the book's worst paths. These add up to the book's expected shortfall.
        - `expected_interest_cut`: the mean interest lost to loan modifications, which is no part of the loss.
        - `worst_path`, `worst_path_loss`: the number of the book's worst path, and the row's loss on it.

        "returns" has a row for each line, from the cash that is reported, and a last row whose `deal` is "TOTAL". Its
        `interest`, `principal` and `writedown` (net of write-ups) are those since the purchase, and it has:

        - `purchase_date`, `purchase_price`, `purchase_face`: the day of settlement, the clean price per 100, and the
          face then current. With no price paid, a purchase at closing is at par, and a later one at `price`.
        - `cost`: that face at that price, with the interest accrued by then.
        - `end_date`, `days`: when the line is valued or its class ended, and the days from its purchase.
        - `gain`, `total_return_pct`: cash, market value and accrued interest less the cost; and in percent of it.
        - `irr_pct`: the annual rate of return, compounded yearly on actual/365; blank for under 30 days.
        - `status`: "held", "to last report", "repaid", "written off", "called", "matured" or "not measured".
        - `cash_source`: the least sure source of its balances: "reported balances", "waterfall on reported months",
          "holder's factor" or "estimate".
        - `assumes`, `estimated_cash`: what stands in for a price or a report, and the dollars that are modelled.
        - `stand_in_coupons`: how many of its coupons rest on an index that is neither reported nor the real fixing.

        "changes" has a row for each line, worst first, and a "TOTAL". It compares each deal's latest report with the
        month before or, with no report or with `estimate`, its estimate of today. It has that payment's `interest`,
        `principal`, `writedown` and `released`, and:

        - `previous_month`, `previous_factor`, `previous_attach_pct`, `previous_delinquency_pct`,
          `previous_estimated`: the figures of the month before `month`. At closing, the month is blank.
        - `opening_face`: less `principal`, `writedown` and `released`, it is `current_face`.
        - `delinquency_pct`, `delinquency_is_floor`: the distressed balance in percent of the pool, and whether it
          counts only the loans 60 or more days late.
        - `<test>_status`, `<test>_headroom`, `<test>_change`: each test as in `watch`, in percentage points.
        - `changed`: what the month brought the line and its deal, in words.

    Examples
    --------
    A made-up book of two bonds, and what it loses in a calm market and in a crisis:

    >>> held = pd.DataFrame({"deal": "2026-dna1", "class": ["M-1", "M-2"], "face": [10e6, 5e6], "price": [100, 99]})
    >>> totals = api.portfolio(held, table="summary", as_of="closing")
    >>> totals[["scenario", "current_face", "market_value", "loss_pct"]].round()
      scenario  current_face  market_value  loss_pct
    0     base    15000000.0    14950000.0       0.0
    1   crisis    15000000.0    14950000.0      78.0
    """
    groups, options = listed(by), read_options(reading_options)
    if groups and table in ("positions", "returns", "changes"):
        raise InputError(phrase("{@by} splits totals; give {@table:summary}, cashflows or risk with it"))
    job = tail_job(TailOptions(paths, seed, confidence_pct, path, threads, scheduler), table, to)
    with reading(db) as connection:
        changes: Assumptions = {
            "late_default": late_default,
            "model": model,
            "history": history,
            "index": index,
        }
        if table in ("returns", "changes"):
            opened = open_book(connection, holdings, options, db, as_of, stage(progress, 0, 60))
            unused = {"scenario": listed(scenario) or None, "to": to, **changes}
            past = BookPast(connection, opened, db, estimate, unused)
            return (returns_table if table == "returns" else changes_table)(past, stage(progress, 60, 100))
        given = listed(scenario) or ([SIMULATED_SCENARIO] if job else USUAL_SCENARIOS)
        scenarios = choose_scenarios(connection, given, changes, reading_options)
        if job:
            check_shared(scenarios)
        opened = open_book(connection, holdings, options, db, as_of, stage(progress, 0, 40))
    refuse_if_empty(opened.portfolio)
    if job:
        asked = as_called(
            holdings,
            {
                "scenario": given[0] if listed(scenario) else None,
                "as_of": as_of,
                "to": to,
                **changes,
                **reading_options,
            },
        )
        return tail_table(opened, scenarios[0], job, table, groups, asked, db, stage(progress, 40, 100))
    assert table != "risk" and to != "optimal"
    projected = project_book(opened, scenarios, to, stage(progress, 40, 60), index_given=index is not None)
    return scenario_table(opened, projected, table, groups, stage(progress, 60, 100))
