"""What a price run's settings mean: those that would do nothing, and the notes on the rest."""

from surveil.analysis.pricing.monte_carlo import footings
from surveil.analysis.pricing.spreads import is_funded
from surveil.commands.shared.settings import refuse
from surveil.core.notes import Note
from surveil.core.sampling import sample_of
from surveil.models.registry import model_named
from surveil.start import Start
from surveil.terms.scenario.pricing import Pricing
from surveil.terms.scenario.scenario import Scenario

_DEFAULTS = Pricing()


def _changed(pricing: Pricing, *fields: str) -> list[str]:
    """Return the flags of those fields that are not at their defaults."""
    return [
        f"--{field.partition('_')[0]}"
        for field in fields
        if getattr(pricing, field) != getattr(_DEFAULTS, field)
    ]


def _unread(scenario: Scenario, *fields: str) -> list[str]:
    return [field for field in fields if field not in model_named(scenario.pool_model).settings]


def check_settings(scenario: Scenario, pricing: Pricing) -> None:
    """Refuse settings that would silently do nothing."""
    (market, risk), model = footings(scenario, pricing), scenario.pool_model
    of_prices = _changed(pricing, "implied", "sensitivities", "liquidity_bp", "premia")
    refuse(
        {
            "--implied needs a market price; give --price CLASS=PRICE": pricing.implied
            and not pricing.prices,
            f"--measure physical gives no prices; leave it out, or {' and '.join(of_prices)}": of_prices
            and not market,
            "--measure risk-neutral gives no risk figures; leave it out, or --confidence": not risk
            and _changed(pricing, "confidence_pct"),
            f"--economy and --premia belong to the household model, not the {model} model": _changed(
                pricing, *_unread(scenario, "economy", "premia")
            ),
        }
    )


def setting_notes(scenario: Scenario, pricing: Pricing, calibrated: bool) -> list[str]:
    """Say what the figures were computed under."""
    (market, risk), model = footings(scenario, pricing), scenario.pool_model
    households = f", {pricing.loans:,} households" * ("loans" in model_named(model).settings)
    paths = sample_of(pricing.paths, pricing.seed).paths
    notes = [f"Model: {model}; {paths:,} paths{households}; seed {pricing.seed}."]
    # These are not refused, so that one command line can be run with each model.
    idle = _unread(scenario, "loans", "measure", "parameters")
    if flags := _changed(pricing, *idle):
        notes.append(f"The {model} model takes no account of {' or '.join(flags)}.")
    if market and model_named(model).calibrates_to_market and not calibrated:
        notes.append(
            "This model's spreads are far below market margins; for their level, give --calibration market."
        )
    if market:
        notes.append(
            f"Spreads, prices and durations: {market.measure} measure, {market.parameters} parameters."
        )
    if risk:
        at = "the prices given, else par" if pricing.prices else "par"
        notes.append(
            f"Risk figures: {risk.measure} measure, {risk.parameters} parameters. Write-downs are percent of current "
            f"balance, with tails at {pricing.confidence_pct:g}%; yields are compounded yearly, at {at}."
        )
    if _changed(pricing, "premia"):
        scales = ", ".join(f"{name} x {scale:g}" for name, scale in pricing.premia)
        notes.append(f"Prices of risk are scaled: {scales}.")
    if pricing.sensitivities:
        notes.append(
            "Sensitivities are changes in price: house prices 10% lower, rates a point higher, "
            "prepayments a fifth faster."
        )
    if pricing.implied:
        notes.append(
            "Implied defaults and losses are the pool's, under the pricing measure; blank if no level gives the price."
        )
    return notes


def deal_notes(start: Start, pricing: Pricing, priced: set[str]) -> list[Note]:
    """Say if the deal is reinsurance, and name a class that has a market price but is not among those `priced`."""
    name = start.deal.name
    notes = [
        Note(
            "price-unused", f"{tranche} of {name} is no longer outstanding, so its --price is not used.", name
        )
        for tranche in start.deal.offered
        if tranche in pricing.prices and tranche not in priced
    ]
    if not is_funded(start.deal):
        notes.append(
            Note(
                "reinsurance",
                f"{name} is reinsurance: the price is 100 plus the value of premiums less losses, and yields leave "
                "out what the reinsurer earns on the limit.",
                name,
            )
        )
    return notes
