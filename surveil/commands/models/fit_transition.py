"""Refits the transition model to a user's own loan histories."""

import math
from collections.abc import Iterator
from typing import Any, Literal, Unpack

import pandas as pd

from surveil.commands.shared.arguments import public
from surveil.commands.shared.inputs import Reading, TableInputs, is_given, listed, read_options
from surveil.commands.shared.notes import noted
from surveil.commands.shared.scenario_files import scenario_file_text
from surveil.commands.shared.scenarios import ScenarioInput, find_scenario
from surveil.core.errors import InputError
from surveil.core.notes import Note
from surveil.core.phrases import phrase, with_and
from surveil.core.progress import Progress, stage
from surveil.core.shipped import scenario_files
from surveil.economy.history import coverage_notes, history_of
from surveil.models.transition.parameters import NAMES, as_record, shipped_values
from surveil.models.transition.refit.check import HeldOut, stressed_loss_pct
from surveil.models.transition.refit.priors import PRIORS
from surveil.models.transition.refit.run import Refit, refit
from surveil.models.transition.settings import settings_of
from surveil.readers.loans.moves import read_moves
from surveil.readers.raw.sources import sources_of
from surveil.store.connection import Database, reading as opened
from surveil.store.series import StoredSeries
from surveil.terms.scenario.scenario import Scenario

_STRESS = "2007-again"
_COLUMNS = ("parameter", "shipped", "refitted", "standard_error", "events", "from_files_pct", "status")


@public
def fit_transition(
    files: TableInputs,
    *,
    table: Literal["parameters", "held-out"] = "parameters",
    scenario: ScenarioInput | None = None,
    db: Database = None,
    progress: Progress | None = None,
    **reading: Unpack[Reading],
) -> pd.DataFrame:
    """Refit the transition model to the monthly histories of your own loans. Nothing is stored.

    The estimates are the most likely ones, given the loans' moves between buckets, payoffs and losses. The shipped
    values are priors, so a small file moves only what it can speak to. Loans count by their balances.

    Parameters
    ----------
    files
        The agencies' origination and monthly files, or DataFrames of them, as `tape` takes them.
    table
        The estimates, or how well a refit to each half of the loans predicts the other half.
    scenario
        What the estimates are added to: a name, a file or a mapping, of the transition model. Default: "transition".
    db
        The database's path or URL. Series loaded in it replace the shipped history.
    progress
        Called with (done, total) as the loans are read and fitted.
    **reading
        For an ambiguous tape; see `Reading`.

    Returns
    -------
    DataFrame
        Its attrs["scenario"] is `scenario` with the estimates, as a file's text. Its attrs["held_out"] has the rows
        of "held-out" as mappings, so that one call gives both tables.

        "parameters" has a row for each of the model's parameters:

        - `parameter`, `shipped`, `refitted`: its name in a scenario, and its two values.
        - `standard_error`: of the refitted value. It and the next two are blank for one that stays as shipped.
        - `events`: how many moves, payoffs or losses stand behind it.
        - `from_files_pct`: how far it rests on the files, and not on the shipped value.
        - `status`: "refitted"; "at its limit" of the range allowed; "no data"; "no stress", if it says how loans meet
          a crash or a recession and these met too little of one; or "fixed", if it is never refitted.

        "held-out" has a row for each `move`:

        - `events`: how many there were.
        - `actual_pct`: the percent of the balance that made the move in a month, or that was lost on liquidation.
        - `shipped_pct`, `refitted_pct`: what each set of parameters expects of the same months.

    Examples
    --------
    Made-up loans in Freddie Mac's layout, of which one in fifty pays off each month, and none is ever late.

    >>> terms = {"first_payment": "2015-01", "original_balance": 2e5, "rate_pct": 4, "original_term": 360}
    >>> credit = {"fico": 750, "ltv_pct": 80, "dti_pct": 35, "purpose": "purchase"}
    >>> tape = pd.DataFrame([{"loan_id": f"LOAN{loan}", **terms, **credit} for loan in range(500)])
    >>> rows = []
    >>> for loan in range(500):
    ...     for age, month in enumerate(pd.period_range("2015-01", "2016-12", freq="M").strftime("%Y%m"), 1):
    ...         if age == 2 + loan % 50:
    ...             rows.append([f"LOAN{loan}", month, 0, 0, age, 360 - age, "", "", "01", month, 4])
    ...             break
    ...         rows.append([f"LOAN{loan}", month, 200_100, 0, age, 360 - age, "", "", "", "", 4])
    >>> fitted = api.fit_transition([tape, pd.DataFrame(rows)]).set_index("parameter")
    >>> fitted.loc[["late_pct", "turnover_pct", "liquidation_pct", "cure_fall"], ["events", "status"]]
                     events     status
    parameter
    late_pct              0   refitted
    turnover_pct        230   refitted
    liquidation_pct    <NA>    no data
    cure_fall          <NA>  no stress
    """
    sources = sources_of(listed(files), "files")
    with opened(db) as connection:
        base = find_scenario(connection, scenario if is_given(scenario) else "transition")
        stress = find_scenario(connection, scenario_files()[_STRESS]).economy
    assert stress is not None
    if not base.reads("transition"):
        other = "{@scenario} {name} is not one of the transition model; give one with an economy, such as {stress}"
        raise InputError(phrase(other, name=base.name, stress=_STRESS))
    series = StoredSeries(db)
    history = history_of(series)
    months, reading_notes = read_moves(sources, read_options(reading), stage(progress, 0, 50))
    found = refit(months, series, stage(progress, 50, 100))
    values = {name: float(f"{each.value:.5g}") for name, each in found.estimates.items()}

    before, after = (
        stressed_loss_pct(months, stress, history, as_record(shipped_values() | own)) for own in ({}, values)
    )
    notes: list[Note | str] = [
        "The transition model, refitted with its shipped parameters as priors.",
        _verdict(found.held_out),
        f"Had {_STRESS} begun as these loans were made, they would lose {after:.2f}% with the refit, and "
        f"{before:.2f}% with the shipped parameters.",
        *_held_notes(found, base),
        *reading_notes,
        *coverage_notes(history, int(months.first_payment.min()) - 1, int(months.rows.month.max())),
        *history.notes,
    ]
    moves = [move._asdict() for move in found.held_out.moves]
    frame = pd.DataFrame(moves)
    if table == "parameters":
        frame = pd.DataFrame(_rows(found, values), columns=_COLUMNS).astype({"events": "Int64"})
    frame.attrs["held_out"], frame.attrs["scenario"] = moves, _scenario_text(base, values)
    return noted(frame, notes)


