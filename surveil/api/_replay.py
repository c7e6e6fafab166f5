"""Replays deals under a scenario, and stores the run."""

from collections.abc import Sequence
from typing import Unpack

import pandas as pd

from surveil.api._inputs import Assumptions, FilePath, choose_basis, choose_deals, choose_scenario
from surveil.api._notes import noted, run_notes
from surveil.api._summary import class_rows
from surveil.pricing.book import book_of
from surveil.projection.plan import check_forced_tests, plan
from surveil.projection.start import at_closing
from surveil.replay.calendar import replay_plans
from surveil.store.connection import reading, writing
from surveil.store.location import Database
from surveil.store.outcomes import save_outcome
from surveil.store.runs import Run, create_run
from surveil.terms.errors import Progress, stage


def replay(
    deals: str | Sequence[str] | None = None,
    *,
    all_deals: bool = False,
    scenario: FilePath | None = None,
    to: str | None = None,
    db: Database = None,
    progress: Progress | None = None,
    **assumptions: Unpack[Assumptions],
) -> pd.DataFrame:
    """Replay deals month by month, store the run, and return how each class fared, as `summary` does.

    `assumptions` change the scenario. Given alone they change 10 CPR, 0 CDR, 25% severity and no lag;
    with neither, the scenario is `base`.
    """
    if not scenario and all(value is None for value in assumptions.values()):
        scenario = "base"
    with reading(db) as connection:
        chosen = choose_deals(connection, deals, all_deals)
        stress = choose_scenario(connection, scenario, assumptions)
    basis = choose_basis(to, stress)
    check_forced_tests([stored.deal for stored in chosen], stress)

    plans = []
    for stored in chosen:
        plans.append(plan(at_closing(stored.deal), stress, basis))
        stage(progress, 0, 15)(len(plans), len(chosen))
    outcomes = replay_plans(plans, stage(progress, 15, 70))
    rows = []
    with writing(db) as connection:
        run = Run(create_run(connection, "replay", stress, basis), "replay", stress, basis, None, {}, chosen)
        for done, (stored, outcome) in enumerate(zip(chosen, outcomes, strict=True), 1):
            save_outcome(connection, run.id, stored.id, outcome)
            rows += class_rows(run.id, stored.deal, book_of(outcome.plan, outcome.ledger))
            stage(progress, 70, 100)(done, len(chosen))
    return noted(pd.DataFrame(rows), run_notes(run))
