"""The economy as it could be estimated before a given month, from the files that ship with the package."""

import json
from functools import cache
from typing import Any

import numpy as np

from surveil.core.dates import year_of
from surveil.core.errors import InputError
from surveil.core.notes import Note
from surveil.core.phrases import Phrase, call
from surveil.core.shipped import DB
from surveil.core.units import Bools, Floats
from surveil.economy.affine.observed import FIRST_MONTH, STAND_INS, observe
from surveil.economy.history import month_name
from surveil.economy.series import SeriesSet
from surveil.terms.scenario.affine import HOUSE_GROWTH, VARIABLES, AffineEconomy, StartingState

COEFFICIENTS, STATES = DB / "economy" / "coefficients.json", DB / "economy" / "states.json"
COLUMNS = (*VARIABLES, "mortgage_rate")
"""Of a shipped state, in percent."""

_SOURCES = ("GS1", "GS10", "BAA10Y", "BAA10Y", "JTSLDR", "CSUSHPINSA", "A229RC0", "MORTGAGE30US")
"""The FRED series that gives each of `COLUMNS`."""


def economy_at(month: int, series: SeriesSet) -> tuple[AffineEconomy, list[Note]]:
    """Return the economy for a projection whose first month is `month`, and notes on where it comes from.

    As in section 4.1, the coefficients are those estimated to December of the year before, or else the latest.
    The state is that of the month before, or else the latest with Treasury yields. `series` supplies what the
    shipped states lack.
    """
    if month <= FIRST_MONTH:
        raise InputError(
            f"the simulated economy has no state before {month_name(FIRST_MONTH)}, so nothing can start "
            f"in {month_name(month)}"
        )
    years = _coefficients()
    wanted = year_of(month) - 1
    economy = years.get(wanted, years[max(years)])
    states, from_fhfa = _states(month - 1, series)
    row = int(np.flatnonzero(~np.isnan(states[:, :2]).any(axis=1))[-1])
    state = _completed(states[: row + 1], economy)
    named = month_name(FIRST_MONTH + row)
    start = StartingState.of(state[:-1], month=named, mortgage_rate_pct=round(100 * state[-1], 8))

    sample = economy.sample
    notes = [
        Note("economy", f"Economy: estimated on {sample.first} to {sample.last}, starting from {named}.")
    ]
    if wanted < min(years):
        text = f"No shipped estimate ends before {min(years)}-12, so this one has the benefit of hindsight."
        notes.append(Note("hindsight", text))
    notes += [Note(f"estimate-stand-in-{n}", text) for n, text in enumerate(sample.stand_ins)]
    if from_fhfa[row]:
        notes.append(Note("state-stand-in", f"In the starting state, {STAND_INS[HOUSE_GROWTH]}."))
    unknown = np.flatnonzero(np.isnan(states[row]))
    if len(unknown):
        names = ", ".join(COLUMNS[column].replace("_", " ") for column in unknown)
        fetch = call("fetch", list(dict.fromkeys(_SOURCES[column] for column in unknown)))
        text = Phrase(f"The model's forecast stands in for {names} in {named}; try ", fetch, ".")
        notes.append(Note("state-forecast", text))
    if FIRST_MONTH + row < month - 1:
        stale = f"Treasury yields end in {named}, so that state stands in for {month_name(month - 1)}; "
        fetch = call("fetch", list(dict.fromkeys(_SOURCES)))
        notes.append(Note("state-stale", Phrase(stale, fetch, " brings it up to date.")))
    return economy.replace(start=start), notes


@cache
def _coefficients() -> dict[int, AffineEconomy]:
    """Return the shipped estimates by the last year of their samples."""
    economies = {}
    for year, document in json.loads(COEFFICIENTS.read_text(encoding="utf-8")).items():
        # Until `economy_at` gives it a state, each starts from its means.
        start = document["means"] | {"month": document["sample"]["last"], "mortgage_rate_pct": 0}
        economies[int(year)] = AffineEconomy.model_validate(document | {"start": start})
    return economies


@cache
def _state_file() -> Any:
    return json.loads(STATES.read_text(encoding="utf-8"))


def _states(last: int, series: SeriesSet) -> tuple[Floats, Bools]:
    """Return `COLUMNS` for each month to `last`, NaN where unknown, and where house growth is FHFA's."""
    file = _state_file()
    months = np.arange(FIRST_MONTH, last + 1).astype("datetime64[M]").astype(str)
    shipped = np.array(list(file["states"].values())[: len(months)], np.float64) / 100
    states = np.pad(shipped, ((0, len(months) - len(shipped)), (0, 0)), constant_values=np.nan)
    from_fhfa = np.isin(months, file["from_fhfa"])
    if np.isnan(states[-1]).any():
        observed, unknown = observe(series, last), np.isnan(states)
        states = np.where(unknown, np.column_stack([observed.variables, observed.mortgage_rate]), states)
        from_fhfa |= unknown[:, HOUSE_GROWTH] & observed.stood_in[:, HOUSE_GROWTH]
    return states, from_fhfa


def _completed(states: Floats, economy: AffineEconomy) -> Floats:
    """Return the last row, with what is unknown forecast month by month from the last full one.

    The variables follow equation 1 without shocks, and the mortgage rate, the last column, follows equation 25.
    """
    means, companion = economy.means.vector(), np.array(economy.companion)
    full = np.flatnonzero(~np.isnan(states).any(axis=1))[-1]
    state: Floats = states[full]
    for known in states[full + 1 :]:
        variables = np.where(np.isnan(known[:-1]), means + companion @ (state[:-1] - means), known[:-1])
        moved = state[-1] + economy.mortgage_slope * (variables[:2].sum() - state[:2].sum())
        state = np.append(variables, moved if np.isnan(known[-1]) else known[-1])
    return state
