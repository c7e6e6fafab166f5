"""The random economies that one deal is priced on, and what they assume."""

import numpy as np

from surveil.core.dates import month_number
from surveil.core.notes import Note
from surveil.core.units import Floats
from surveil.economy.cycles import Cycles, cycles_around, states_rates, states_unemployment
from surveil.economy.history import coverage_notes, history_of
from surveil.economy.path import EconomyPath, last_point, scenario_path
from surveil.economy.treasury import TEN_YEARS, from_index, treasury_curve
from surveil.models.along_economy import LOOK_BACK, months_back
from surveil.models.interface import Request
from surveil.models.transition.settings import settings_of
from surveil.terms.scenario.economy import Economy
from surveil.terms.scenario.pricing import USUAL_HOUSE_PREMIUM_PCT
from surveil.terms.scenario.uncertainty import Uncertainty


def cycles_of(request: Request) -> tuple[Cycles, list[Note]]:
    """Return the economies from the request's origin, or else its start, under its measure."""
    start, stated = request.start, request.scenario.economy or Economy()
    history, uncertainty = (
        history_of(start.series),
        settings_of(request.scenario).uncertainty or Uncertainty(),
    )
    month, back = start.month - request.lag, max(months_back(start.borrowers) - request.lag, LOOK_BACK)
    path = scenario_path(stated, history, month, back, start.months_left + request.lag)
    forwards, curve_notes = _forwards(request)
    cycles = cycles_around(path, stated, forwards, uncertainty)
    if request.measure == "risk-neutral":
        given = request.pricing.house_premium_pct
        cycles = cycles._replace(premium=(USUAL_HOUSE_PREMIUM_PCT if given is None else given) / 100)
    return cycles, [
        _central_note(stated, uncertainty, own_index=request.scenario.index_pct is not None),
        *curve_notes,
        *_implied_rate_notes(request, stated, cycles.central),
        *coverage_notes(history, path.first_month, month - 1),
        *history.notes,
    ]


def first_index(request: Request) -> float | None:
    """Return the next coupon's index as a fraction, where the start knows it better than the forward curve does."""
    start = request.start
    is_known = start.is_fixed or request.scenario.index_pct is None
    return start.index_pct / 100 if is_known and start.deal.index.name != "none" else None


def _forwards(request: Request) -> tuple[Floats, list[Note]]:
    """Return the short rate's forward curve by month of collections: the scenario's index, or else the Treasury's."""
    start = request.origin or request.start
    if request.scenario.index_pct is not None:
        return from_index(request.central_index), []
    month = month_number(start.day)
    curve, notes = treasury_curve(start.series, month - 1)
    # A new deal's collections begin a month or two before it closes.
    early = max(month - start.month, 0)
    return np.pad(curve.forwards(start.months_left + TEN_YEARS), (early, 0), mode="edge"), notes


def _implied_rate_notes(request: Request, stated: Economy, central: EconomyPath) -> list[Note]:
    """Say what a scenario's own index does to the mortgage rate, which a replay would leave as it is."""
    if request.scenario.index_pct is None or states_rates(stated):
        return []
    before, after = central.mortgage_rate[central.now : central.now + 2]
    text = (
        f"The index given is taken as the whole curve, so the mortgage rate moves at once from {before:.2%} to "
        f"{after:.2%}. A scenario's own mortgage rate would be kept."
    )
    return [Note("implied-mortgage-rate", text)]


def _central_note(stated: Economy, uncertainty: Uncertainty, own_index: bool) -> Note:
    growth = f"grow {stated.growth_after_pct:g}% a year"
    if last := last_point(stated.house_prices_pct):
        growth = f"follow the scenario to month {last} and then {growth}"
    normal = f"heads for {uncertainty.normal_unemployment_pct:g}%"
    jobs = "follows the scenario" if states_unemployment(stated) else normal
    curve = "the scenario's index" if own_index else "the Treasury curve at the start"
    rates = f"The index, the discount rate and the mortgage rate follow {curve}."
    if states_rates(stated):
        rates = f"The index and the discount rate follow {curve}, and the mortgage rate the scenario."
    own = "" if uncertainty == Uncertainty() else " The spread of the paths is the scenario's own."
    return Note(
        "central-path", f"On the central path, house prices {growth}, and unemployment {jobs}. {rates}{own}"
    )
