"""The prices of risk and liquidity spreads that the market before a deal's start sets for it."""

from datetime import date
from typing import NamedTuple

from surveil.analysis.pricing.market.calibration import calibrate
from surveil.analysis.pricing.market.liquidity import PREMIA_PCT, fit_liquidity, transition_quotes
from surveil.analysis.pricing.market.quotes import place_of, setting_of, shipped_quotes, traded_as
from surveil.analysis.pricing.monte_carlo import Charges
from surveil.core.notes import Note
from surveil.core.phrases import phrase
from surveil.start import Start
from surveil.terms.scenario.pricing import USUAL_HOUSE_PREMIUM_PCT, Premia

_STALE_DAYS = 183
_SEASONED = "A seasoned class takes the liquidity spread of new issues at its current place in the stack."
_REINSURANCE = "A reinsured layer takes the liquidity spread of notes at its place in the stack."


class MarketTerms(NamedTuple):
    """The household model's fitted terms for one deal, and what a reader must know of the fit."""

    premia: Premia
    liquidity_bp: Charges
    notes: list[Note]


class IssueTerms(NamedTuple):
    """The same under the transition model. There is no liquidity spread where there was nothing to fit to."""

    house_premium_pct: float
    liquidity_bp: Charges | None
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
    notes += _fit_cautions(start, last)

    def liquidity_bp(spreads: dict[str, float], without_premia: dict[str, float]) -> dict[str, float]:
        return {
            name: fit.liquidity_bp(setting, place_of(start, quoted), spreads[quoted], without_premia[quoted])
            for name, quoted in traded_as(start.deal).items()
            if name in spreads
        }

    return MarketTerms(fit.premia, liquidity_bp, notes)


def issue_terms(start: Start, given_pct: float | None = None) -> IssueTerms:
    """Fit the transition model's terms to the library's deals that closed before the start, and say what they were.

    A premium that is given replaces the fitted one, and leaves the liquidity spreads as they were fitted.
    """
    quotes, habits = transition_quotes()
    if start.day <= quotes[0].setting.day:
        return unfitted_terms(f"WARNING: no library deal closed before {start.day}", given_pct)
    setting = setting_of(start)
    fit = fit_liquidity(quotes, setting, habits)
    assert fit is not None
    first, last = fit.quotes[0].setting.day, fit.quotes[-1].setting.day
    premium = fit.house_premium_pct if given_pct is None else given_pct
    bound = {PREMIA_PCT[0]: "least", PREMIA_PCT[-1]: "most"}.get(premium)
    whose = f", the {bound} that the fit allows" if bound else ""
    if given_pct is not None:
        whose = f", as given in place of the fitted {fit.house_premium_pct:g}"
    fitted = (
        f"Liquidity and the risk premium are fitted to the margins at issue of {len(fit.quotes)} STACR classes, closed "
        f"{first} to {last}, with the latest Baa spread at hand, {setting.baa_spread_pct:.2f}%; standard errors leave "
        f"out that fit's. {_premium_words(premium)}{whose}."
    )
    notes = [Note("market-fit", fitted), *_fit_cautions(start, last)]
    if not start.deal.is_funded:
        notes.append(Note("market-reinsurance", _REINSURANCE))

    def liquidity_bp(spreads: dict[str, float], without_premia: dict[str, float]) -> dict[str, float]:
        quoted = {name: whole for name, whole in traded_as(start.deal).items() if name in spreads}
        places = {name: place_of(start, whole) for name, whole in quoted.items()}
        left = {place: fit.remainder_bp(setting, place) for place in places.values()}
        if start.state.payments_made:
            # A de-levered stack is unlike any that was sold, and there the fit alone can put classes out of order.
            left = {place: max(bp for other, bp in left.items() if other >= place) for place in left}
        own = {
            name: fit.less_loss(left[places[name]], without_premia[whole]) for name, whole in quoted.items()
        }
        # Sampling error can make a risk premium negative, and must not take the sum below the expected loss.
        return {name: max(bp, without_premia[name] - spreads[name]) for name, bp in own.items()}

    return IssueTerms(premium, liquidity_bp, notes)


def unfitted_terms(why: str, given_pct: float | None) -> IssueTerms:
    """Return the transition model's terms where nothing is fitted. `why` begins the note that says so."""
    premium = USUAL_HOUSE_PREMIUM_PCT if given_pct is None else given_pct
    text = phrase(
        "{why}, so nothing is fitted to margins. The fair spread pays only for losses and their risk, and lacks the "
        "liquidity that is much of a margin; {@liquidity_bp} adds some. {premium}, {whose}.",
        why=why,
        premium=_premium_words(premium),
        whose="which is assumed" if given_pct is None else "as given",
    )
    return IssueTerms(premium, None, [Note("market-unfitted", text)])


def _premium_words(premium_pct: float) -> str:
    return f"The premium takes {premium_pct:g}% a year off house price growth"


def _fit_cautions(start: Start, last: date) -> list[Note]:
    """Say where the start is unlike a new issue that follows soon after the `last` one quoted."""
    notes = []
    if (age := (start.day - last).days) > _STALE_DAYS:
        notes.append(Note("market-stale", f"The latest margin is {age} days old, so the level may be stale."))
    if start.state.payments_made:
        notes.append(Note("market-seasoned", _SEASONED))
    return notes
