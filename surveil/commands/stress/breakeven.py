"""Each class's first-loss default rate."""

from functools import cache
from typing import Unpack

import numpy as np
import pandas as pd

from surveil.analysis.stress.layers import exposed_layers
from surveil.analysis.surveillance.history import AsOf
from surveil.commands.shared.arguments import public
from surveil.commands.shared.inputs import choose_basis
from surveil.commands.shared.notes import assumed_notes, basis_note, noted
from surveil.commands.shared.scenarios import Assumptions, ScenarioInput, choose_scenario
from surveil.commands.shared.starts import choose_start
from surveil.core.errors import InputError
from surveil.core.phrases import phrase
from surveil.core.threshold import first_levels
from surveil.engine.projection.pay import pay_plan
from surveil.engine.projection.plan import check_forced_tests, plan
from surveil.store.connection import reading
from surveil.store.deals import load_deal
from surveil.store.location import Database
from surveil.terms.deal.rules import Basis
from surveil.waterfall.ledger import Ledger

_SCAN = [0.0, *np.geomspace(0.01, 100, 190)]
"""CDRs, each 5% above the last."""


@public
def breakeven(
    deal: str,
    *,
    scenario: ScenarioInput | None = None,
    to: Basis | None = None,
    as_of: AsOf = None,
    estimate: bool = False,
    db: Database = None,
    **assumptions: Unpack[Assumptions],
) -> pd.DataFrame:
    """Find the lowest constant default rate (CDR) at which each class loses any principal. Nothing is stored.

    Parameters
    ----------
    deal
        A name such as "STACR-2026-DNA1" or "2026-dna1", or an alias.
    scenario
        What gives everything but the default rate: a name, a file or a mapping. It must assume its speeds, not
        derive them from an economy. Default: 10 CPR, 25% severity and no lag.
    to
        Which calls end the deal: both, only the clean-up call (the default), or neither.
    as_of
        Start after this month's payment, such as "2026-09", or at "closing". Default: the latest reported.
    estimate
        Fill gaps in the reported months, and label the results as estimates.
    db
        The database's path or URL.
    **assumptions
        Changes to the scenario, other than `cdr`; see `Assumptions`.

    Returns
    -------
    DataFrame
        A row for each class below the top one.

        - `deal`, `tranche`: the class.
        - `cdr`: the break-even rate, in percent a year. Blank if no rate writes the class down.
        - `credit_events_pct`, `cumulative_loss_pct`: the pool's lifetime defaults and net loss at that rate, in
          percent of its cut-off balance.
        - `monotone`: False if some higher rate leaves the class whole again.
        - `estimated`: whether gaps in the reported months were filled.

    Examples
    --------
    The lower a class is in the stack, the fewer defaults it takes to reach it.

    >>> found = api.breakeven("2026-dna1", severity=35).set_index("tranche")
    >>> found.loc[["A-1", "M-1", "M-2"], ["cdr", "cumulative_loss_pct"]].round(2)
              cdr  cumulative_loss_pct
    tranche
    A-1      1.50                 3.46
    M-1      0.94                 2.25
    M-2      0.79                 1.90
    """
    if assumptions.get("cdr") is not None:
        raise InputError(phrase("breakeven finds the CDR; leave out {@cdr}"))
    with reading(db) as connection:
        stored = load_deal(connection, deal)
        base = choose_scenario(connection, scenario, assumptions)
        start = choose_start(connection, stored, db, as_of, estimate)
    terms, basis = stored.deal, choose_basis(to, base)
    check_forced_tests([terms], base)
    if not base.reads("cdr"):
        no_cdr = "the {model} model has no CDR to vary; use assumed speeds, or {@reverse()}"
        raise InputError(phrase(no_cdr, model=base.pool_model))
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
