"""The rows of a stored run: ledger, payments, tests and events."""

from collections.abc import Sequence

import pandas as pd
from sqlalchemy import Connection

from surveil.analysis.pricing.class_totals import held_together
from surveil.commands.shared.inputs import listed
from surveil.commands.shared.notes import noted, run_notes
from surveil.core.errors import InputError, suggest
from surveil.engine.replay.events import MILESTONE_KINDS, MONTHLY_KINDS
from surveil.store.connection import reading
from surveil.store.deals import find_name
from surveil.store.location import Database
from surveil.store.results import read_events, read_ledger, read_payments, read_tests
from surveil.store.runs import Run, load_run
from surveil.terms.deal.rules import TEST_NAMES

_LEDGER_FIRST = ["run", "deal", "payment", "date", "tranche"]
_LEDGER_MONEY = ["opening", "interest", "principal", "writedown", "writeup", "closing"]


def ledger(
    run: int | None = None, *, deal: str | None = None, tranche: str | None = None, db: Database = None
) -> pd.DataFrame:
    """Return every class on every payment date, in dollars.

    closing = opening - principal - writedown + writeup. A-H's principal is net of its `notional_increase`.
    An exchangeable `tranche` gives the sum of its parts.
    """
    with reading(db) as connection:
        found, held = run_and_classes(connection, run, deal, tranche)
        frame = read_ledger(connection, found)
    if held:
        frame = pd.concat(
            [held_together(frame[frame["deal"] == name], *parts) for name, parts in held.items()]
        )
    first = _LEDGER_FIRST + _LEDGER_MONEY
    return noted(frame[first + [name for name in frame if name not in first]], run_notes(found))


def run_and_classes(
    connection: Connection, run: int | None, deal: str | None, tranche: str | None
) -> tuple[Run, dict[str, tuple[str, Sequence[str]]]]:
    """Find a run and, if a class is named or `deal` is a class's alias, its name and parts in each deal."""
    found = load_run(connection, run, deal)
    tranche = tranche or (find_name(connection, deal)[1] if deal else None)
    held: dict[str, tuple[str, Sequence[str]]] = {}
    for position, stored in enumerate(found.deals if tranche else (), 1):
        try:
            name = stored.deal.find_class(str(tranche))
            held[stored.deal.name] = name, stored.deal.offered.get(name, [name])
        except InputError:
            if not held and position == len(found.deals):
                raise
    return found._replace(deals=[s for s in found.deals if s.deal.name in held] or found.deals), held


def payments(run: int | None = None, *, deal: str | None = None, db: Database = None) -> pd.DataFrame:
    """Return the pool's flows and the contract's amounts on every payment date, in dollars."""
    with reading(db) as connection:
        found = load_run(connection, run, deal)
        return noted(read_payments(connection, found), run_notes(found))


def triggers(
    run: int | None = None, *, deal: str | None = None, test: str | None = None, db: Database = None
) -> pd.DataFrame:
    """Return every test on every payment date: percent, with headroom in points, positive on the safe side."""
    wanted = _known(listed(test), TEST_NAMES, "test")
    with reading(db) as connection:
        found = load_run(connection, run, deal)
        frame = read_tests(connection, found)
    return noted(frame[frame["test"].isin(wanted)], run_notes(found))


def events(
    run: int | None = None,
    *,
    deal: str | None = None,
    kind: str | Sequence[str] | None = None,
    milestones: bool = False,
    db: Database = None,
) -> pd.DataFrame:
    """Return what happened, in order. `milestones` leaves out the monthly defaults, losses and write-downs."""
    wanted = _known(listed(kind), MILESTONE_KINDS + (() if milestones else MONTHLY_KINDS), "kind of event")
    with reading(db) as connection:
        found = load_run(connection, run, deal)
        frame = read_events(connection, found)
    return noted(frame[frame["kind"].isin(wanted)], run_notes(found))


def _known(names: Sequence[str], known: Sequence[str], what: str) -> Sequence[str]:
    """Return the names, or all the known ones if none is given."""
    names = [name.lower().replace("-", "_") for name in names]
    for name in names:
        if name not in known:
            raise InputError(
                f"there is no {what} {name}.{suggest(name, known) or ' Use ' + ', '.join(known) + '.'}"
            )
    return names or known
