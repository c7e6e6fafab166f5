"""Where each deal or holding stands against its tests, and what scenarios would do to it."""

from collections.abc import Sequence
from typing import Unpack

import pandas as pd

from surveil.analysis.portfolio.concerns import Concern
from surveil.analysis.portfolio.holdings import Holding
from surveil.analysis.surveillance.history import AsOf, month_as_of, pinned, today_of
from surveil.analysis.surveillance.standing import Standing
from surveil.commands.shared.arguments import Percent, public
from surveil.commands.shared.inputs import (
    Reading,
    TableInput,
    choose_basis,
    choose_deals,
    is_given,
    listed,
    read_options,
)
from surveil.commands.shared.notes import assumed_notes, basis_note, noted
from surveil.commands.shared.scenarios import Assumptions, ScenarioInput, choose_scenarios
from surveil.commands.surveillance.held import deal_held, read_held
from surveil.commands.surveillance.positions import Position, deal_now, started_position, unstarted_position
from surveil.commands.surveillance.projections import Projections
from surveil.core.errors import InputError
from surveil.core.phrases import call, phrase
from surveil.core.progress import Progress, reporting
from surveil.readers.holdings import HoldingsTable
from surveil.report.words import count
from surveil.store.connection import Database, reading
from surveil.terms.deal.rules import TEST_NAMES, Basis
from surveil.terms.scenario.models import ModelName

_COLUMNS = {
    **dict.fromkeys(("deal", "tranche", "life", "status"), "str"),
    "month": "datetime64[s]",
    **{f"{test}_{part}": kind for test in TEST_NAMES for part, kind in Standing.__annotations__.items()},
    **dict.fromkeys(("changed", "scenario"), "str"),
    "months_to_breach": "Int64",
    "first_breach": "str",
    "months_to_lasting_breach": "Int64",
    "lasting_breach": "str",
    "months_to_writedown": "Int64",
    **dict.fromkeys(("writedown_pct", "face", "current_face", "price"), "float"),
    **dict.fromkeys(("market_value", "loss", "yield_pct"), "float"),
    "estimated": "bool",
    **dict.fromkeys(("note", "concern", "reason"), "str"),
    "months_to_serious_breach": "Int64",
    "serious_breach": "str",
    **dict.fromkeys(("dips", "months_to_material_writedown"), "Int64"),
    "writedown_to_date_pct": "float",
    **dict.fromkeys(("delinquency_floor", "projected"), "bool"),
    "holding": "Int64",
    "call_date": "datetime64[s]",
    "call_yield_pct": "float",
    "rolled": "bool",
    "reported_month": "datetime64[s]",
    "reported_status": "str",
}