def _rows(found: Refit, values: dict[str, float]) -> Iterator[tuple[Any, ...]]:
    for name in NAMES:
        shipped = shipped_values()[name]
        if each := found.estimates.get(name):
            status = "at its limit" if each.is_bounded else "refitted"
            yield name, shipped, values[name], each.standard_error, each.events, 100 * each.from_files, status
        else:
            status = "no stress" if name in found.unstressed else "no data" if name in PRIORS else "fixed"
            yield name, shipped, shipped, math.nan, None, math.nan, status


def _verdict(check: HeldOut) -> str:
    """Say whether the refit predicts better, by two standard errors."""
    word = "no better, beyond chance," if check.gain > -2 * check.gain_error else "WORSE"
    advice = "So these files give no reason to prefer it."
    if check.gain > 2 * check.gain_error:
        word, advice = "better", "Those loans met the same economy, so this is no test of another."
    return (
        f"On loans left out, the refit does {word} than the shipped parameters: the log likelihood changes by "
        f"{check.gain:+z,.1f}, with a standard error of {check.gain_error:,.1f}. {advice}"
    )


def _held_notes(found: Refit, base: Scenario) -> Iterator[str]:
    if found.unstressed:
        yield f"These loans show too little of a crash or a recession to refit {with_and(found.unstressed)}."
    settings = settings_of(base)
    if settings.coefficients and (own := settings.coefficients.model_dump(exclude_none=True)):
        yield f"{base.name}'s own coefficients are dropped, and are no priors: {with_and(list(own))}."


def _scenario_text(base: Scenario, values: dict[str, float]) -> str:
    settings = settings_of(base).replace(coefficients=values)
    return scenario_file_text(base.replace(transition=settings), "refitted")
