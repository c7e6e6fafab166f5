"""A run's breaches, lock-outs and releases."""

import pandas as pd

from surveil.analysis.surveillance.episodes import Episode, episodes_of
from surveil.commands.shared.arguments import public
from surveil.commands.shared.notes import noted, run_notes
from surveil.core.phrases import Parameter, phrase
from surveil.store.connection import Connection, Database, reading
from surveil.store.results import read_ledger, read_payments, read_tests
from surveil.store.runs import Run, load_run


@public
def breaches(
    run: int | None = None, *, deal: str | None = None, lockouts: bool = False, db: Database = None
) -> pd.DataFrame:
    """Return each episode of a run: an unbroken series of payments on which a test was breached.

    Parameters
    ----------
    run
        The run's number. Default: the latest that has a ledger (and has `deal`, if that is given).
    deal
        Only this deal of the run, by name or alias.
    lockouts
        Add the episodes that are no breach: a test not yet met since closing, and releases of principal by the
        supplemental subordinate reduction amount (SSRA).
    db
        The database's path or URL.

    Returns
    -------
    DataFrame
        A row for each episode, in the order in which a deal's episodes begin.

        - `run`, `deal`, `test`: whose episode it is.
        - `status`: "breached" or, with `lockouts`, "not yet met" or "releasing".
        - `first_payment`, `last_payment`, `first_date`, `last_date`, `payments`: its ends, and its length.
        - `worst_headroom`: the least distance from the threshold, in points; negative on the wrong side.
        - `principal_diverted`: the dollars that the subordinate classes (for "a1_loss", A-1) would otherwise have
          been paid. Episodes that overlap each count them, so do not add the column up.
        - `principal_released`: the dollars that the SSRA paid out.
        - `cured`: whether the test passes on the next payment.
        - `forced`: whether the scenario forced the result on any of the payments.
        - `estimated`: whether gaps in the reported months were filled.

    Examples
    --------
    A wave of delinquencies that cure locks the notes out of principal for a while.

    >>> _ = api.replay("2026-dna1", scenario="delinquency-spike")
    >>> api.breaches().query("test == 'delinquency'")[["first_payment", "last_payment", "cured"]]
       first_payment  last_payment  cured
    0              5            20   True
    """
    with reading(db) as connection:
        found = load_run(connection, run, deal)
        frame = run_episodes(connection, found)
    breached = frame["status"] == "breached"
    remarks: list[str] = []
    if not lockouts and not breached.all():
        left_out = "Tests not yet met and SSRA releases are not breaches; {lockouts} lists them too."
        remarks.append(phrase(left_out, lockouts=Parameter("lockouts", True)))
    if not breached.any():
        remarks.append("No test was breached.")
    return noted(frame if lockouts else frame[breached], [*run_notes(found), *remarks])


def run_episodes(connection: Connection, run: Run) -> pd.DataFrame:
    """Return the episodes of every deal in a run, lock-outs and releases included."""
    episodes: list[Episode] = []
    for stored in run.deals:
        part = run.only(stored)
        a1 = stored.deal.principal.a1
        scheduled = [layer for layer in stored.deal.classes if a1 and layer.name == a1.tranche]
        a1_ledger = read_ledger(connection, part, tranches=scheduled[0].tranche_names if scheduled else [])
        episodes += episodes_of(read_tests(connection, part), read_payments(connection, part), a1_ledger)
    return pd.DataFrame(episodes, columns=Episode._fields)
