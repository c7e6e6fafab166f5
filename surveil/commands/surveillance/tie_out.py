"""Ties the replay of a deal's reported months out against its reported classes."""

from collections.abc import Sequence

import pandas as pd

from surveil.analysis.surveillance.distress import replay_doubts
from surveil.analysis.surveillance.fixings import remark_past_fixings
from surveil.analysis.surveillance.history import (
    AsOf,
    ReportedHistory,
    estimate_note,
    latest_payment,
    replay_history,
    today_of,
)
from surveil.analysis.surveillance.staleness import stale_month, stale_notes
from surveil.analysis.surveillance.tie_out import Comparison, comparisons, unchecked_figures, unchecked_notes
from surveil.commands.shared.arguments import public
from surveil.commands.shared.inputs import choose_deals
from surveil.commands.shared.notes import note_settings, noted, run_notes
from surveil.commands.shared.starts import LeftOut
from surveil.core.errors import InputError
from surveil.core.phrases import Phrase, phrase
from surveil.store.connection import Database, reading, writing
from surveil.store.loads import last_load
from surveil.store.outcomes import save_outcome
from surveil.store.reports import load_reports, reported_deals
from surveil.store.runs import Run, create_run
from surveil.store.series import StoredSeries
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.reported import Reports, month_of, payment_in

_LOAD_SOME = phrase("load some with {@load()}")


@public
def tie_out(
    deals: str | Sequence[str] | None = None,
    *,
    all_deals: bool = False,
    as_of: AsOf = None,
    estimate: bool = False,
    tolerance: float = 1.0,
    db: Database = None,
) -> pd.DataFrame:
    """Pay the reported pool activity through the waterfall, and check each reported class balance or factor.

    The replay never takes a reported class figure in place of its own, except those of the state that it begins
    from when earlier months are missing. It is stored as a run, which `ledger`, `triggers` and `explain` can
    then show. The usual causes of a difference are a term that is assumed and a tender offer that was not reported.

    Parameters
    ----------
    deals
        A name such as "STACR-2026-DNA1" or "2026-dna1", or an alias, or a list of them.
    all_deals
        Instead, every real deal that has months to replay.
    as_of
        Stop after this month's payment, such as "2026-09". Default: the latest reported.
    estimate
        Fill gaps in the reported months, and label the results as estimates.
    tolerance
        The dollars by which a balance may differ and still tie. A factor also ties to its last decimal place,
        counted as the sixth or the seventh.
    db
        The database's path or URL.

    Returns
    -------
    DataFrame
        A row for each class in each month that reports it.

        - `run`: the number of the stored run.
        - `deal`, `payment`, `month`, `tranche`: the class, and the payment's number and month.
        - `expected`, `reported`: its balance after that payment by the waterfall and by the report, in dollars.
        - `difference`: reported less expected, in dollars.
        - `expected_factor`, `reported_factor`: those balances as fractions of the original face.
        - `status`: "ties" or "differs".
        - `estimated`: whether gaps in the reported months were filled.

    Examples
    --------
    Two made-up months, with a slip in April's factor:

    >>> months = pd.DataFrame(
    ...     {
    ...         "month": ["2026-03", "2026-04"],
    ...         "scheduled_principal": [40e6, 20e6],
    ...         "prepaid_principal": [160e6, 80e6],
    ...         "M-1 factor": [0.9757281, 0.96],
    ...     }
    ... )
    >>> _ = api.load(months.assign(credit_event_balance=0, losses=0), deal="2026-dna1")
    >>> api.tie_out("2026-dna1")[["payment", "tranche", "expected_factor", "reported_factor", "status"]].round(4)
       payment tranche  expected_factor  reported_factor   status
    0        1     M-1           0.9757           0.9757     ties
    1        2     M-1           0.9636           0.9600  differs
    """
    if tolerance < 0:
        raise InputError(phrase("{@tolerance} takes dollars, zero or more"))
    if today_of(as_of):
        raise InputError(
            phrase("a tie-out checks only reported months; leave out {@as_of} to check them all")
        )
    replayed, outcomes, rows, notes = [], [], [], []
    left_out, stale, unchecked = LeftOut(), {}, 0
    series = StoredSeries(db)
    with reading(db) as connection:
        known_at, with_reports = last_load(connection), reported_deals(connection)
        for stored in choose_deals(connection, deals, all_deals):
            name = stored.deal.name
            if all_deals and name not in with_reports:
                continue
            reports = load_reports(connection, name)
            with left_out.on_fault(name):
                history = replay_history(stored.deal, reports, series, as_of, estimate, longest=True)
                if not history.outcome and not all_deals:
                    raise _nothing_to_replay(stored.deal, reports, history, as_of)
            if name not in left_out.causes and (outcome := history.outcome):
                paid = range(outcome.plan.start.state.payments_made + 1, outcome.state.payments_made + 1)
                remark_past_fixings(stored.deal, reports, series, paid)
                replayed.append(stored)
                outcomes.append(outcome)
                stale[name] = stale_month(stored.deal, reports, as_of)
                rows += [(*row, bool(history.estimates)) for row in comparisons(outcome, reports, tolerance)]
                unchecked += len(unchecked_figures(outcome, reports))
                if history.estimates:
                    notes.append(estimate_note(stored.deal, history.estimates))
                notes += [
                    *replay_doubts(outcome, history.stand_ins),
                    *history.notes,
                    *unchecked_notes(outcome, reports),
                ]
    left_out.refuse_if_all(replayed)
    if not replayed and with_reports and as_of is not None:
        too_early = "no deal has a reported month to replay by {month}; give a later {@as_of}"
        raise InputError(phrase(too_early, month=as_of))
    if not replayed:
        raise InputError(Phrase("no deal has a reported month to replay; ", _LOAD_SOME))
    settings = note_settings([*left_out.notes, *stale_notes(stale), *notes]) | {"known_at": known_at}
    with writing(db) as connection:
        run = create_run(connection, "reported", None, "maturity", settings=settings)
        for stored, outcome in zip(replayed, outcomes, strict=True):
            save_outcome(connection, run, stored.id, outcome)
    frame = pd.DataFrame(rows, columns=[*Comparison._fields, "estimated"]).astype({"month": "datetime64[s]"})
    frame.insert(0, "run", run)
    tied = (frame["status"] == "ties").sum()
    verdict = f"{tied} of {len(rows)} reported class figures tie." if rows else "No class figure is reported."
    if unchecked:
        verdict = f"{tied} of {len(rows)} reported class figures tie; {unchecked} more cannot be checked."
    heading, *rest = run_notes(Run(run, "reported", None, "maturity", None, settings, replayed))
    return noted(frame, [f"{heading} {verdict}", *rest])


def _nothing_to_replay(deal: Deal, reports: Reports, history: ReportedHistory, as_of: AsOf) -> InputError:
    """Say why a deal's replay has no month in it."""
    last, latest = history.state.payments_made, latest_payment(deal, reports)
    if history.base and any(payment_in(deal, row.month) <= last for row in reports.months):
        state = f"{deal.name} has a state for {history.base.month:%Y-%m}"
        gap = "{state}, and the months before it are not complete; load them, or give {@estimate}"
        return InputError(phrase(gap, state=state))
    if last < latest:
        begins = "the state that it begins from" if last else "closing"
        too_early = "{@as_of}: {month} stops {deal}'s replay at {begins}; give {first:%Y-%m} or a later month"
        first = month_of(deal, last + 1)
        return InputError(phrase(too_early, month=as_of, deal=deal.name, begins=begins, first=first))
    return InputError(Phrase(f"{deal.name} has no reported month to replay; ", _LOAD_SOME))
