"""Calibrates each deal of a price run to the market before its start."""

from typing import NamedTuple

from surveil.analysis.pricing.market.calibration import calibrate
from surveil.analysis.pricing.market.quotes import place_of, setting_of, shipped_quotes, start_day, traded_as
from surveil.analysis.pricing.monte_carlo import Charges, Footing, footings
from surveil.core.errors import InputError
from surveil.core.notes import Note
from surveil.models.registry import model_named
from surveil.start import Start
from surveil.terms.deal.rules import Basis
from surveil.terms.scenario.pricing import Premia, Pricing
from surveil.terms.scenario.scenario import Scenario

_STALE_DAYS = 183


class MarketTerms(NamedTuple):
    """What one deal is priced with."""

    premia: Premia
    liquidity_bp: Charges
    notes: list[Note]


def check_calibration(calibration: str, scenario: Scenario, pricing: Pricing, basis: Basis) -> None:
    """Refuse settings other than those under which the earlier deals were priced."""
    if calibration != "market":
        raise InputError(f"--calibration takes market, not {calibration}")
    if not model_named(scenario.pool_model).calibrates_to_market:
        raise InputError(f"--calibration belongs to the household model, not the {scenario.pool_model} model")
    clashes = {
        "--premia": pricing.premia != Premia(),
        "--economy": pricing.economy is not None,
        "--measure physical": pricing.measure == "physical",
        "--parameters calibrated": footings(scenario, pricing)[0] == Footing("risk-neutral", "calibrated"),
        f"--to {basis}": basis != "clean-up",
    }
    if given := [flag for flag, clash in clashes.items() if clash]:
        raise InputError(
            "--calibration market fits risk-neutral spreads to the clean-up call, with the published parameters "
            f"and the shipped economy; leave out {' and '.join(given)}"
        )


def market_terms(start: Start) -> MarketTerms:
    """Fit to the library's deals that closed before the start, and say what they were."""
    setting = setting_of(start)
    fit = calibrate(shipped_quotes(), setting)
    first, last = fit.quotes[0].setting.day, fit.quotes[-1].setting.day
    notes = [
        Note(
            "market-fit",
            f"Calibrated to the market before {setting.day}: the margins at issue of {len(fit.quotes)} "
            f"STACR classes, closed {first} to {last}. Factors on the prices "
            f"of risk: {', '.join(f'{name} {scale:g}' for name, scale in fit.premia)}.",
        ),
        Note(
            "market-weight",
            f"The fit gives the model's spread a weight of {fit.model_weight:.2f}; the rest of the level is carried "
            "forward from those margins, in the liquidity spread. Standard errors leave out the fit's.",
        ),
    ]
    if (setting.day - last).days > _STALE_DAYS:
        notes.append(
            Note(
                "market-stale",
                f"The latest margin is {(setting.day - last).days} days old, so the level may be stale.",
            )
        )
    if start.state.payments_made:
        notes.append(
            Note(
                "market-seasoned",
                "A seasoned class takes the liquidity spread of new issues at its current place in the stack.",
            )
        )

    def liquidity_bp(spreads: dict[str, float], least: dict[str, float]) -> dict[str, float]:
        return {
            name: fit.liquidity_bp(setting, place_of(start, whole), spreads[whole], least[whole])
            for name, whole in traded_as(start.deal).items()
            if name in spreads
        }

    return MarketTerms(fit.premia, liquidity_bp, notes)


def calibrate_starts(starts: list[Start], all_deals: bool) -> dict[str, MarketTerms]:
    """Return each deal's terms by name. With `all_deals`, one that no deal precedes is left out, not refused."""
    first = shipped_quotes()[0].setting.day
    kept = [start for start in starts if not all_deals or start_day(start) > first]
    return {start.deal.name: market_terms(start) for start in kept or starts}
