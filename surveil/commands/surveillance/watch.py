"""Where each deal or holding stands against its tests, and what scenarios would do to it."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import date
from pathlib import Path
from typing import NamedTuple, Unpack

import numpy as np
import pandas as pd
from sqlalchemy import Connection

from surveil.analysis.portfolio.holdings import Holding
from surveil.analysis.portfolio.outlook import Row, class_outlook, first_breaches
from surveil.analysis.surveillance.history import AsOf, latest_payment, life_of, month_as_of, replay_history
from surveil.analysis.surveillance.seasoning import DealEndedError
from surveil.analysis.surveillance.standing import changes_in_words, standing_of
from surveil.commands.shared.inputs import FilePath, Reading, choose_basis, choose_deals, listed
from surveil.commands.shared.notes import assumed_notes, basis_note, noted
from surveil.commands.shared.scenarios import STRAY_HISTORY, find_scenario, is_table
from surveil.commands.shared.starts import choose_start
from surveil.core.errors import InputError
from surveil.core.notes import ESTIMATE_LABEL, START, Note
from surveil.core.progress import Progress
from surveil.engine.projection.pay import pay_plan
from surveil.engine.projection.plan import plan
from surveil.engine.replay.processes import Outcome
from surveil.readers.holdings import read_holdings
from surveil.readers.raw.options import ReadOptions
from surveil.start import Start
from surveil.store.connection import reading
from surveil.store.deals import StoredDeal, find_name, load_deal
from surveil.store.location import Database
from surveil.store.reports import load_reports
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.reported import Reports, month_of
from surveil.terms.deal.rules import TEST_NAMES, Basis
from surveil.terms.scenario.scenario import Scenario
from surveil.waterfall.state import DealState

_DOLLAR = 100
_STATUSES = ("breached", "data refused", "not yet met", "needs data", "pass", "no reports", "ended")
"""From worst to best."""
_COLUMNS = {
    **dict.fromkeys(("deal", "tranche", "life", "status"), "str"),
    "month": "datetime64[s]",
    **{
        f"{test}_{part}": kind
        for test in TEST_NAMES
        for part, kind in (("status", "str"), ("headroom", "float"), ("change", "float"), ("trend", "float"))
    },
    **dict.fromkeys(("changed", "scenario"), "str"),
    "months_to_breach": "Int64",
    "first_breach": "str",
    "months_to_lasting_breach": "Int64",
    "lasting_breach": "str",
    "months_to_writedown": "Int64",
    **dict.fromkeys(
        ("writedown_pct", "face", "current_face", "price", "market_value", "loss", "yield_pct"), "float"
    ),
    "estimated": "bool",
    "note": "str",
}


class _Request(NamedTuple):
    scenarios: list[Scenario]
    basis: Basis
    as_of: AsOf
    estimate: bool


def watch(
    deals: str | Sequence[str] | None = None,
    *,
    holdings: FilePath | None = None,
    scenario: FilePath | Sequence[FilePath] = ("base", "crisis"),
    history: FilePath | None = None,
    to: Basis | None = None,
    as_of: AsOf = None,
    estimate: bool = False,
    db: Database = None,
    progress: Progress | None = None,
    **reading_options: Unpack[Reading],
) -> pd.DataFrame:
    """Return one row for each deal, or holding, and scenario, worst first. Nothing is stored.

    Without holdings, `tranche` is the deal's lowest sold class outstanding. A test's `change` is in points
    of headroom since the month before, and its `trend` in points a month over the last six.
    """
    deals = listed(deals)
    if holdings and deals:
        raise InputError("name deals or give --holdings, but not both")
    month_as_of(as_of)  # A mistyped month is the command's fault, and no deal's.
    with reading(db) as connection:
        names: list[FilePath] = listed(scenario)
        options = ReadOptions(**reading_options)
        if history and not any(map(is_table, names)):
            raise InputError(STRAY_HISTORY)
        scenarios = [
            find_scenario(connection, name, history if is_table(name) else None, options) for name in names
        ]
        request = _Request(scenarios, choose_basis(to), as_of, estimate)
        held: list[Holding] = []
        if holdings:

            def find(name: str) -> tuple[Deal, str | None]:
                return load_deal(connection, name).deal, find_name(connection, name)[1]

            held = read_holdings(Path(holdings), options, find)
            deals = [holding.deal for holding in held]
        chosen, rows, notes = choose_deals(connection, deals, not deals), list[Row](), list[Note]()
        for done, stored in enumerate(chosen, 1):
            own = [holding for holding in held if holding.deal == stored.deal.name]
            rows += _deal_rows(connection, stored, own, request, db, notes)
            if progress:
                progress(done, len(chosen))
    frame = pd.DataFrame(rows, columns=list(_COLUMNS)).astype(_COLUMNS)
    projected = set(frame.loc[frame["scenario"].notna(), "deal"])
    assumed = assumed_notes([stored for stored in chosen if stored.deal.name in projected])
    heading = f"Worst first. {basis_note(request.basis)}"
    if frame["estimated"].any():
        heading = f"{ESTIMATE_LABEL} {heading}"
    return noted(_worst_first(frame), [heading, *dict.fromkeys(notes), *assumed])


def _deal_rows(
    connection: Connection,
    stored: StoredDeal,
    held: list[Holding],
    request: _Request,
    db: Database,
    notes: list[Note],
) -> Iterator[Row]:
    """Yield a deal's rows, and add what its projections assumed to `notes`."""
    start, row = _now(connection, stored, request, db)
    holdings: Sequence[Holding | None] = held or [None]
    if start is None or not request.scenarios:
        yield from (row | _position(holding) for holding in holdings)
        return
    for scenario in request.scenarios:
        planned = plan(start, scenario, request.basis)
        ledger = pay_plan(planned)
        notes += planned.notes
        ahead = row | {"scenario": scenario.name} | first_breaches(ledger)
        for holding in holdings:
            yield ahead | _position(holding) | class_outlook(planned, ledger, holding)


