"""The rows of `watch` for one deal: where it stands, and what each scenario would do to each position in it."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from surveil.analysis.portfolio.concerns import Concern, Prospect, concern_of
from surveil.analysis.portfolio.holdings import Holding
from surveil.analysis.portfolio.outlook import class_outlook, current_face, damage_of
from surveil.analysis.surveillance.held.factor import ImpossibleFactorError
from surveil.analysis.surveillance.history import (
    CLOSING,
    AsOf,
    latest_payment,
    life_of,
    month_as_of,
    today_of,
)
from surveil.analysis.surveillance.reach import Reached, as_of_payment, is_rolled
from surveil.analysis.surveillance.seasoning import DealEndedError
from surveil.analysis.surveillance.standing import (
    Standing,
    changes_in_words,
    months_leading_to,
    months_rolled,
    standings,
    tests_up_to,
)
from surveil.analysis.surveillance.state_tests import state_notes
from surveil.analysis.surveillance.trouble import Trouble, breach_outlook, troubles_of
from surveil.commands.shared.starts import reach_start
from surveil.commands.surveillance.projections import Projection
from surveil.core.errors import InputError
from surveil.core.notes import DELINQUENCY_FLOOR, MAY_BE_CALLED, START
from surveil.engine.replay.processes import Outcome
from surveil.start import Start
from surveil.store.connection import Connection, Database
from surveil.store.deals import StoredDeal
from surveil.store.reports import load_reports
from surveil.terms.deal.reported import month_of
from surveil.waterfall.ledger import Ledger

Row = dict[str, Any]
"""Some of one row's cells, by column. The rest are blank."""

_WORST_TO_BEST = ("breached", "not yet met", "needs data")


class Position(NamedTuple):
    """A holding, or a deal as a whole: its rank, and its row under each scenario."""

    concern: Concern
    rows: list[Row]


class Started(NamedTuple):
    """A deal that can be projected."""

    start: Start
    tests: Ledger
    """Its tests on the payments that are known, up to the start."""
    troubles: list[Trouble]
    doubts: list[str]
    reached: Reached
    """How it got from its reports to the start."""


def deal_now(
    connection: Connection,
    stored: StoredDeal,
    db: Database,
    as_of: AsOf,
    estimate: bool,
    was_named: bool,
    *,
    factors: Mapping[str, float] | None = None,
) -> tuple[Started | None, Row]:
    """Return where a deal's projections start, or None if they cannot, and the cells on how it stands.

    A deal with no reports is rolled to today in any case, but to another month only if it `was_named`.
    A holder's `factors` that cannot be right are raised, since the deal may yet start without them.
    """
    deal, month = stored.deal, month_as_of(as_of)
    reports = load_reports(connection, deal.name)
    life = life_of(deal, reports)
    row: Row = {"deal": deal.name, "life": life}
    if life != "live" and month is None:
        note = "the deal has been called" if life == "called" else "the deal has matured"
        return None, row | {"status": "ended", "note": note}
    needs_none = (
        month == CLOSING or today_of(as_of) or (was_named and estimate and is_rolled(deal, reports, as_of))
    )
    if not (latest_payment(deal, reports) or reports.classes or needs_none):
        return None, row | {"status": "no reports", "note": "no reported month or state is loaded"}
    try:
        reached = reach_start(connection, stored, db, as_of, estimate, factors=factors)
        if reached.rolls or today_of(as_of):
            as_of, estimate = as_of_payment(deal, reached.reported.state.payments_made), True
        start, past = reached.start, months_leading_to(reached.reported, reports, as_of, estimate)
    except ImpossibleFactorError:
        raise
    except DealEndedError as error:
        return None, row | {"status": "ended", "note": error.how}
    except InputError as error:
        return None, row | {"status": "data refused", "note": str(error)}

    doubts: list[str] = []
    if reached.rolls:
        last_report, doubts = _last_report(reached.reported, past)
        row, past = row | last_report, months_rolled(reached, past)
    elif past is None:
        start = start._replace(notes=(*start.notes, *state_notes(start)))
    tests, ledger = standings(start, past), tests_up_to(start, past)
    for test, standing in tests.items():
        row |= {f"{test}_{part}": figure for part, figure in standing._asdict().items()}
    unknown = [test for test, standing in tests.items() if standing.status == "needs data"]
    doubts += [f"no data for {', '.join(unknown)}"] if unknown else []
    is_floor = any(note.kind == DELINQUENCY_FLOOR for note in start.notes)
    row["delinquency_floor"] = is_floor and row.get("delinquency_status") == "pass"
    if row["delinquency_floor"]:
        doubts.append("delinquency passes on a floor")
    return Started(start, ledger, troubles_of(ledger, tests), doubts, reached), row | {
        "status": _worst(tests),
        "month": month_of(deal, start.state.payments_made) if start.state.payments_made else None,
        "changed": changes_in_words(past),
        "estimated": start.estimated,
        "note": " ".join(str(note) for note in start.notes if note.kind != START),
        "rolled": bool(reached.rolls),
    }


