"""Where each deal or holding stands against its tests, and what scenarios would do to it."""

from collections.abc import Sequence
from functools import partial
from typing import Unpack

import pandas as pd

from surveil.analysis.portfolio.holdings import Holding
from surveil.analysis.portfolio.outlook import class_outlook
from surveil.analysis.surveillance.history import CLOSING, AsOf, latest_payment, life_of, month_as_of
from surveil.analysis.surveillance.seasoning import DealEndedError
from surveil.analysis.surveillance.standing import (
    LASTING_PAYMENTS,
    Standing,
    changes_in_words,
    first_breach,
    months_leading_to,
    standings,
)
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
from surveil.commands.shared.scenarios import STRAY_HISTORY, ScenarioInput, changed, find_scenario, is_table
from surveil.commands.shared.starts import choose_start
from surveil.core.errors import InputError
from surveil.core.notes import ESTIMATE_LABEL, START, Note
from surveil.core.phrases import Parameter, phrase
from surveil.core.progress import Progress, reporting
from surveil.engine.projection.late_loans import late_loan_notes
from surveil.engine.projection.pay import pay_plan
from surveil.engine.projection.plan import Plan, plan
from surveil.readers.holdings import read_holdings
from surveil.readers.raw.sources import source_of
from surveil.start import Start
from surveil.store.connection import Connection, Database, reading
from surveil.store.deals import StoredDeal, find_name, load_deal
from surveil.store.reports import load_reports
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.reported import month_of
from surveil.terms.deal.rules import TEST_NAMES, Basis

Row = dict[str, object]
"""Some of one row's cells, by column. The rest are blank."""

_WORST_TO_BEST = ("breached", "data refused", "not yet met", "needs data", "pass", "no reports", "ended")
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
    "note": "str",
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
    db: Database = None,
    progress: Progress | None = None,
    **reading_options: Unpack[Reading],
) -> pd.DataFrame:
    """Show how each deal stands against its tests, and what scenarios would do to it or to holdings of it.

    A deal that cannot be projected is no fault: its row says why. Nothing is stored.

    Parameters
    ----------
    deals
        A name such as "STACR-2026-DNA1" or "2026-dna1", or an alias, or a list of them. Default: every real deal.
    holdings
        Instead of `deals`, a file or DataFrame with the columns deal, class, face (original, in dollars) and, if
        it is known, price (clean, per 100 of current face). An alias of a class, such as a CUSIP, gives both
        the deal and the class.
    scenario
        A name, a file or a mapping, or a list of them. Give each mapping a `name`, to tell its rows apart. With
        None or an empty list, nothing is projected.
    history
        The historic table that goes with a Federal Reserve scenario.
    to
        Which calls end the deal: both, only the clean-up call (the default), or neither.
    as_of
        Start after this month's payment, such as "2026-09", or at "closing". Default: the latest reported.
        A deal with nothing reported is projected only if this is "closing".
    estimate
        Fill gaps in the reported months, and label the results as estimates.
    late_default
        The percent of the loans late at the start that default, in place of each scenario's own share.
    db
        The database's path or URL.
    progress
        Called with (done, total) after each deal.
    **reading_options
        What settles an ambiguous table; see `Reading`.

    Returns
    -------
    DataFrame
        A row for each deal, or each holding, under each scenario, worst first. Months count from the start, so
        that 1 is the next payment, and are blank if the thing never happens.

        - `deal`, `tranche`: the class held or, without holdings, the lowest sold class outstanding.
        - `life`: "live", "called" or "matured".
        - `status`: the worst of the tests ("breached", "not yet met", "needs data" or "pass"), or why there are
          none to show ("data refused", "no reports" or "ended").
        - `month`: of the payment after which the projection starts; blank at closing.
        - `<test>_status`, `<test>_headroom`: for each of credit_enhancement, cumulative_loss, delinquency, ssra
          and a1_loss that the deal has, its status and its distance from its threshold, in percentage points.
          Positive is the safe side.
        - `<test>_change`, `<test>_trend`: the move in headroom since the month before, and the mean monthly move
          over the last six, in points.
        - `changed`: what the latest month brought, in words.
        - `scenario`: its name.
        - `months_to_breach`, `first_breach`: when a test is first breached, and which.
        - `months_to_lasting_breach`, `lasting_breach`: the same for a breach of six payments or more.
        - `months_to_writedown`, `writedown_pct`: when the class first loses principal, and its lifetime net loss
          in percent of its balance now.
        - `face`, `current_face`, `market_value`, `loss`: of the holding, in dollars.
        - `price`, `yield_pct`: the holding's price, and the yield at that price in the scenario, in percent.
        - `estimated`: whether gaps in the reported months were filled.
        - `note`: what is missing, refused or estimated.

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
    month_as_of(as_of)  # A mistyped month is refused here, or it would pass for a fault of each deal's data.
    if is_given(history) and not any(map(is_table, listed(scenario))):
        raise InputError(STRAY_HISTORY)
    options, basis = read_options(reading_options), choose_basis(to)
    rows: list[Row] = []
    notes: list[Note] = []
    starts: list[Start] = []
    with reading(db) as connection:
        scenarios = [
            find_scenario(connection, each, history if is_table(each) else None, options)
            for each in listed(scenario)
        ]
        scenarios = [changed(each, {"late_default": late_default}) for each in scenarios]
        held = []
        if is_given(holdings):
            held = read_holdings(source_of(holdings, "holdings"), options, partial(_find_held, connection))
        names = listed(deals) or [holding.deal for holding in held]
        chosen = choose_deals(connection, names, all_deals=not names)
        for stored in reporting(chosen, len(chosen), progress):
            start, now = _now(connection, stored, db, as_of, estimate)
            own = [holding for holding in held if holding.deal == stored.deal.name]
            if start and scenarios:
                starts.append(start)
                for each in scenarios:
                    planned = plan(start, each, basis)
                    rows += [now | {"scenario": each.name} | ahead for ahead in _ahead(planned, own)]
                    notes += planned.notes
            else:
                rows += [now | holding._asdict() for holding in own] or [now]
    for each in scenarios if starts else ():
        notes += late_loan_notes(starts, each, was_given=late_default is not None, names_scenario=True)
        if to is None and each.to not in (None, basis):
            differs = "Scenario {name} has a basis of its own, but all are watched on one; {to} chooses it."
            notes.append(Note("own-basis", phrase(differs, name=each.name, to=Parameter("to", each.to))))
    frame = pd.DataFrame(rows, columns=list(_COLUMNS)).astype(_COLUMNS)
    projected = set(frame.loc[frame["scenario"].notna(), "deal"])
    assumed = assumed_notes([stored for stored in chosen if stored.deal.name in projected])
    heading = f"Worst first. {basis_note(basis)}"
    if frame["estimated"].any():
        heading = f"{ESTIMATE_LABEL} {heading}"
    return noted(_worst_first(frame), [heading, *dict.fromkeys(notes), *assumed])


def _find_held(connection: Connection, name: str) -> tuple[Deal, str | None]:
    """Return the deal that a holding names, and its class if the name is a class's alias."""
    deal, tranche = find_name(connection, name)
    return load_deal(connection, deal).deal, tranche


