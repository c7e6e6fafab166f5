"""Listing and showing deals and scenarios."""

from typing import Any

import numpy as np
import pandas as pd

from surveil.analysis.surveillance.history import latest_payment, life_of
from surveil.commands.shared.notes import assumed_notes, noted
from surveil.commands.shared.scenarios import find_scenario
from surveil.core.errors import InputError
from surveil.core.shipped import library_files, scenario_files
from surveil.readers.documents.read import read_documents
from surveil.readers.documents.yaml_tree import to_yaml
from surveil.store.connection import reading
from surveil.store.deals import list_deals, load_deal
from surveil.store.location import Database
from surveil.store.reports import load_reports, reported_deals
from surveil.store.scenarios import listed_scenarios, scenario_by_id
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.provenance import terms_of
from surveil.terms.deal.schedule import schedule_of
from surveil.terms.scenario.scenario import Scenario


def deals(*, db: Database = None) -> pd.DataFrame:
    """List the stored deals, each at its latest version. A deal is `called` only once its call is loaded."""
    with reading(db) as connection:
        frame, reported = list_deals(connection), reported_deals(connection)
        status = np.where(frame["maturity_date"] <= pd.Timestamp.today(), "matured", "live")
        frame = frame.assign(status=status, reported_to=pd.Series(dtype="datetime64[s]"))
        for row in frame.index[frame["deal"].isin(reported)]:
            found = load_deal(connection, frame["deal"][row]).deal
            reports = load_reports(connection, found.name)
            frame.loc[row, "status"] = life_of(found, reports)
            if payment := latest_payment(found, reports):
                frame.loc[row, "reported_to"] = pd.Timestamp(schedule_of(found).payment_date[payment - 1])
    return noted(frame, ["The database has no deals. Run `surveil load --library`."] if frame.empty else [])


def show(deal: str, *, version: int | None = None, db: Database = None) -> pd.DataFrame:
    """Return a deal's classes at closing, from the top down."""
    with reading(db) as connection:
        stored = load_deal(connection, deal, version)
    found = stored.deal
    rows = [
        {
            "deal": found.name,
            "tranche": tranche.name,
            "balance": tranche.balance,
            "attach_pct": round(100 * tranche.attach, 5),
            "detach_pct": round(100 * tranche.detach, 5),
            "margin_pct": tranche.margin_pct,
            "retained": tranche.retained,
        }
        for tranche in found.tranches
    ]
    frame = pd.DataFrame(rows).astype({"margin_pct": float})
    return noted(
        frame,
        [
            f"{found.name}, version {stored.version}. {found.description}",
            *_outline(found),
            *assumed_notes([stored]),
        ],
    )


def _outline(deal: Deal) -> list[str]:
    paid, calls, lines = schedule_of(deal).payment_date, deal.calls, deal.pool.rep_lines
    rate = sum(line.balance * line.rate_pct for line in lines) / sum(line.balance for line in lines)
    options = []
    if calls.from_payment:
        options.append(f"from payment {calls.from_payment}")
    if calls.clean_up_pct:
        options.append(f"at {calls.clean_up_pct:g}% of the pool")
    steps: dict[str, list[float]] = {}
    for test, _, threshold in deal.tests.thresholds():
        steps.setdefault(test, []).append(threshold)
    tests = [
        f"{test} {pct[0]:g}% rising to {pct[-1]:g}%" if len(pct) > 1 else f"{test} {pct[0]:g}%"
        for test, pct in steps.items()
    ]
    return [
        f"Closed {deal.closing_date}; pays from {paid[0]} to {paid[-1]}; callable {' or '.join(options) or 'never'}.",
        f"Pool ${deal.cutoff_balance:,.0f} at {rate:.2f}%; "
        f"{deal.losses.rule.replace('_', ' ')} losses; index {deal.index.name}.",
        f"Tests: {', '.join(tests) or 'none'}.",
        *(f"{group.name} is exchangeable for {' + '.join(group.classes)}." for group in deal.exchangeable),
    ]


def terms(deal: str, *, version: int | None = None, db: Database = None) -> pd.DataFrame:
    """Return every term of a deal: its value, whether it is documented or assumed, and its source."""
    with reading(db) as connection:
        found = load_deal(connection, deal, version).deal
    rows = [
        (
            found.name,
            term.name,
            _in_brief(term.value),
            "documented" if term.documented else "assumed",
            term.source,
        )
        for term in terms_of(found.document())
    ]
    return noted(pd.DataFrame(rows, columns=["deal", "term", "value", "status", "source"]), [])


def _in_brief(value: Any) -> str:
    if isinstance(value, list):
        return (
            f"{len(value)} entries"
            if len(value) > 4 or isinstance(value[0], dict)
            else ", ".join(map(str, value))
        )
    return str(value)


def as_file(name: str, *, kind: str = "deal", version: int | None = None, db: Database = None) -> str:
    """Return a deal, or with `kind="scenario"` a scenario, as YAML that can be edited and loaded."""
    if kind not in ("deal", "scenario"):
        raise InputError(f"kind is deal or scenario, not {kind}")
    with reading(db) as connection:
        found = (
            load_deal(connection, name, version).deal if kind == "deal" else find_scenario(connection, name)
        )
    head = {"kind": found.kind, "format": found.format, "name": found.name}
    if isinstance(found, Deal) and found.name in library_files():
        head["copied_from"] = found.name
    document = head | found.model_dump(mode="json", exclude_defaults=True)
    if isinstance(found, Deal):
        # Defaults of the rules are spelt out, so that there is a line to edit.
        rules = found.model_dump(
            mode="json", exclude_none=True, exclude={"classes", "exchangeable", "pool", "provenance"}
        )
        document = head | {
            key: rules.get(key, document.get(key)) for key in Deal.model_fields if key in rules | document
        }
    return to_yaml({key: value for key, value in document.items() if value not in ([], "")})


def scenarios(*, db: Database = None) -> pd.DataFrame:
    """List the shipped scenarios and the loaded ones. A loaded one hides a shipped one of the same name."""
    rows: dict[str, tuple[str, int | None, str]] = {
        found.name: ("shipped", None, found.description)
        for found in read_documents(scenario_files().values())
        if isinstance(found, Scenario)
    }
    with reading(db) as connection:
        for name, (scenario_id, version) in listed_scenarios(connection).items():
            rows[name] = ("loaded", version, scenario_by_id(connection, scenario_id).description)
    frame = pd.DataFrame(
        [(name, *row) for name, row in rows.items()], columns=["scenario", "source", "version", "description"]
    )
    return noted(frame.astype({"version": "Int64"}), [])