@public
def watch(
    deals: str | Sequence[str] | None = None,
    *,
    holdings: TableInput | None = None,
    scenario: Sequence[ScenarioInput] | ScenarioInput | None = ("base", "crisis"),
    history: TableInput | None = None,
    to: Basis | None = None,
    as_of: AsOf = None,
    estimate: bool = False,
    late_default: Percent | None = None,
    model: ModelName | None = None,
    db: Database = None,
    progress: Progress | None = None,
    **reading_options: Unpack[Reading],
) -> pd.DataFrame:
    """Show how each deal stands against its tests, and what scenarios would do to it or to holdings of it.

    A deal that cannot be projected, or a line of `holdings` that cannot be read, does not stop the others: its row
    says why. Nothing is stored.

    Parameters
    ----------
    deals
        A name such as "STACR-2026-DNA1" or "2026-dna1", or an alias, or a list of them. Default: every real deal.
        An empty list is refused.
    holdings
        Instead of `deals`, a file or DataFrame with the columns deal, class, face (original, in dollars) and, if
        it is known, price (clean, per 100 of current face). An alias of a class, such as a CUSIP, gives both
        the deal and the class. A factor, or a current face, is used as `portfolio` uses it if `as_of` is "today", or
        a month with `estimate`.
    scenario
        A name, a file or a mapping, or a list of them. Those with no `name` are "custom", "custom-2" and so on. With
        None or an empty list, nothing is projected.
    history
        The historic table that goes with a Federal Reserve scenario.
    to
        Which calls end the deal: both, only the clean-up call (the default), or neither.
    as_of
        Start after this month's payment, such as "2026-09", at "closing", or "today", which rolls a deal through
        the months that it has not reported, as an estimate. Default: the latest reported. A deal with nothing
        reported is projected only from "closing" or "today", or if it is named and `estimate` is set.
    estimate
        Fill gaps in the reported months, or roll to an `as_of` month past them, and label the results as estimates.
    late_default
        The percent of the loans late at the start that default, in place of each scenario's own share. The
        transition model takes none, so it selects "logit" for an economy that names no model.
    model
        The collateral model for each scenario that has an economy, in place of its own.
    db
        The database's path or URL.
    progress
        Called with (done, total) after each deal.
    **reading_options
        What settles an ambiguous table; see `Reading`.

    Returns
    -------
    DataFrame
        A row for each deal, or each holding, under each scenario, worst `concern` first. Months count from the
        start, so that 1 is the next payment, and are blank if the thing never happens.

        - `deal`, `tranche`: the class held or, without holdings, the lowest sold class outstanding.
        - `life`: "live", "called" or "matured".
        - `status`: the worst of the tests ("breached", "not yet met", "needs data" or "pass"), or why there are
          none to show ("data refused", "no reports" or "ended"). A bad line of `holdings` is "data refused".
        - `month`: of the payment after which the projection starts; blank at closing.
        - `<test>_status`, `<test>_headroom`: for each of credit_enhancement, cumulative_loss, delinquency, ssra
          and a1_loss that the deal has, its status and its distance from its threshold, in percentage points.
          Positive is the safe side.
        - `<test>_change`, `<test>_trend`: the move in headroom since the month before, and the mean monthly move
          over the last six, in points.
        - `changed`: what the latest month brought, in words.
        - `scenario`: its name.
        - `months_to_breach`, `first_breach`: when a test is first breached, even by a dip, and which.
        - `months_to_lasting_breach`, `lasting_breach`: the same for a breach of six payments in a row.
        - `months_to_writedown`, `writedown_pct`: when the class loses its first cent, and its lifetime net loss
          in percent of its balance now.
        - `face`, `current_face`, `market_value`, `loss`: of the holding, in dollars.
        - `price`, `yield_pct`: the holding's price, and the yield at that price in the scenario, in percent.
        - `estimated`: whether the start rests on months that were filled in or modelled.
        - `note`: what is missing, refused or estimated.
        - `concern`, `reason`: what ranks the position, and all its causes in words. From worst to best:
          "written down" already; "loss ahead", in every one of several scenarios or within a year in any;
          "serious breach" now; "unknown", for want of data; "open breach", which is slight so far; "near breach";
          "loss in stress", in some scenario; "none"; "not followed", for a deal with no reports that was not named;
          and "ended".
        - `months_to_serious_breach`, `serious_breach`: when a test is first in a lasting, deep or recurring
          breach, as `breaches` defines them, and which. The months before the start count toward its length.
        - `dips`: how many brief, shallow breaches the scenario brings besides.
        - `months_to_material_writedown`: when the class's net loss reaches 0.01% of its balance now.
        - `writedown_to_date_pct`: what the class held, or else the hardest hit sold class, has already lost, in
          percent of its original balance.
        - `delinquency_floor`: whether the delinquency test passes on a stand-in for the distressed balance, such as
          the loans 60 days late, and so may be worse than it shows.
        - `projected`: whether the row has a scenario's figures. If not, its blanks mean "not known".
        - `holding`: its number among the rows of `holdings`, from 1.
        - `call_date`, `call_yield_pct`: for a holding with a price, the first date on which the issuer may call it
          before the scenario repays it, and the yield if it does.
        - `rolled`: whether a model rolled the deal to `month`, so that its statuses and balances are not reported ones.
        - `reported_month`, `reported_status`: the report from which it was rolled, and its `status` then. Blank if it
          was rolled from closing, or not at all.

    Examples
    --------
    What two holdings would lose in a repeat of the 2007 crisis, and in a milder scenario of one's own:

    >>> held = pd.DataFrame({"deal": "2026-dna1", "class": ["M-1", "M-2"], "face": [10e6, 5e6]})
    >>> mild = {"name": "mild", "cpr": 10, "cdr": 0.9, "severity_pct": 35}
    >>> found = api.watch(holdings=held, scenario=["crisis", mild], as_of="closing")
    >>> found[["tranche", "scenario", "months_to_writedown", "writedown_pct"]].round()
      tranche scenario  months_to_writedown  writedown_pct
    0     M-2   crisis                   59          100.0
    1     M-2     mild                  137           72.0
    2     M-1   crisis                   65           67.0
    3     M-1     mild                 <NA>            0.0
    """
    if is_given(holdings) and listed(deals):
        raise InputError(phrase("name deals or give {@holdings}, but not both"))
    if deals is not None and not listed(deals) and not is_given(holdings):
        raise InputError(phrase("{@deals} is empty; name a deal, or leave it out for every deal"))
    month_as_of(as_of)  # A mistyped month is refused here, or it would pass for a fault of each deal's data.
    as_of = pinned(as_of)
    options, basis = read_options(reading_options), choose_basis(to)
    with reading(db) as connection:
        changes: Assumptions = {"history": history, "late_default": late_default, "model": model}
        scenarios = choose_scenarios(connection, listed(scenario), changes, reading_options)
        # Only on the footing of `portfolio`: the latest report is older than a holder's factors.
        book, by_factors = HoldingsTable([], {}), bool(today_of(as_of) or (as_of and estimate))
        if is_given(holdings):
            book = read_held(connection, holdings, options, factors=by_factors, purchases=False)
        names = listed(deals) or [holding.deal for holding in book.holdings]
        chosen = choose_deals(connection, names, all_deals=not names)
        runs, positions = Projections(scenarios, to, as_of), _refused_lines(book.faults)
        for stored in reporting(chosen, len(chosen), progress):
            lines = [each for each in book.holdings if each.deal == stored.deal.name]
            own: Sequence[Holding | None] = lines or [None]
            if lines and by_factors:
                started, now, _, refused = deal_held(connection, stored, db, as_of, estimate, lines)
                own = [each for each in lines if each.holding not in refused]
                positions += _refused_lines(refused)
            else:
                started, now = deal_now(connection, stored, db, as_of, estimate, bool(names))
            if started and own:
                projections = runs.of(started.start)
                positions += [started_position(started, now, holding, projections) for holding in own]
            else:
                positions += [unstarted_position(now, holding, bool(names)) for holding in own]
    runs.refuse_if_none_ran()
    frame = _worst_first(positions)
    projected = set(frame.loc[frame["projected"], "deal"])
    assumed = assumed_notes([stored for stored in chosen if stored.deal.name in projected])
    notes = runs.notes(late_default_given=late_default is not None)
    totals = [phrase("{call} adds the holdings up.", call=call("portfolio", "FILE"))] if book.holdings else []
    return noted(frame, [_heading(frame, basis), *_ways_on(frame), *notes, *assumed, *totals])


