"""How much stress a deal can take: break-even default rates, and reverse stress on house prices."""

from typing import Unpack

import pandas as pd

from surveil.analysis.stress.searches import FALLS_PCT, falling_states, first_loss_cdrs, smallest_falls
from surveil.analysis.surveillance.history import AsOf
from surveil.commands.shared.arguments import public
from surveil.commands.shared.inputs import choose_basis
from surveil.commands.shared.notes import assumed_notes, basis_note, noted
from surveil.commands.shared.scenarios import Assumptions, ScenarioInput, choose_scenario
from surveil.commands.shared.starts import choose_start, start_notes
from surveil.core.errors import InputError
from surveil.core.notes import ECONOMY_PATH, STATE_SHOCKS, UNTESTED_FALL
from surveil.core.phrases import phrase, with_and
from surveil.core.progress import Progress
from surveil.economy.untested import UNTESTED_FALL_PCT, untested_fall_note
from surveil.engine.projection.late_loans import late_loan_notes
from surveil.engine.projection.plan import check_forced_tests, plan
from surveil.start import Start
from surveil.store.connection import Database, reading
from surveil.store.deals import StoredDeal, load_deal
from surveil.terms.deal.rules import Basis
from surveil.terms.scenario.scenario import Scenario
from surveil.terms.us_states import STATE_NAMES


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
        derive them from an economy. Default: 10 CPR, 25% severity, no lag, and no default for being late already.
    to
        Which calls end the deal: both, only the clean-up call (the default), or neither.
    as_of
        Start after this month's payment, such as "2026-09", at "closing", or "today", which rolls a deal through
        the months that it has not reported, as an estimate. Default: the latest reported.
    estimate
        Fill gaps in the reported months, or roll to an `as_of` month past them, and label the results as estimates.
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
        - `estimated`: whether the start rests on months that were filled in or modelled.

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
    stored, base, start = _load(deal, scenario, assumptions, as_of, estimate, db)
    basis = choose_basis(to, base)
    frame = first_loss_cdrs(start, base, basis).assign(estimated=start.estimated)
    notes = [f"First-loss CDR; all else as in scenario {base.name}. {basis_note(basis)}", _units_note(start)]
    notes.append("A class's first loss is its first cent of write-down.")
    if frame["cdr"].isna().any():
        notes.append("A blank means that no CDR writes the class down.")
    late = late_loan_notes([start], base, was_given=assumptions.get("late_default") is not None)
    # The search replaces the scenario's defaults, so what it would say of them does not apply.
    planned = plan(start, base.replace(cdr=0, cumulative_default=None), basis)
    return noted(
        frame,
        [*notes, *start_notes([start], as_of), *late, *planned.notes, *assumed_notes([stored])],
    )