def _now(
    connection: Connection, stored: StoredDeal, db: Database, as_of: AsOf, estimate: bool
) -> tuple[Start | None, Row]:
    """Return where a deal's projections start, or None if they cannot, and the cells on how it stands."""
    deal, month = stored.deal, month_as_of(as_of)
    reports = load_reports(connection, deal.name)
    life = life_of(deal, reports)
    row: Row = {"deal": deal.name, "life": life, "estimated": False}
    if life != "live" and month is None:
        note = "the deal has been called" if life == "called" else "the deal has matured"
        return None, row | {"status": "ended", "note": note}
    if not latest_payment(deal, reports) and not reports.classes and month != CLOSING:
        return None, row | {"status": "no reports", "note": "no reported month or state is loaded"}
    try:
        start = choose_start(connection, stored, db, as_of, estimate)
        past = months_leading_to(start, reports, as_of, estimate)
    except InputError as error:
        status = "ended" if isinstance(error, DealEndedError) else "data refused"
        return None, row | {"status": status, "note": str(error)}

    tests = standings(start, past)
    for test, standing in tests.items():
        row |= {f"{test}_{part}": figure for part, figure in standing._asdict().items()}
    statuses = {standing.status for standing in tests.values()}
    return start, row | {
        "status": next((status for status in _WORST_TO_BEST if status in statuses), "pass"),
        "month": month_of(deal, start.state.payments_made) if start.state.payments_made else None,
        "changed": changes_in_words(past),
        "estimated": start.estimated,
        "note": " ".join(str(note) for note in start.notes if note.kind != START),
    }


def _ahead(planned: Plan, held: list[Holding]) -> list[Row]:
    """Return the cells on what one projection brings: for each holding of the deal, or once if there is none."""
    ledger = pay_plan(planned)
    row: Row = {}
    row["months_to_breach"], row["first_breach"] = first_breach(ledger)
    row["months_to_lasting_breach"], row["lasting_breach"] = first_breach(ledger, LASTING_PAYMENTS)
    if not held:
        return [row | class_outlook(planned, ledger, None)._asdict()]
    return [row | holding._asdict() | class_outlook(planned, ledger, holding)._asdict() for holding in held]


def _worst_first(frame: pd.DataFrame) -> pd.DataFrame:
    """Order by status, then by the soonest write-down and breach in any scenario, then by least headroom."""
    by_class = frame.groupby(["deal", "tranche"], dropna=False)
    keys = {
        "status": frame["status"].map(_WORST_TO_BEST.index),
        "writedown": by_class["months_to_writedown"].transform("min"),
        "breach": by_class["months_to_lasting_breach"].transform("min"),
        # The SSRA only releases principal, so nearing its threshold is no danger.
        "headroom": frame[[f"{test}_headroom" for test in TEST_NAMES if test != "ssra"]].min(axis=1),
    }
    return frame.loc[pd.DataFrame(keys).sort_values(list(keys), kind="stable").index]