def _refused_lines(faults: dict[int, str]) -> list[Position]:
    """Give each bad line of the holdings a row, so that a program that reads only the table cannot miss it."""
    return [
        Position(Concern("unknown", fault), [{"status": "data refused", "note": fault, "holding": number}])
        for number, fault in faults.items()
    ]


def _worst_first(positions: list[Position]) -> pd.DataFrame:
    unset = {name: False for name, kind in _COLUMNS.items() if kind == "bool"}
    rows = [
        unset | {"concern": concern.name, "reason": concern.reason} | row
        for concern, own in sorted(positions, key=lambda position: position.concern.rank)
        for row in own
    ]
    return pd.DataFrame(rows, columns=list(_COLUMNS)).astype(_COLUMNS)


def _heading(frame: pd.DataFrame, basis: Basis) -> str:
    heading = f"Worst first. {basis_note(basis)}"
    if unread := int(frame["deal"].isna().sum()):
        heading += f" INCOMPLETE: {count(unread, 'line')} of the holdings could not be read."
    return heading


def _ways_on(frame: pd.DataFrame) -> list[str]:
    """Say how to get figures for deals that have none, unless the user merely does not follow them."""
    unreported = frame[frame["status"] == "no reports"]
    has_nothing = frame["status"].isin(["no reports", "ended"]).all()
    advice = (
        "To watch a deal with no reports, {@load()} its months or a state, or give {@as_of:closing}. "
        "{@as_of:today} estimates how it stands now."
    )
    is_wanted = has_nothing or "unknown" in set(unreported["concern"])
    return [phrase(advice)] if len(unreported) and is_wanted else []
