"""Loss indexes, and how well one or a house price index hedges a portfolio's monthly losses."""

from collections.abc import Mapping
from typing import Annotated, Literal, Unpack

import pandas as pd

from surveil.analysis.studies.hedging import tables
from surveil.analysis.studies.hedging.effectiveness import EFFECTIVE, Hedge, HedgeName, HedgeRules, fit_hedges
from surveil.analysis.studies.hedging.loss_index import loss_indexes
from surveil.analysis.studies.hedging.series import lined_up
from surveil.commands.shared.arguments import Between, public
from surveil.commands.shared.inputs import Reading, TableInput, TableInputs, is_given, listed, read_options
from surveil.commands.shared.notes import noted
from surveil.core import limits
from surveil.core.errors import InputError, Problem, suggest
from surveil.core.phrases import Parameter, call, phrase
from surveil.core.progress import Progress
from surveil.economy.catalog import HOUSE_PRICES, remark_use
from surveil.economy.history import history_of, month_name
from surveil.economy.series import Monthly, monthly_means
from surveil.readers.loans.files import stream_loan_months
from surveil.readers.loss_series import KEYS, read_loss_series
from surveil.readers.raw.sources import source_of, sources_of
from surveil.store.connection import Database
from surveil.store.series import StoredSeries

Dollars = Annotated[float, Between(1, limits.DOLLARS)]
LagMonths = Annotated[int, Between(0, 24)]
PeakAge = Annotated[float, Between(1, limits.MONTHS)]
FallPercent = Annotated[float, Between(0, 99)]

_FEW_MONTHS = 30
_GROUPINGS = {"both": ("vintage", "state"), "vintage": ("vintage",), "state": ("state",), "none": ()}


