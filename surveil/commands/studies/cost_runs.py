"""The tables of `cost` that read a stored run: the coupon over a deal's life, and the investor's expected return."""

import pandas as pd

from surveil.analysis.studies.transfer_cost import over_life
from surveil.commands.runs.price_results import price_table
from surveil.commands.shared.notes import noted, run_notes
from surveil.core.errors import InputError
from surveil.core.phrases import call, phrase
from surveil.store.connection import Database, reading
from surveil.store.results import read_ledger, read_risk
from surveil.store.runs import load_run


def coupon_table(run: int | None, deal: str | None, db: Database) -> pd.DataFrame:
    """Return the notes' average coupon and margin on each payment date of a replay, for one deal or for all."""
    parts, notes = [], []
    with reading(db) as connection:
        found = load_run(connection, run, deal)
        for stored in found.deals:
            ledger = read_ledger(connection, found.only(stored))
            part, note = over_life.average_coupons(stored.deal, ledger)
            parts.append(part)
            notes.append(note)
    heading, *others = run_notes(found)
    meaning = "The investor cost is the notes' margins over the pool that is left, a year."
    return noted(pd.concat(parts), [heading, *notes, meaning, *others])


def return_table(
    run: int | None,
    deal: str | None,
    db: Database,
    spread_bp: float,
    default_pct: float | None,
    recovery_pct: float | None,
) -> pd.DataFrame:
    """Return each class's spread after expected losses in a price run, beside that of the corporate bond given."""
    with reading(db) as connection:
        found = load_run(connection, run, deal, kinds=("price",))
        priced = price_table(connection, found)
        parameter_sets = read_risk(connection, found, "figures")["parameters"].nunique()
    if priced["expected_loss_bp"].isna().all():
        fault = "run {run} has no spreads; price it again with {@measure:both}"
        raise InputError(phrase(fault, run=found.id))
    assumed = []
    if default_pct is None:
        default_pct = over_life.SINGLE_B_DEFAULT_PCT
        assumed.append("default rate")
    if recovery_pct is None:
        recovery_pct = over_life.SINGLE_B_RECOVERY_PCT
        assumed.append("recovery")
    corporate_bp = over_life.corporate_expected_spread_bp(spread_bp, default_pct, recovery_pct)
    frame = over_life.expected_returns(priced, corporate_bp)

    notes = [
        f"The corporate bond: a spread of {spread_bp:g} bp, less {default_pct:g}% of defaults a year at "
        f"{recovery_pct:g}% recovery, leaves {corporate_bp:.0f} bp."
    ]
    if assumed:
        notes.append(f"Assumed, from Golding and Lucas's single-B bond: its {' and '.join(assumed)}.")
    method = (
        "A class with no {@prices} in the run earns its margin less its expected loss, at par. "
        "One with a price earns its option-adjusted spread over the index, plus its risk premium."
    )
    notes.append(phrase(method))
    if parameter_sets > 1:
        caution = (
            "Expected losses use the model's published parameters and yields its calibrated ones, so they can "
            "disagree; {again} gives both on one footing."
        )
        notes.append(phrase(caution, again=call("price", parameters="calibrated")))
    if frame["expected_spread_bp"].isna().any():
        notes.append("Left out: classes with no single margin, and those whose price no spread gives.")
    heading, *others = priced.attrs["notes"]
    return noted(frame.dropna(subset="expected_spread_bp"), [heading, *notes, *others])
