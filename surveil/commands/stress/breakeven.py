"""Each class's first-loss default rate."""

from functools import cache
from typing import Unpack

import numpy as np
import pandas as pd

from surveil.analysis.stress.layers import exposed_layers
from surveil.analysis.surveillance.history import AsOf
from surveil.commands.shared.inputs import FilePath, choose_basis
from surveil.commands.shared.notes import assumed_notes, basis_note, noted
from surveil.commands.shared.scenarios import Assumptions, choose_scenario
from surveil.commands.shared.starts import choose_start
from surveil.core.errors import InputError
from surveil.core.threshold import first_levels
from surveil.engine.projection.pay import pay_plan
from surveil.engine.projection.plan import check_forced_tests, plan
from surveil.store.connection import reading
from surveil.store.deals import load_deal
from surveil.store.location import Database
from surveil.waterfall.ledger import Ledger

_SCAN = [0.0, *np.geomspace(0.01, 100, 190)]
"""CDRs, each 5% above the last."""


def breakeven(
    deal: str,
    *,
    scenario: FilePath | None = None,
    to: str | None = None,
    as_of: AsOf = None,
    estimate: bool = False,
    db: Database = None,
    **assumptions: Unpack[Assumptions],
) -> pd.DataFrame:
    """Return the lowest constant CDR that writes down each class, and the pool's lifetime loss at that CDR.

    The scenario and `assumptions` give everything but the default rate. `monotone` is false if some higher
    CDR leaves the class whole again; `cdr` is blank if none writes it down.
    """
    if assumptions.get("cdr") is not None:
        raise InputError("breakeven finds the CDR; leave out --cdr")
    with reading(db) as connection:
        stored = load_deal(connection, deal)
        base = choose_scenario(connection, scenario, assumptions)
        start = choose_start(connection, stored, db, as_of, estimate)
    terms, basis = stored.deal, choose_basis(to, base)
    check_forced_tests([terms], base)
    if base.pool_model != "assumed":
        raise InputError(
            f"the {base.pool_model} model has no CDR to vary; use assumed speeds, or `surveil reverse`"
        )
    layers = exposed_layers(start)

    @cache
    def ledger_at(cdr: float) -> Ledger:
        return pay_plan(plan(start, base.replace(cdr=cdr, cumulative_default=None), basis))

    def written_down(cdr: float) -> dict[str, bool]:
        return {name: bool(ledger_at(cdr).writedown[:, layers[name]].any()) for name in layers}

    rows = []
    for name, found in first_levels(written_down, _SCAN, tolerance=1e-5).items():
        cdr = credit_events = loss = np.nan
        if found.level is not None:
            last = ledger_at(found.level).amounts[-1]
            cdr = found.level
            credit_events = last["cumulative_credit_events"] / terms.cutoff_balance
            loss = last["cumulative_net_loss"] / terms.cutoff_balance
        rows.append((terms.name, name, cdr, credit_events, loss, found.monotone))
    frame = pd.DataFrame(
        rows, columns=["deal", "tranche", "cdr", "credit_events_pct", "cumulative_loss_pct", "monotone"]
    )
    frame["estimated"] = start.estimated
    heading = (
        f"First-loss CDR; all else as in scenario {base.name.replace(', cdr 0,', ',')}. {basis_note(basis)}"
    )
    notes = [heading, "Cumulative figures are percent of the cut-off balance."]
    if frame["cdr"].isna().any():
        notes.append("A blank means that no CDR writes the class down.")
    return noted(frame, [*notes, *start.notes, *plan(start, base, basis).notes, *assumed_notes([stored])])