@public
def hedge(
    losses: TableInput,
    *,
    index: TableInput | None = None,
    house_prices: str | None = None,
    vintage: int | str | None = None,
    state: str | None = None,
    balance: Dollars | None = None,
    using: HedgeName | None = None,
    table: Literal["hedges", "coefficients", "cash-flows"] = "hedges",
    lags: LagMonths = 3,
    peak_age: PeakAge = 25,
    fall_pct: FallPercent = 1,
    fall_lag: LagMonths = 3,
    db: Database = None,
    **reading: Unpack[Reading],
) -> pd.DataFrame:
    """Measure how well a loss index or a house price index would have hedged a portfolio's monthly losses.

    Each hedge is a regression of the losses on what its instruments would have paid, as in Duarte and McManus
    (2011). One that cannot be fitted is left out, with a note of the cause. Nothing is stored.

    Parameters
    ----------
    losses
        A file or DataFrame with a row for every `month`, and `loss_pct`, in percent of the balance at origination,
        or `losses` in dollars. It may also have `recoveries`, `original_balance`, `age`, `vintage`, `state`,
        `loss_index_pct` and `house_price_index`. The tables of `loss_index` and of `hedge_model(table="path")` will do.
    index
        The loss index, as a table like `losses`. It is matched to the portfolio's vintage and state. Default: the
        column `loss_index_pct` of `losses`.
    house_prices
        The name of a loaded series. Default: the column `house_price_index`, or else FHFA's national index.
    vintage, state
        Choose one series from a table that has several.
    balance
        The portfolio's balance at origination, in dollars. It stands for the column `original_balance`.
    using
        Fit only this hedge. "house", "index" and "both" hold a fixed amount of those instruments. "-age" adds terms
        for the portfolio's age, "-fall" changes the amount once house prices have fallen, "-dynamic" changes it with
        age as well, and "-lags" adds the instrument's earlier payments.
    table
        A row for each hedge, for each of its coefficients, or for each of its months.
    lags
        The number of earlier months in the "-lags" hedges. At 0 they are left out.
    peak_age
        The age in months at which losses peak. The age terms have one slope up to it, and another after it.
    fall_pct, fall_lag
        House prices have fallen if, `fall_lag` months ago, they were more than `fall_pct` below their level at age 0.
    db
        The database's path or URL.
    **reading
        What settles an ambiguous table; see `Reading`.

    Returns
    -------
    DataFrame
        A ratio is the notional to buy for each dollar originated, summed over any lags. Negative is sold, and blank
        means that the hedge has no such instrument. "hedges" has a row for each `hedge`:

        - `months`: the number in which the loss and all of the hedge's terms are known.
        - `index_ratio`, `house_ratio`: of the loss index and of house prices; for a changing hedge, the last month's.
        - `r_squared`, `adjusted_r_squared`: the fit, as fractions.
        - `effective`: whether the second is at least 0.8, which is the paper's accounting test.
        - `variance_removed_pct`: the percent of the losses' variance that the instruments' payments remove. Age
          terms improve the fit, but pay nothing.
        - `index_notional`, `house_notional`: the ratios in dollars, if the balance is known.

        "coefficients" has a row for each `hedge` and `term`, with its `coefficient`, `standard_error` and
        `t_statistic`. Losses and returns are fractions here.

        "cash-flows" has a row for each `hedge`, `month` and `age`, with that month's two ratios and:

        - `loss_pct`, `payment_pct`, `hedged_loss_pct`: the loss, what the instruments pay, and the first less the
          second, in percent of the balance at origination.
        - `loss`, `payment`, `hedged_loss`: the same in dollars, if the balance is known.

    Examples
    --------
    On a simulated portfolio, a loss index removes most of the variance, and house prices little of it.

    >>> found = api.hedge(api.hedge_model(table="path"), peak_age=8).set_index("hedge")
    >>> found.loc[["house", "house-dynamic", "index"], ["variance_removed_pct"]].round()
                   variance_removed_pct
    hedge
    house                          10.0
    house-dynamic                  16.0
    index                          76.0
    """
    source, options = source_of(losses, "losses"), read_options(reading)
    chosen = {key: str(value) for key, value in zip(KEYS, (vintage, state), strict=True) if value}
    own = read_loss_series(source, options, chosen, balance)
    if "loss_pct" not in own:
        raise InputError(Problem("has no losses; add a column loss_pct, or losses in dollars", str(source)))
    keys = {key: own[key].iloc[0] for key in KEYS if key in own}
    published, loss_index = own, own.get("loss_index_pct")
    if is_given(index):
        index_source = source_of(index, "index")
        published = read_loss_series(index_source, options, chosen | keys)
        loss_index = published.get("loss_index_pct", published.get("loss_pct"))
        if loss_index is None:
            fault = "has no index; add a column loss_index_pct or loss_pct"
            raise InputError(Problem(fault, str(index_source)))
    if idle := [key for key in chosen if key not in own and key not in published]:
        fault = "no table has a column {key}; leave out {option}"
        raise InputError(*(phrase(fault, key=key, option=Parameter(key)) for key in idle))
    prices, prices_name = _house_prices(own, house_prices, db)

    months, series = lined_up(own, loss_index, prices, lags)
    rules = HedgeRules(lags, peak_age, fall_pct / 100, fall_lag)
    hedges, failures = fit_hedges(series, rules, using, has_index=loss_index is not None)
    original_balance = own["original_balance"].iloc[0] if "original_balance" in own else None
    if table == "hedges":
        frame = tables.effectiveness(hedges, original_balance)
    elif table == "coefficients":
        frame = tables.coefficients(hedges)
    else:
        frame = tables.cash_flows(hedges, months, series.age, original_balance)

    span = f"{month_name(own.index[0])} to {month_name(own.index[-1])}"
    heading = f"Losses of {' '.join(keys.values()) or source.name}, {span}. House prices: {prices_name}."
    notes = [heading, *_cautions(hedges, rules), *failures]
    if loss_index is None:
        notes.append(phrase("No loss index was given; {@loss_index()} makes one for {@index}."))
    if "age" not in own:
        notes.append("With no age column, the first month is taken as age 1.")
    return noted(frame, notes)


def _house_prices(own: pd.DataFrame, name: str | None, db: Database) -> tuple[Monthly, str]:
    """Return the series named, or else the table's own, or else FHFA's, and the words for it."""
    if name is None and "house_price_index" in own:
        column = own["house_price_index"].dropna()
        return Monthly(column.index.to_numpy(), column.to_numpy()), "the table's own"
    key = (name or HOUSE_PRICES).upper()
    loaded = StoredSeries(db)
    if key == HOUSE_PRICES:
        return history_of(loaded).house_prices, f"FHFA's national index, {key}"
    if key not in loaded:
        fault = "{@house_prices}: there is no loaded series {name}.{hint} {fetch} downloads it."
        hint = suggest(key, [*loaded, HOUSE_PRICES])
        raise InputError(phrase(fault, name=name, hint=hint, fetch=call("fetch", key)))
    if loaded[key].values.min() <= 0:
        fault = (
            "{@house_prices}: {key} is not always above 0, so it is no price level; give a house price index"
        )
        raise InputError(phrase(fault, key=key))
    remark_use(loaded, key)
    return monthly_means(loaded[key]), key


