"""Reverse stress: the smallest fall in house prices that breaches each test and writes down each class."""

from functools import cache
from itertools import count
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
from surveil.core.notes import ECONOMY_PATH
from surveil.core.progress import Progress
from surveil.core.threshold import first_levels
from surveil.core.units import Bools
from surveil.economy.path import fall_of, with_fall
from surveil.engine.projection.pay import pay_plan
from surveil.engine.projection.plan import Plan, check_forced_tests, plan
from surveil.store.connection import reading
from surveil.store.deals import load_deal
from surveil.store.location import Database
from surveil.terms.deal.rules import TEST_NAMES, Basis
from surveil.waterfall.ledger import BREACHED, Ledger

_SCAN = [2.5 * step for step in range(33)]
"""Falls in percent."""
_TOLERANCE, _BISECTIONS = 0.05, 6
_FIGURES = ["fall_pct", "first_payment", "credit_events_pct", "cumulative_loss_pct"]


def reverse(
    deal: str,
    *,
    scenario: FilePath | None = None,
    to: Basis | None = None,
    as_of: AsOf = None,
    estimate: bool = False,
    db: Database = None,
    progress: Progress | None = None,
    **assumptions: Unpack[Assumptions],
) -> pd.DataFrame:
    """Return the smallest fall in house prices that breaches each test and that writes down each class.

    The scenario, by default `house-prices-20`, gives the fall's timing and all else; its depth is varied.
    `fall_pct` is 0 if it happens with no fall, and blank if it does not at 80%. `monotone` is false if some
    deeper fall is safe again.
    """
    with reading(db) as connection:
        stored = load_deal(connection, deal)
        base = choose_scenario(connection, scenario or "house-prices-20", assumptions)
        start = choose_start(connection, stored, db, as_of, estimate)
    terms, basis, economy = stored.deal, choose_basis(to, base), base.economy
    if economy is None or not fall_of(economy):
        raise InputError(f"house prices do not fall in {base.name}; use one such as severely-adverse")
    check_forced_tests([terms], base)
    tests: list[str] = [name for name in TEST_NAMES if name != "ssra" and getattr(terms.tests, name)]
    layers, trials = exposed_layers(start), count(1)

    def planned(fall: float) -> Plan:
        return plan(start, base.replace(economy=with_fall(economy, fall / 100)), basis)

    @cache
    def ledger_at(fall: float) -> Ledger:
        if progress:
            progress(next(trials), len(_SCAN) + _BISECTIONS * (len(tests) + len(layers)))
        return pay_plan(planned(fall))

    def hits(fall: float) -> dict[str, Bools]:
        ledger = ledger_at(fall)
        breached = {name: ledger.test_status[:, TEST_NAMES.index(name)] == BREACHED for name in tests}
        return breached | {
            name: np.asarray(ledger.writedown[:, at].any(axis=(1, 2))) for name, at in layers.items()
        }

    def happens(fall: float) -> dict[str, bool]:
        return {name: bool(payments.any()) for name, payments in hits(fall).items()}

    rows = []
    for name, (fall, monotone) in first_levels(happens, _SCAN, _TOLERANCE).items():
        figures = [np.nan] * len(_FIGURES)
        if fall is not None:
            last = ledger_at(fall).amounts[-1]
            totals = (
                last[key] / terms.cutoff_balance
                for key in ("cumulative_credit_events", "cumulative_net_loss")
            )
            figures = [fall, start.state.payments_made + 1 + int(hits(fall)[name].argmax()), *totals]
        rows.append((terms.name, "breach" if name in tests else "writedown", name, *figures, monotone))
    frame = pd.DataFrame(rows, columns=["deal", "event", "name", *_FIGURES, "monotone"])
    frame = frame.astype({"first_payment": "Int64"}).assign(estimated=start.estimated)
    assumed = plan(start, base.replace(description=""), basis).notes
    notes = [
        f"The smallest fall in house prices; its timing and all else as in {base.name}. {basis_note(basis)}",
        "Cumulative figures are percent of the cut-off balance.",
    ]
    if (frame["fall_pct"] == 0).any():
        notes.append("A fall of 0 means that it happens even if prices only stand still.")
    if frame["fall_pct"].isna().any():
        notes.append(f"A blank means that it does not happen at {_SCAN[-1]:g}%.")
    notes += [
        f"Before the fall is scaled: {note}" if note.kind == ECONOMY_PATH else str(note) for note in assumed
    ]
    return noted(frame, [*notes, *start.notes, *assumed_notes([stored])])
