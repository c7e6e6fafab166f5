"""When the loans that are late at the start resolve, and the one note that tells a run's reader what became of them."""

from collections.abc import Sequence

import numpy as np

from surveil.collateral.delays import resolved_share
from surveil.collateral.pipeline import pipeline_events
from surveil.core.notes import Note
from surveil.core.phrases import phrase
from surveil.core.units import Floats, Ints, dollars
from surveil.engine.projection.alignment import from_month
from surveil.models.registry import model_named
from surveil.start import Start, longest_delay
from surveil.terms.scenario.scenario import Scenario


def late_delays(start: Start, scenario: Scenario) -> Floats:
    """Return the share of late loans resolved within 0, 1, ... months: the delay of the first month's defaults."""
    return np.asarray(resolved_share(scenario.lag_months, np.array([1]), longest_delay(start.deal))[0])


def late_loan_notes(
    starts: Sequence[Start], scenario: Scenario, was_given: bool = False, names_scenario: bool = False
) -> list[Note]:
    """Say once, for all a run's deals, how much is late at the start, what share of it defaults, and when.

    If nothing is late there is nothing to say, unless the share `was_given` by the user, to no effect. A model that
    carries the late loans itself has a note of its own.
    """
    if model_named(scenario.pool_model).carries_late_loans:
        return []
    unknown = [start.deal.name for start in starts if not (start.reports_distress or start.pipeline.total)]
    zero = "has no distressed balance to start from; it is taken as zero, so early losses may be too low."
    return [
        *(Note("late-loans-unknown", f"{name} {zero}", name) for name in unknown),
        *_fate_notes(starts, scenario, was_given, names_scenario),
    ]


def _fate_notes(
    starts: Sequence[Start], scenario: Scenario, was_given: bool, names_scenario: bool
) -> list[Note]:
    late = [start for start in starts if start.pipeline.total]
    if not late:
        idle = "No loan is known to be late at the start, so {@late_default} changes nothing."
        return [Note("late-loans-none", phrase(idle))] if was_given else []
    rule, total = scenario.already_delinquent, sum(start.pipeline.total for start in late)
    months, balances = map(np.concatenate, zip(*(_events(start, scenario) for start in late), strict=True))
    pace = f"evenly over {rule.cure_months} months" if rule.cure_months > 1 else "at once"
    if not balances.any():
        fate = f"is taken to default for being late. They cure {pace}, and can prepay or default like any other loan"
    else:
        fate = f"(${dollars(int(balances.sum())):,.0f}) defaults, {_when(months, balances)}"
        fate += f". The rest cures {pace}" if rule.default_pct < 100 else ""
    text = phrase(
        "{lead} ${total:,.0f} of loans late at the start{where}, {share:g}% {fate}. {@late_default} sets the share.",
        lead=f"In scenario {scenario.name}, of the" if names_scenario else "Of the",
        total=dollars(total),
        where=""
        if len(starts) == 1
        else f" in {late[0].deal.name if len(late) == 1 else f'{len(late)} deals'}",
        share=rule.default_pct,
        fate=fate,
    )
    return [Note("late-loans", text)]


def _events(start: Start, scenario: Scenario) -> tuple[Ints, Ints]:
    """Return the payment month, counted from January 1970, and the cents of each of the late loans' credit events."""
    scenario, _ = from_month(scenario, start.month, start.months_left)
    balances = pipeline_events(start.pipeline, scenario.already_delinquent, late_delays(start, scenario))
    resolves = np.flatnonzero(balances)
    return start.month + np.maximum(resolves + 1, start.first_months), balances[resolves]


def _when(months: Ints, balances: Ints) -> str:
    order = np.argsort(months)
    dates, resolved = months[order].astype("datetime64[M]"), balances[order].cumsum()
    if dates[0] == dates[-1]:
        return f"all as credit events on the payment of {dates[0]}"
    half = dates[np.searchsorted(resolved, resolved[-1] / 2)]
    return f"as credit events due from {dates[0]} to {dates[-1]}, half of them by {half}"