def _last_report(reported: Start, past: Outcome | None) -> tuple[Row, list[str]]:
    """Return the cells on the month from which a deal was rolled, and the doubts that an estimate must not hide."""
    if not (payment := reported.state.payments_made):
        return {}, []
    month, tests = month_of(reported.deal, payment), standings(reported, past)
    doubts = [
        f"{test} was breached in the report of {month:%Y-%m}"
        for test, standing in tests.items()
        if standing.status == "breached"
    ]
    # A roll replaces the months that the other tests read, but only adds to the losses.
    if "cumulative_loss" in tests and tests["cumulative_loss"].status == "needs data":
        doubts.append(f"losses to {month:%Y-%m} are not known")
    return {"reported_month": month, "reported_status": _worst(tests)}, doubts


def _worst(tests: dict[str, Standing]) -> str:
    statuses = {standing.status for standing in tests.values()}
    return next((status for status in _WORST_TO_BEST if status in statuses), "pass")


def unstarted_position(now: Row, holding: Holding | None, was_named: bool) -> Position:
    """Return a position whose deal has no start. A deal with no reports is a worry only to one who asked for it."""
    name = {"ended": "ended", "no reports": "unknown" if was_named else "not followed"}.get(
        now["status"], "unknown"
    )
    if holding:
        return Position(Concern(name, holding.place + now["note"]), [now | holding._asdict()])
    return Position(Concern(name, now["note"]), [now])


def started_position(
    deal: Started, now: Row, holding: Holding | None, projections: Sequence[Projection]
) -> Position:
    """Follow a holding or, with none, the deal's lowest sold class through each projection."""
    damage = damage_of(deal.start, holding)
    row = now | {"writedown_to_date_pct": damage and damage.lost_pct}
    if holding:
        row |= holding._asdict() | {"current_face": round(current_face(deal.start, holding), 2)}
    rows, prospects, doubts = [], [], list(deal.doubts)
    for scenario, paid, fault in projections:
        if paid:
            ahead = Prospect(scenario, class_outlook(*paid, holding), breach_outlook(deal.tests, paid[1]))
            prospects.append(ahead)
            figures = ahead.tranche._asdict() | ahead.breaches._asdict()
            rows.append(row | figures | {"scenario": scenario, "projected": True})
        else:
            doubts.append(f"{holding.place if holding else ''}cannot be run under {scenario}")
            rows.append(row | {"scenario": scenario, "note": f"{now['note']} {fault}".strip()})
    concern = concern_of(damage, deal.troubles, doubts, prospects)
    if row.get("current_face") == 0 and concern.name != "written down":
        concern = Concern("ended", "the class is repaid")
    if now["rolled"]:
        called = (
            ["may have been called"] if any(note.kind == MAY_BE_CALLED for note in deal.start.notes) else []
        )
        reasons = "; ".join(filter(None, [concern.reason, *called]))
        concern = concern._replace(reason=f"estimated: {reasons}" if reasons else "estimated")
    return Position(concern, rows or [row])
