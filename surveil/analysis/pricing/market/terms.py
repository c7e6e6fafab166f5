"""The prices of risk and liquidity spreads that the market before a deal's start sets for it."""

from typing import NamedTuple

from surveil.analysis.pricing.market.calibration import calibrate
from surveil.analysis.pricing.market.quotes import place_of, setting_of, shipped_quotes, traded_as
from surveil.analysis.pricing.monte_carlo import Charges
from surveil.core.notes import Note
from surveil.start import Start
from surveil.terms.scenario.pricing import Premia

_STALE_DAYS = 183
_SEASONED = "A seasoned class takes the liquidity spread of new issues at its current place in the stack."


class MarketTerms(NamedTuple):
    """The fitted terms that one deal is priced with, and what a reader must know of the fit."""

    premia: Premia
    liquidity_bp: Charges
    notes: list[Note]


def market_terms(start: Start) -> MarketTerms:
    """Fit to the library's deals that closed before the start, and say what they were."""
    setting = setting_of(start)
    fit = calibrate(shipped_quotes(), setting)
    first, last = fit.quotes[0].setting.day, fit.quotes[-1].setting.day
    factors = ", ".join(f"{name} {scale:g}" for name, scale in fit.premia)
    fitted = (
        f"Calibrated to the market before {setting.day}: the margins at issue of {len(fit.quotes)} STACR classes, "
        f"closed {first} to {last}. Factors on the prices of risk: {factors}."
    )
    weighted = (
        f"The fit gives the model's spread a weight of {fit.model_weight:.2f}; the rest of the level is carried "
        "forward from those margins, in the liquidity spread. Standard errors leave out the fit's."
    )
    notes = [Note("market-fit", fitted), Note("market-weight", weighted)]
    if (age := (setting.day - last).days) > _STALE_DAYS:
        notes.append(Note("market-stale", f"The latest margin is {age} days old, so the level may be stale."))
    if start.state.payments_made:
        notes.append(Note("market-seasoned", _SEASONED))

    def liquidity_bp(spreads: dict[str, float], without_premia: dict[str, float]) -> dict[str, float]:
        return {
            name: fit.liquidity_bp(setting, place_of(start, quoted), spreads[quoted], without_premia[quoted])
            for name, quoted in traded_as(start.deal).items()
            if name in spreads
        }

    return MarketTerms(fit.premia, liquidity_bp, notes)