def _cautions(hedges: Mapping[str, Hedge], rules: HedgeRules) -> list[str]:
    notes = [
        f"A hedge is effective from an adjusted R-squared of {EFFECTIVE:.0%}. A ratio is notional bought per "
        "dollar originated; negative is sold. All are fitted with hindsight, and before the hedge's cost."
    ]
    effective = [name for name in hedges if hedges[name].effective]
    if flattered := ", ".join(name for name in effective if hedges[name].variance_removed < EFFECTIVE):
        notes.append(f"Effective only through the age terms, which no instrument pays: {flattered}.")
    if (fewest := min(len(each.loss) for each in hedges.values())) < _FEW_MONTHS:
        notes.append(f"Fitted on as few as {fewest} months, which is weak evidence.")
    if rules.fall_lag == 0:
        no_lag = Parameter("fall_lag", 0)
        notes.append(phrase("With {no_lag} a hedge knows the return it is about to be paid.", no_lag=no_lag))
    return notes


@public
def loss_index(
    files: TableInputs,
    *,
    by: Literal["both", "vintage", "state", "none"] = "both",
    notional: Annotated[float, Between(0.01, limits.DOLLARS)] | None = None,
    progress: Progress | None = None,
    **reading: Unpack[Reading],
) -> pd.DataFrame:
    """Build monthly loss indexes from loan performance files, for `hedge` or for a derivative to pay on.

    An index is a month's net losses as a percent of the original balance of its loans (Duarte and McManus, 2011,
    equation 4). A loss falls in the month of the loan's exit. Nothing is stored.

    Parameters
    ----------
    files
        Freddie Mac's or Fannie Mae's origination and performance files, in any order; or DataFrames of them, with
        numbered columns. A deal's pool files are refused, since they omit earlier months.
    by
        What has a series of its own: each vintage in each state, each vintage, each state, or all the loans together.
    notional
        The size in dollars of a derivative on each index, whose payments are then added.
    progress
        Called with (done, total) as the files are read.
    **reading
        What settles an ambiguous table; see `Reading`.

    Returns
    -------
    DataFrame
        A row for each series and month.

        - `vintage`, `state`: the series; present as `by` says. A loan is made two months before its first payment.
        - `month`, `age`: the month's first day, and its number, which is 1 at the series' earliest first payment.
        - `loans`, `original_balance`: the number and dollars of the series' loans that have monthly rows.
        - `credit_events`: the number of loans that left through one in the month.
        - `unsettled`: those of them with no final loss in the files, which count as no loss.
        - `losses`: the month's net losses, in dollars.
        - `loss_pct`, `cumulative_loss_pct`: the index, and its sum so far.
        - `payment`: with a `notional`, the dollars that the derivative pays its buyer.

    Examples
    --------
    Two made-up loans in Freddie Mac's layouts, by field number. In its second month the first is sold out of
    foreclosure (code 09), at a loss of $40,000 on the $400,000 that the two began with.

    >>> ids = ["F10Q10000001", "F10Q10000002"]
    >>> terms = pd.DataFrame({20: ids, 2: 201003, 4: 204002, 11: [100_000, 300_000], 13: 6, 17: "CT", 22: 360})
    >>> january = pd.DataFrame({1: ids, 2: 201101, 3: [90_000, 280_000], 4: 0})
    >>> loss = {15: 50_000, 17: 0, 22: -40_000, 27: 90_000, 28: 0}
    >>> sale = pd.DataFrame([{1: ids[0], 2: 201102, 3: 0, 9: "09", 10: 201102, **loss}])
    >>> files = [each.reindex(columns=range(1, 33)) for each in (terms, pd.concat([january, sale]))]
    >>> api.loss_index(files, notional=1e6)[["vintage", "state", "month", "losses", "loss_pct", "payment"]]
       vintage state      month   losses  loss_pct   payment
    0     2010    CT 2011-01-01      0.0       0.0       0.0
    1     2010    CT 2011-02-01  40000.0      10.0  100000.0
    """
    batches = stream_loan_months(sources_of(listed(files), "files"), progress, read_options(reading))
    frame, cautions = loss_indexes(batches, _GROUPINGS[by])
    if notional is not None:
        frame["payment"] = (notional * frame["loss_pct"] / 100).round(2)
    notes = [
        "Net losses as a percent of the original balance of the loans that have monthly rows.",
        "A loss falls in the month of the loan's exit: Freddie Mac's sale, or Fannie Mae's foreclosure.",
    ]
    return noted(frame, notes + cautions)
