"""Where each deal or holding stands against its tests, and what scenarios would do to it."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple, Unpack

import numpy as np
import pandas as pd
from sqlalchemy import Connection

from surveil.api._history import AsOf, History, latest_payment, replay_history, standing
from surveil.api._inputs import FilePath, Reading, choose_basis, choose_deals, find_scenario, is_table, listed
from surveil.api._notes import ESTIMATE, assumed_notes, basis_note, noted
from surveil.api._starts import choose_start
from surveil.batch.single import pay_plan
from surveil.pricing.book import book_of
from surveil.pricing.valuation import Quote, value_note
from surveil.projection.plan import Plan, plan
from surveil.projection.start import Start
from surveil.readers.holdings import Holding, read_holdings
from surveil.readers.options import ReadOptions
from surveil.replay.standing import Standing, changes_in_words, standing_of
from surveil.store.connection import reading
from surveil.store.deals import StoredDeal, find_name, load_deal
from surveil.store.location import Database
from surveil.store.reports import load_reports
from surveil.terms.errors import InputError, Progress
from surveil.terms.reported import month_of
from surveil.terms.rules import TEST_NAMES, Basis
from surveil.terms.scenario import Scenario
from surveil.waterfall.ledger import BREACHED, Ledger

Row = dict[str, Any]

_LASTING = 6
"""Payments in a row that make a breach a lasting one."""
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


class _Outlook(NamedTuple):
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
    to: str | None = None,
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
    if holdings and deals:
        raise InputError("name deals or give --holdings, but not both")
    with reading(db) as connection:
        names: list[FilePath] = listed(scenario)
        options = ReadOptions(**reading_options)
        scenarios = [
            find_scenario(connection, name, history if is_table(name) else None, options) for name in names
        ]
        outlook = _Outlook(scenarios, choose_basis(to), as_of, estimate)
        held: list[Holding] = []
        if holdings:

            def find(name: str) -> tuple[Any, str | None]:
                return load_deal(connection, name).deal, find_name(connection, name)[1]

            held = read_holdings(Path(holdings), options, find)
            deals = [holding.deal for holding in held]
        chosen, rows, notes = choose_deals(connection, deals, not deals), list[Row](), list[str]()
        for done, stored in enumerate(chosen, 1):
            own = [holding for holding in held if holding.deal == stored.deal.name]
            rows += _deal_rows(connection, stored, own, outlook, db, notes)
            if progress:
                progress(done, len(chosen))
    frame = pd.DataFrame(rows, columns=list(_COLUMNS)).astype(_COLUMNS)
    projected = [
        stored for stored in chosen if stored.deal.name in set(frame.loc[frame["scenario"].notna(), "deal"])
    ]
    heading = f"{ESTIMATE} " * bool(frame["estimated"].any()) + f"Worst first. {basis_note(outlook.basis)}"
    return noted(_worst_first(frame), [heading, *dict.fromkeys(notes), *assumed_notes(projected)])


def _deal_rows(
    connection: Connection,
    stored: StoredDeal,
    held: list[Holding],
    outlook: _Outlook,
    db: Database,
    notes: list[str],
) -> Iterator[Row]:
    deal = stored.deal
    reports = load_reports(connection, deal.name)
    row: Row = {"deal": deal.name, "life": standing(deal, reports), "estimated": False}
    positions = [{"tranche": h.tranche, "face": h.face, "price": h.price} for h in held] or [{}]
    if row["life"] != "live" and outlook.as_of is None:
        row |= {
            "status": "ended",
            "note": f"the deal has {'been called' if row['life'] == 'called' else 'matured'}",
        }
    elif not latest_payment(deal, reports) and not reports.classes and outlook.as_of != "closing":
        row |= {"status": "no reports", "note": "no reported month or state is loaded"}
    else:
        try:
            start = choose_start(connection, stored, db, outlook.as_of, outlook.estimate)
            past = replay_history(deal, reports, start.series, outlook.as_of, outlook.estimate, longest=True)
        except InputError as error:
            row |= {"status": "data refused", "note": str(error)}
        else:
            row |= _tests_now(start, past)
            for scenario in outlook.scenarios:
                planned = plan(start, scenario, outlook.basis)
                ledger = pay_plan(planned)
                notes += planned.notes
                for position in positions:
                    yield row | {"scenario": scenario.name} | position | _future(planned, ledger, position)
            if outlook.scenarios:
                return
    yield from (row | position for position in positions)


def _tests_now(start: Start, past: History) -> Row:
    tests: list[Standing] = standing_of(start, past.outcome)
    statuses = {test.status for test in tests}
    row: Row = {
        "status": next((status for status in _STATUSES if status in statuses), "pass"),
        "month": month_of(start.deal, start.state.payments_made) if start.state.payments_made else None,
        "changed": changes_in_words(past.outcome),
        "estimated": start.estimated,
        "note": " ".join(note for note in start.notes if not note.startswith(f"{start.deal.name} starts")),
    }
    for test in tests:
        row |= {
            f"{test.test}_{part}": getattr(test, part) for part in ("status", "headroom", "change", "trend")
        }
    return row


def _future(planned: Plan, ledger: Ledger, position: Row) -> Row:
    """Months count from the start: 1 is the next payment."""
    deal, book = planned.start.deal, book_of(planned, ledger)
    row = _first_breaches(ledger)
    sold = [layer.name for n, layer in enumerate(deal.classes) if planned.start.state.balance[n, 0]]
    if not (name := position.get("tranche") or (sold and sold[-1])):
        return row
    flows = book.flows(deal.offered[name])
    original = sum(tranche.balance for tranche in deal.tranches if tranche.name in deal.offered[name])
    share, opening = position.get("face", np.nan) / original, flows.opening[0]
    lost = flows.writedown.sum() - flows.writeup.sum()
    row |= {"tranche": name, "current_face": round(share * opening, 2), "loss": round(share * lost, 2)}
    if flows.writedown.any():
        row["months_to_writedown"] = np.flatnonzero(flows.writedown)[0] + 1
    if opening:
        row["writedown_pct"] = 100 * lost / opening
        if (price := position.get("price", np.nan)) > 0:
            found = value_note(
                flows, flows.accrual_start[0].item(), Quote("price", price), bool(deal.index.day_count)
            )
            row |= {
                "market_value": round(share * opening * price / 100, 2),
                "yield_pct": 100 * found.bond_yield,
            }
    return row


def _first_breaches(ledger: Ledger) -> Row:
    """A test that sits on its threshold fails for a month at the smallest loss, so also find one that lasts."""
    breached = ledger.test_status == BREACHED
    padded = np.pad(breached, ((0, _LASTING), (0, 0)))
    lasting = np.all([padded[ahead : ahead + len(breached)] for ahead in range(_LASTING)], axis=0)
    row: Row = {}
    for when, which, found in (
        ("months_to_breach", "first_breach", breached),
        ("months_to_lasting_breach", "lasting_breach", lasting),
    ):
        months, tests = np.nonzero(found)
        row |= {when: months[0] + 1, which: TEST_NAMES[tests[0]]} if len(months) else {}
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
