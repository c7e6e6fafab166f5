"""Replays reported months and sets the result against the reported classes."""

from collections.abc import Sequence

import pandas as pd

from surveil.analysis.surveillance.history import AsOf, estimate_note, replay_history
from surveil.analysis.surveillance.tie_out import Comparison, comparisons
from surveil.commands.shared.inputs import choose_deals
from surveil.commands.shared.notes import note_settings, noted, run_notes
from surveil.core.errors import InputError
from surveil.core.notes import Note
from surveil.store.connection import reading, writing
from surveil.store.deals import find_name
from surveil.store.loads import last_load
from surveil.store.location import Database
from surveil.store.outcomes import save_outcome
from surveil.store.reports import list_months, load_reports, reported_deals
from surveil.store.runs import Run, create_run
from surveil.store.series import StoredSeries


def tie_out(
    deals: str | Sequence[str] | None = None,
    *,
    all_deals: bool = False,
    as_of: AsOf = None,
    estimate: bool = False,
    tolerance: float = 1.0,
    db: Database = None,
) -> pd.DataFrame:
    """Replay reported months, store them as a run, and compare each reported balance or factor.

    A row `ties` within `tolerance` dollars, or within the rounding of a reported factor, and otherwise
    `differs`. The run can be inspected like any other.
    """
    if not 0 <= tolerance < float("inf"):
        raise InputError("--tolerance takes dollars, zero or more")
    replayed, rows, notes = [], [], list[Note | str]()
    with reading(db) as connection:
        known_at, with_reports = last_load(connection), reported_deals(connection)
        for stored in choose_deals(connection, deals, all_deals):
            if all_deals and stored.deal.name not in with_reports:
                continue
            reports = load_reports(connection, stored.deal.name)
            history = replay_history(stored.deal, reports, StoredSeries(db), as_of, estimate, longest=True)
            if outcome := history.outcome:
                start = outcome.plan.start._replace(estimated=bool(history.estimates))
                replayed.append((stored, outcome._replace(plan=outcome.plan._replace(start=start))))
                rows += [
                    (*row, start.estimated) for row in comparisons(stored.deal, reports, outcome, tolerance)
                ]
                if history.estimates:
                    notes.append(estimate_note(stored.deal, history.estimates))
            elif not all_deals and history.base and reports.months:
                raise InputError(
                    f"{stored.deal.name} has a state for {history.base.month:%Y-%m}, and the months before it are "
                    "not complete; load them, or give --estimate"
                )
            elif not all_deals:
                raise InputError(
                    f"{stored.deal.name} has no reported month to replay; load some with `surveil load`"
                )
    if not replayed:
        raise InputError("no deal has a reported month to replay; load some with `surveil load`")
    notes.append("Where a month reports no index, its interest is on bill rates or loaded series.")
    settings = note_settings(notes) | {"known_at": known_at}
    with writing(db) as connection:
        run = create_run(connection, "reported", None, "maturity", settings=settings)
        for stored, outcome in replayed:
            save_outcome(connection, run, stored.id, outcome)
    frame = pd.DataFrame(rows, columns=[*Comparison._fields, "estimated"]).astype({"month": "datetime64[s]"})
    frame.insert(0, "run", run)
    off = int((frame["status"] == "differs").sum())
    verdict = (
        f"{len(frame) - off} of {len(frame)} reported class figures tie."
        if rows
        else "No class figure is reported."
    )
    heading, *rest = run_notes(
        Run(run, "reported", None, "maturity", None, settings, [deal for deal, _ in replayed])
    )
    return noted(frame, [f"{heading} {verdict}", *rest])


def reported(deal: str, *, versions: bool = False, db: Database = None) -> pd.DataFrame:
    """Return a deal's reported pool activity in dollars; with `versions`, also what was later restated."""
    with reading(db) as connection:
        name = find_name(connection, deal)[0]
        frame = list_months(connection, name)
    if not versions:
        frame = frame[frame["latest"]]
    return noted(frame, [f"{name} has no reported month."] if frame.empty else [])