def _position(holding: Holding | None) -> Row:
    return holding._asdict() if holding else {}


def _now(
    connection: Connection, stored: StoredDeal, request: _Request, db: Database
) -> tuple[Start | None, Row]:
    """Return where a deal's projections start, if they can, and how it stands."""
    deal, month = stored.deal, month_as_of(request.as_of)
    reports = load_reports(connection, deal.name)
    life = life_of(deal, reports)
    row: Row = {"deal": deal.name, "life": life, "estimated": False}
    if life != "live" and month is None:
        note = "the deal has been called" if life == "called" else "the deal has matured"
        return None, row | {"status": "ended", "note": note}
    if not latest_payment(deal, reports) and not reports.classes and month != date.min:
        return None, row | {"status": "no reports", "note": "no reported month or state is loaded"}
    try:
        start = choose_start(connection, stored, db, request.as_of, request.estimate)
        past = _past(start, reports, request)
    except InputError as error:
        status = "ended" if isinstance(error, DealEndedError) else "data refused"
        return None, row | {"status": status, "note": str(error)}
    return start, row | _tests_now(start, past)


def _past(start: Start, reports: Reports, request: _Request) -> Outcome | None:
    """Replay the months that led to the start. Those before a loaded state count only if they arrive at it."""
    history = replay_history(start.deal, reports, start.series, request.as_of, request.estimate)
    if history.base:
        with suppress(InputError):
            longer = replay_history(
                start.deal, reports, start.series, request.as_of, estimate=False, longest=True
            )
            if _agree(longer.state, start.state):
                return longer.outcome
    return history.outcome


def _agree(replayed: DealState, loaded: DealState) -> bool:
    """Whether the tests would read two states alike. Factors are rounded, so balances may miss by a millionth."""
    losses = [state.totals[0]["cumulative_net_loss"] for state in (replayed, loaded)]
    given = loaded.recent_distressed >= 0
    return bool(
        np.abs(replayed.balance - loaded.balance).max() <= loaded.pool_balance * 1e-6
        and abs(losses[0] - losses[1]) <= _DOLLAR
        and np.all(np.abs(replayed.recent_distressed - loaded.recent_distressed)[given] <= _DOLLAR)
        and replayed.totals[0]["a1_test_failed"] >= loaded.totals[0]["a1_test_failed"]
    )


def _tests_now(start: Start, past: Outcome | None) -> Row:
    tests = standing_of(start, past)
    statuses = {test.status for test in tests}
    row: Row = {
        "status": next((status for status in _STATUSES if status in statuses), "pass"),
        "month": month_of(start.deal, start.state.payments_made) if start.state.payments_made else None,
        "changed": changes_in_words(past),
        "estimated": start.estimated,
        "note": " ".join(str(note) for note in start.notes if note.kind != START),
    }
    for test in tests:
        row |= {
            f"{test.test}_{part}": getattr(test, part) for part in ("status", "headroom", "change", "trend")
        }
    return row


def _worst_first(frame: pd.DataFrame) -> pd.DataFrame:
    """Order by status, then by the soonest write-down and breach in any scenario, then by least headroom."""
    position = frame.groupby(["deal", "tranche"], dropna=False)
    keys = pd.DataFrame(
        {
            "status": frame["status"].map(_STATUSES.index),
            "writedown": position["months_to_writedown"].transform("min"),
            "breach": position["months_to_lasting_breach"].transform("min"),
            "headroom": frame[[f"{test}_headroom" for test in TEST_NAMES if test != "ssra"]].min(axis=1),
        }
    )
    return frame.loc[keys.sort_values(list(keys.columns), kind="stable").index]
