"""The notes under a quote's table."""

from collections.abc import Mapping, Sequence

import pandas as pd

from surveil.analysis.stress.target_cdr import ABOVE, BELOW, JUMPS, Target
from surveil.analysis.surveillance.history import paid_by
from surveil.commands.pricing.quote_start import Trade
from surveil.commands.shared.notes import reinsurance_notes
from surveil.core.notes import Note
from surveil.core.phrases import Phrase, joined, phrase, with_and
from surveil.engine.projection.late_loans import late_loan_notes
from surveil.start import Start
from surveil.terms.scenario.curves import describe
from surveil.terms.scenario.scenario import Scenario


def basis_notes(frame: pd.DataFrame, trade: Trade, at_price: bool) -> list[str]:
    """Say what the bases in the table mean for this deal, and what a blank does."""
    deal, shown = trade.start.deal, set(frame["to"])
    calls, dates = deal.calls, trade.start.schedule.payment_date
    clean_up = f"the clean-up call at {calls.clean_up_pct:g}% of the pool" if calls.clean_up_pct else ""
    rights = [clean_up] if clean_up else []
    if calls.from_payment and calls.from_payment < deal.maturity_payment:
        if calls.from_payment <= paid_by(deal, trade.settle):
            rights = ["the next payment, since the time call is already open"]
        else:
            rights.insert(
                0, f"the time call of {dates[calls.from_payment - trade.start.state.payments_made - 1]}"
            )
    least = "yield" if at_price else "price"
    meanings = {
        "call": f"To call is to {' or, if sooner, '.join(rights)}.",
        "clean-up": f"To clean-up is to {clean_up or 'maturity, since there is no such call'}.",
        "maturity": "To maturity, no call is exercised.",
        "worst": f"To worst is the lowest {least} over maturity and every date on which the issuer may call.",
    }
    said = " ".join(meaning for basis, meaning in meanings.items() if basis in shown)
    notes = [said if rights else f"{deal.name} has no call, so every basis is to maturity."]
    if "solution" not in frame and frame[["dm_bp", "yield_pct"]].isna().any(axis=None):
        notes.append(
            "Where there is no margin or yield, no rate gives the price: the class pays too little, or all at once."
        )
    return [*notes, *reinsurance_notes([deal])]


def solution_notes(frame: pd.DataFrame, target: Target) -> list[str]:
    """Say what the CDR is, and explain the rows in which none gives the target."""
    figure = "margin" if target.column == "dm_bp" else "yield"
    meanings = {
        JUMPS: f"the {figure} passes the target in one step, as when a test fails or a call falls a month sooner; "
        "the figures are those just after it",
        ABOVE: f"no CDR up to 100 takes the {figure} down to the target",
        BELOW: f"the {figure} is below the target with no defaults, and at every CDR",
    }
    return [
        f"The CDR is the lowest constant one at which the {figure} reaches the target; a higher one may cross back.",
        *(f'"{word}": {meaning}.' for word, meaning in meanings.items() if word in set(frame["solution"])),
    ]


def index_notes(start: Start, scenarios: Sequence[Scenario], was_given: bool) -> list[str]:
    """Say which index the coupons and the margin rest on."""
    if not start.deal.is_funded:
        return []
    paths: dict[str, list[str]] = {}
    for scenario in scenarios:
        curve = scenario.index_pct
        path = f"stays at {start.index_pct:.2f}%" if curve is None else f"is {describe(curve)}%"
        path += " (one curve, month by month)" if isinstance(curve, tuple) else ""
        paths.setdefault(path, []).append(scenario.name)
    parts = [path if len(paths) == 1 else f"{path} in {with_and(names)}" for path, names in paths.items()]
    text = f"The index {'; it '.join(parts)}."
    if spread := start.schedule.index_spread[-1]:
        text += f" Once LIBOR has ended, the deal adds {100 * spread:.10g} points to it."
    if start.is_fixed and any(scenario.index_pct is not None for scenario in scenarios):
        text += f" The next coupon's is already fixed, at {start.index_pct:.2f}%."
    return [text if was_given else phrase("{text} {@index} gives a forward curve.", text=text)]


def scenario_notes(
    start: Start, scenarios: Sequence[Scenario], planned: Mapping[str, Sequence[Note]], late_given: bool
) -> list[str]:
    """Return the notes of each scenario's projection once, naming the scenarios unless all gave them."""
    having: dict[str, list[str]] = {}
    said = {note.text for note in start.notes}
    for scenario in scenarios:
        for note in (*planned[scenario.name], *late_loan_notes([start], scenario, late_given)):
            if note.text not in said:
                having.setdefault(note.text, []).append(scenario.name)
    # What holds for the same few scenarios makes one paragraph.
    paragraphs: dict[str, list[str]] = {}
    for text, names in having.items():
        if len(set(names)) < len(scenarios):
            paragraphs.setdefault(with_and(list(dict.fromkeys(names))), []).append(text)
    return [
        *(text for text, names in having.items() if len(set(names)) == len(scenarios)),
        *(Phrase(f"In {names}: ", joined(" ", texts)) for names, texts in paragraphs.items()),
    ]


def gone_note(trade: Trade, gone: Mapping[str, Sequence[str]], scenarios: int) -> str:
    """Name the classes that have no balance at settlement. `gone` has the scenarios in which each has none."""
    classes = [
        name if len(where) == scenarios else f"{name} (in {with_and(where)})" for name, where in gone.items()
    ]
    verb = "is" if len(classes) == 1 else "are"
    if paid_by(trade.start.deal, trade.settle) > trade.start.state.payments_made:
        verb += " projected to be"
    elif trade.start.estimated:
        verb += " estimated to be"
    return f"{with_and(classes)} of {trade.start.deal.name} {verb} repaid or written off by {trade.settle}"