@public
def reverse(
    deal: str,
    *,
    scenario: ScenarioInput | None = None,
    to: Basis | None = None,
    as_of: AsOf = None,
    estimate: bool = False,
    db: Database = None,
    progress: Progress | None = None,
    **assumptions: Unpack[Assumptions],
) -> pd.DataFrame:
    """Find the smallest fall in house prices that breaches each test, and that writes down each class.

    Falls from 0 to 80% are tried, and each answer is within 0.05 of a point. Nothing is stored.

    Parameters
    ----------
    deal
        A name such as "STACR-2026-DNA1" or "2026-dna1", or an alias.
    scenario
        What gives the fall's timing and everything but its depth: a name, a file, a mapping, or a Federal Reserve
        table. House prices must fall in it. If only some states' do, their shocks are what is deepened, and
        `fall_pct` is the deepest. Default: "house-prices-20".
    to
        Which calls end the deal: both, only the clean-up call (the default), or neither.
    as_of
        Start after this month's payment, such as "2026-09", at "closing", or "today", which rolls a deal through
        the months that it has not reported, as an estimate. Default: the latest reported.
    estimate
        Fill gaps in the reported months, or roll to an `as_of` month past them, and label the results as estimates.
    db
        The database's path or URL.
    progress
        Called with (done, total) as the search advances.
    **assumptions
        Changes to the scenario, such as `model`; see `Assumptions`.

    Returns
    -------
    DataFrame
        A row for each test, then for each class below the top one.

        - `deal`: its name.
        - `event`, `name`: "breach" and the test, or "writedown" and the class.
        - `fall_pct`: the fall from the start to the trough, in percent. It is 0 if the event happens even when
          prices stand still, and blank if it does not happen at 80%.
        - `first_payment`: the number of the payment on which it first happens, at that fall.
        - `credit_events_pct`, `cumulative_loss_pct`: the pool's lifetime defaults and net loss at that fall, in
          percent of its cut-off balance.
        - `monotone`: False if some deeper fall is safe again.
        - `estimated`: whether the start rests on months that were filled in or modelled.

    Examples
    --------
    The lower a class is in the stack, the smaller the fall that reaches it.

    >>> falls = api.reverse("2026-dna1").set_index("name")["fall_pct"]
    >>> falls[["B-1H", "M-2", "M-1"]].is_monotonic_increasing
    True
    """
    stored, base, start = _load(deal, scenario, assumptions, as_of, estimate, db, default="house-prices-20")
    basis = choose_basis(to, base)
    frame = smallest_falls(start, base, basis, progress).assign(estimated=start.estimated)
    states = with_and([STATE_NAMES[code] for code in falling_states(start, base)] or [""])
    where = f" in {states}, against the national path" if states else ""
    heading = f"The smallest fall in house prices{where}; its timing and all else as in {base.name}."
    notes = [f"{heading} {basis_note(basis)}"]
    # A blank stands for a fall deeper than any that was tried.
    if beyond := frame.loc[~(frame["fall_pct"] < UNTESTED_FALL_PCT), "name"].tolist():
        notes.append(
            str(
                untested_fall_note(
                    f"It takes a fall of {UNTESTED_FALL_PCT}% or more to reach {with_and(beyond)}."
                )
            )
        )
    notes.append(_units_note(start))
    notes.append("Any breach counts, even a dip of one payment, and so does a cent of write-down.")
    if (frame["fall_pct"] == 0).any():
        notes.append("A fall of 0 means that it happens even if prices only stand still.")
    if frame["fall_pct"].isna().any():
        notes.append(f"A blank means that it does not happen at {FALLS_PCT[-1]:g}%.")
    # The scenario's description, and a warning on its own fall, would state a depth that the search has changed.
    for note in plan(start, base.replace(description=""), basis).notes:
        if note.kind != UNTESTED_FALL:
            is_scaled = note.kind in (STATE_SHOCKS, ECONOMY_PATH)
            notes.append(f"Before the fall is scaled: {note}" if is_scaled else str(note))
    late = late_loan_notes([start], base, was_given=assumptions.get("late_default") is not None)
    return noted(frame, [*notes, *start_notes([start], as_of), *late, *assumed_notes([stored])])


def _units_note(start: Start) -> str:
    """A state may give the loss to date without the credit events that caused it."""
    totals, units = start.state.totals[0], "Cumulative figures are percent of the cut-off balance."
    if totals["cumulative_credit_events"] < totals["cumulative_net_loss"]:
        return f"{units} The loss is since closing, but credit events leave out the past ones that are not reported."
    return units


def _load(
    deal: str,
    scenario: ScenarioInput | None,
    assumptions: Assumptions,
    as_of: AsOf,
    estimate: bool,
    db: Database,
    default: str | None = None,
) -> tuple[StoredDeal, Scenario, Start]:
    """Read what a search stands on. `default` names the scenario to take if none is given."""
    with reading(db) as connection:
        stored = load_deal(connection, deal)
        base = choose_scenario(connection, scenario, assumptions, default, varied="cdr")
        start = choose_start(connection, stored, db, as_of, estimate)
    check_forced_tests([stored.deal], base)
    return stored, base, start
