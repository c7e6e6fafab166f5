"""A trader's price and yield table."""

from collections.abc import Sequence
from datetime import date
from typing import Annotated, Unpack, cast

import pandas as pd

from surveil.analysis.pricing.redemptions import QuoteBasis
from surveil.analysis.surveillance.history import AsOf
from surveil.commands.pricing import quote_notes as notes
from surveil.commands.pricing.quote_asked import Asked, classes_asked, quotes_asked, target_asked
from surveil.commands.pricing.quote_rows import quote_rows
from surveil.commands.pricing.quote_scenarios import scenarios_across
from surveil.commands.pricing.quote_start import choose_trade
from surveil.commands.shared.arguments import Between, Percent, public
from surveil.commands.shared.inputs import Reading, TableInput, listed
from surveil.commands.shared.margins import with_margin_warning
from surveil.commands.shared.notes import assumed_notes, noted
from surveil.commands.shared.scenarios import Assumptions, CurveInput, ScenarioInput
from surveil.commands.shared.settings import Price, settlement_of
from surveil.commands.stress.grid import Speeds
from surveil.core.errors import InputError
from surveil.core.notes import Note
from surveil.core.phrases import phrase
from surveil.core.progress import Progress
from surveil.engine.projection.plan import check_forced_tests
from surveil.store.connection import Database, reading

_COLUMNS = """
    deal tranche scenario to price dm_bp yield_pct wal_years writedown_pct spread_duration rate_duration first_principal
    last_principal first_principal_date last_principal_date call_date settle accrued dirty_price balance factor
    coupon_pct cpr cdr estimated
""".split()  # noqa: SIM905
_TYPES = {
    **dict.fromkeys(("first_principal", "last_principal"), "Int64"),
    **dict.fromkeys(("first_principal_date", "last_principal_date", "call_date", "settle"), "datetime64[s]"),
}


@public
def quote(
    deal: str,
    *,
    tranche: str | Sequence[str] | None = None,
    price: Price | Sequence[Price] | None = None,
    dm_bp: float | Sequence[float] | None = None,
    yield_pct: float | Sequence[float] | None = None,
    scenario: ScenarioInput | Sequence[ScenarioInput] | None = None,
    cpr: Speeds | None = None,
    cdr: Speeds | None = None,
    severity: CurveInput = None,
    lag: CurveInput = None,
    late_default: Percent | None = None,
    fail: str | Sequence[str] | None = None,
    index: CurveInput = None,
    history: TableInput | None = None,
    to: QuoteBasis | Sequence[QuoteBasis] = ("call", "maturity", "worst"),
    settle: date | str | int | None = None,
    as_of: AsOf = None,
    estimate: bool = False,
    factor: Annotated[float, Between(0, 1)] | None = None,
    target_dm_bp: float | None = None,
    target_yield_pct: float | None = None,
    db: Database = None,
    progress: Progress | None = None,
    **reading_options: Unpack[Reading],
) -> pd.DataFrame:
    """Value classes at each of several prices, margins or yields, under each of several scenarios. Nothing is stored.

    The cash flows include each scenario's losses, so a yield is what a buyer earns if that scenario comes true. With a
    target, solve instead for the constant default rate at which the buyer earns just that.

    Parameters
    ----------
    deal
        A name such as "2026-dna1", or a class's CUSIP.
    tranche
        One sold or exchangeable class, or several. Default: the CUSIP's, or else all that are outstanding.
    price, dm_bp, yield_pct
        Give one or a list of one kind: clean prices per 100 of current balance (default: 100), discount margins in
        basis points, or bond-equivalent yields in percent. As text, a price may be in 32nds, such as "100-16+".
    scenario
        One or several names, files, mappings or Federal Reserve tables. Default: "base", unless there are speeds or
        a target.
    cpr, cdr
        Yearly prepayment and default rates in percent: one, or a list. Every combination is run, in each `scenario`.
        With no scenario, the defaults are 10 CPR, no CDR, 25% severity and no lag.
    severity, lag, late_default, fail
        Changes to every scenario; see `Assumptions`.
    index
        SOFR or LIBOR in percent: a level, or a curve such as a Series of dated forward rates. Default: the scenario's,
        or else the level at the start.
    history
        The historic table that goes with a Federal Reserve scenario.
    to
        The bases to show. "call" is the first payment after settlement on which the time call or the clean-up call is
        open, "clean-up" counts only the second, and "maturity" neither. "worst" is the lowest yield at a price, and
        otherwise the lowest price, over maturity and every payment on which a call is open.
    settle
        The settlement date, such as "2026-06-10". Default: today or, with an `as_of` month or "closing", that start.
    as_of
        Start after this month's payment, such as "2026-09", at "closing", or "today". Each scenario projects the
        months from there to settlement. Default: the deal as it stands at settlement, or today if that is sooner; where
        its reports stop short, it is rolled there as an estimate.
    estimate
        Fill gaps in the reported months, or roll to an `as_of` month past them. With no `as_of`, both are done anyway.
    factor
        The one class's current face over its original face, with which an estimated start is made to agree.
    target_dm_bp, target_yield_pct
        Give one, to solve for the lowest CDR at which each `price` earns this margin or yield.
    db
        The database's path or URL.
    progress
        Called with (done, total) as the classes are valued.
    **reading_options
        For a curve given as a file's column; see `Reading`.

    Returns
    -------
    DataFrame
        A row for each class that is outstanding at settlement, scenario, basis and quote.

        - `deal`, `tranche`, `scenario`, `to`: the class, the scenario's name or speeds, and the basis.
        - `price`, `dm_bp`, `yield_pct`: the clean price, the discount margin and the semiannual bond-equivalent yield.
          The last two are blank if the class pays too little for any rate to give the price.
        - `wal_years`: the weighted average life from settlement, in which a write-down counts as a repayment.
        - `writedown_pct`: write-downs less write-ups still to come, in percent of the balance.
        - `spread_duration`, `rate_duration`: the percent that the dirty price falls for a point more on the discount
          margin, or on the index.
        - `first_principal`, `last_principal`, `first_principal_date`, `last_principal_date`: the principal window, as
          payments' numbers and as dates. Blank if no principal is paid.
        - `call_date`: the date on which this row has the class called. Blank if it runs its course.
        - `settle`, `accrued`, `dirty_price`: the settlement date, the interest accrued per 100, and the price with it.
        - `balance`, `factor`, `coupon_pct`: the class's dollars, factor and coupon at settlement.
        - `cpr`, `cdr`: the scenario's, if they are constant. With a target, `cdr` is the answer.
        - `estimated`: whether the start rests on months that were filled in or modelled.
        - `solution`: only with a target. "found"; "jumps past", if the figure steps over the target at `cdr`; or
          "always above" or "always below", if no CDR reaches it, and then the figures are blank.
        - `margin_assumed`: whether the class's margin is assumed, and not documented. The first note then says so.

    Examples
    --------
    At a slow speed, a premium is worst if the deal is called, and a discount if it is not.

    >>> table = api.quote("2026-dna1", tranche="M-2", price=["99-00", "101-00"], cpr=4, as_of="closing")
    >>> table.pivot(index="price", columns="to", values="dm_bp").round()
    to      call  maturity  worst
    price
    99.0   152.0     143.0  143.0
    101.0  108.0     117.0  108.0

    The default rate at which a buyer at 98 earns no more than the index:

    >>> found = api.quote("2026-dna1", tranche="M-2", price=98, target_dm_bp=0, to="maturity", as_of="closing")
    >>> found[["scenario", "cdr", "solution"]].round(2)
      scenario   cdr solution
    0   10 CPR  1.16    found
    """
    column, quotes = quotes_asked(price, dm_bp, yield_pct)
    target = target_asked(target_dm_bp, target_yield_pct, column, cdr)
    speeds = {key: listed(given) for key, given in (("cpr", cpr), ("cdr", cdr)) if given is not None}
    if not all([*speeds.values(), bases := list(dict.fromkeys(listed(to)))]):
        raise InputError(phrase("{@cpr}, {@cdr} and {@to} cannot be empty lists"))
    changes = {"severity": severity, "lag": lag, "late_default": late_default, "fail": fail, "index": index}
    with reading(db) as connection:
        stored, named = classes_asked(connection, deal, listed(tranche))
        if factor is not None and len(named) != 1:
            raise InputError(phrase("{@factor} is that of one class; name it with {@tranche}"))
        assumptions = cast(Assumptions, changes)
        scenarios, shared = scenarios_across(
            connection, listed(scenario), history, speeds, assumptions, reading_options, bool(target)
        )
        factors = None if factor is None else {named[0]: factor}
        trade = choose_trade(connection, stored, db, settlement_of(settle), as_of, estimate, factors)
    start = trade.start
    for each in scenarios:
        check_forced_tests([stored.deal], each)
    asked = Asked(named or list(stored.deal.offered), bases, column, quotes, target)
    rows, planned, gone = quote_rows(trade, scenarios, asked, progress)
    missing = notes.gone_note(trade, gone, len(scenarios)) if gone else ""
    if not rows:
        raise InputError(
            phrase("{missing}; to quote before then, give an earlier {@settle}", missing=missing)
        )

    frame = pd.DataFrame(rows).assign(deal=stored.deal.name, settle=trade.settle, estimated=start.estimated)
    frame = frame.reindex(columns=[*_COLUMNS, *(["solution"] if target else [])]).astype(_TYPES)
    said: list[Note | str] = [
        trade.heading,
        *(notes.solution_notes(frame, target) if target else []),
        missing and f"Left out: {missing}.",
        *notes.basis_notes(frame, trade, at_price=column == "price"),
        shared and f"Throughout: {shared}.",
        *notes.index_notes(start, scenarios, was_given=index is not None),
        *trade.notes,
        *notes.scenario_notes(start, scenarios, planned, late_default is not None),
        *assumed_notes([stored]),
    ]
    return with_margin_warning(noted(frame, said), [stored.deal])
