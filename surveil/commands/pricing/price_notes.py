"""What a price run's settings mean: refusals of those that would do nothing, and notes on the rest."""

from surveil.analysis.pricing.passes import Footing, footings
from surveil.analysis.surveillance.current import next_call_date
from surveil.commands.shared.inputs import choose_basis
from surveil.core.errors import InputError
from surveil.core.notes import Note
from surveil.core.phrases import Parameter, joined, phrase
from surveil.core.sampling import sample_of
from surveil.models.registry import every_model, model_named
from surveil.start import Start
from surveil.terms.deal.rules import PriceBasis
from surveil.terms.scenario.pricing import Pricing
from surveil.terms.scenario.scenario import Scenario

_DEFAULTS = Pricing()


def basis_to_price(to: PriceBasis | None, scenario: Scenario) -> PriceBasis:
    """The argument wins, then the scenario. The default leaves the call to the issuer, under a model that can."""
    if model_named(scenario.pool_model).issuer_calls:
        return to or scenario.to or "optimal"
    if to == "optimal":
        owners = [name for name, entry in every_model().items() if entry.issuer_calls]
        foreign = "{@to:optimal} belongs to the {owners} model, not the {model} model"
        raise InputError(phrase(foreign, owners=" or ".join(owners), model=scenario.pool_model))
    return choose_basis(to, scenario)


def check_match(scenario: Scenario, pricing: Pricing, deals: int) -> None:
    """Refuse a price to match that is not of one class of one deal, or that has no premium to scale."""
    if not pricing.match:
        return
    if "house_premium_pct" not in model_named(scenario.pool_model).settings:
        owners = [name for name, entry in every_model().items() if "house_premium_pct" in entry.settings]
        foreign = "{@match} belongs to the {owners} model, not the {model} model"
        raise InputError(phrase(foreign, owners=" or ".join(owners), model=scenario.pool_model))
    if deals > 1 or len(pricing.match) > 1 or "*" in pricing.match:
        example = Parameter("match", {"CLASS": "PRICE"})
        raise InputError(
            phrase("give one deal, and the price of one of its classes, as {example}", example=example)
        )


def check_settings(scenario: Scenario, pricing: Pricing) -> None:
    """Refuse settings that would silently do nothing."""
    market, risk = footings(scenario, pricing)
    faults = []
    if pricing.implied and not pricing.prices:
        example = Parameter("prices", {"CLASS": "PRICE"})
        faults.append(phrase("{@implied} needs a market price; give {example}", example=example))
    if not market and (
        idle := _changed(pricing, "implied", "sensitivities", "liquidity_bp", "match", "premia")
    ):
        no_prices = "{@measure:physical} gives no prices; leave it out, or {idle}"
        faults.append(phrase(no_prices, idle=joined(" and ", idle)))
    if not risk and _changed(pricing, "confidence_pct"):
        faults.append(
            phrase("{@measure:risk-neutral} gives no risk figures; leave it out, or {@confidence_pct}")
        )
    for fields, subject in (
        (("economy", "premia"), "{@economy} and {@premia} belong"),
        (("house_premium_pct",), "{@house_premium_pct} belongs"),
    ):
        if idle := _ignored(scenario, pricing, *fields):
            owners = [name for name, entry in every_model().items() if idle[0].name in entry.settings]
            foreign = subject + " to the {owners} model, not the {model} model"
            faults.append(phrase(foreign, owners=" or ".join(owners), model=scenario.pool_model))
    if faults:
        raise InputError(*faults)


def check_calibration(scenario: Scenario, pricing: Pricing, basis: PriceBasis) -> None:
    """Refuse settings other than those under which the shipped quotes of earlier deals were priced."""
    if not model_named(scenario.pool_model).calibrates_to_market:
        owners = [
            name
            for name, entry in every_model().items()
            if entry.calibrates_to_market or "house_premium_pct" in entry.settings
        ]
        foreign = "{@calibration} belongs to the {owners} model, not the {model} model"
        raise InputError(phrase(foreign, owners=" or ".join(owners), model=scenario.pool_model))
    if scenario.household and scenario.household.is_searched:
        other = "{@calibration:market} is fitted to the paper as written, not to the searched reading; leave one out"
        raise InputError(phrase(other))
    market, _ = footings(scenario, pricing)
    clashes = _changed(pricing, "premia", "economy")
    if market is None:
        clashes.append(Parameter("measure", "physical"))
    if market == Footing("risk-neutral", "calibrated"):
        clashes.append(Parameter("parameters", "calibrated"))
    if basis != "clean-up":
        clashes.append(Parameter("to", basis))
    if clashes:
        scope = (
            "{@calibration:market} fits risk-neutral spreads to the clean-up call, with the published parameters "
            "and the shipped economy; leave out {clashes}"
        )
        raise InputError(phrase(scope, clashes=joined(" and ", clashes)))


def setting_notes(scenario: Scenario, pricing: Pricing, calibrated: bool) -> list[str]:
    """Say what the figures were computed under."""
    market, risk = footings(scenario, pricing)
    model = model_named(scenario.pool_model)
    households = f", {pricing.loans:,} households" if "loans" in model.settings else ""
    paths = sample_of(pricing.paths, pricing.seed).paths
    notes = [f"Model: {scenario.pool_model}; {paths:,} paths{households}; seed {pricing.seed}."]
    # These are not refused, so that the same call can be made with each model.
    if idle := _ignored(scenario, pricing, "loans", "measure", "parameters"):
        unread = "The {model} model takes no account of {idle}."
        notes.append(phrase(unread, model=scenario.pool_model, idle=joined(" or ", idle)))
    is_searched = scenario.household and scenario.household.is_searched
    if market and model.calibrates_to_market and not (calibrated or is_searched):
        too_low = (
            "This model's spreads are far below market margins; for their level, give {@calibration:market}."
        )
        notes.append(phrase(too_low))
    notes += _footing_notes(market, risk, pricing)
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


def _footing_notes(market: Footing | None, risk: Footing | None, pricing: Pricing) -> list[str]:
    """Say which paths each group of figures comes from, and how the risk figures are measured."""
    at = "the prices given, else par" if pricing.prices or pricing.match else "par"
    units = (
        f"Write-downs are percent of current balance, with tails at {pricing.confidence_pct:g}%; "
        f"yields are compounded yearly, at {at}."
    )
    if any(footing and footing.parameters == "fitted" for footing in (market, risk)):
        coherent = (
            "Expected loss is the cost of the write-downs expected on the physical paths. Prices come from the same "
            "loans on risk-neutral paths, which add the risk premium."
        )
        return [*([coherent] if market else []), *([units] if risk else [])]
    return [
        *([f"Spreads, prices and durations: {market.words}."] if market else []),
        *([f"Risk figures: {risk.words}. {units}"] if risk else []),
    ]


def deal_notes(start: Start, pricing: Pricing, basis: PriceBasis, priced: set[str]) -> list[Note]:
    """Name each class that has a market price but is not among those `priced`, a call passed over, and reinsurance."""
    name = start.deal.name
    notes = []
    for tranche in start.deal.offered:
        if tranche in pricing.prices and tranche not in priced:
            unused = "{tranche} of {deal} is no longer outstanding, so its {@prices} is not used."
            notes.append(Note("price-unused", phrase(unused, tranche=tranche, deal=name), name))
    # A seasoned deal's call can be months away, and then caps a price that years of margin would put far above par.
    if (
        start.state.payments_made
        and basis in ("clean-up", "maturity")
        and start.deal.calls.from_payment
        and (day := next_call_date(start))
    ):
        passed_over = "The issuer may call {deal} at par from {day}; {@to:call} gives the figures if it does."
        notes.append(Note("call-open", phrase(passed_over, deal=name, day=str(day)), name))
    if basis == "optimal" and not (start.deal.calls.from_payment or start.deal.calls.clean_up_pct):
        notes.append(Note("no-call", f"{name} has no call, so every path runs to maturity.", name))
    elif basis == "optimal" and pricing.measure != "physical":
        notes.append(
            Note("call-rule", "Fair spreads keep the calls that the contract's margins would bring.")
        )
    if not start.deal.is_funded:
        unfunded = (
            f"{name} is reinsurance: the price is 100 plus the value of premiums less losses, and yields leave "
            "out what the reinsurer earns on the limit."
        )
        notes.append(Note("reinsurance", unfunded, name))
    return notes


def _changed(pricing: Pricing, *fields: str) -> list[Parameter]:
    """Return those of the fields that are not at their defaults. A field has the name of `price`'s parameter."""
    return [Parameter(field) for field in fields if getattr(pricing, field) != getattr(_DEFAULTS, field)]


def _ignored(scenario: Scenario, pricing: Pricing, *fields: str) -> list[Parameter]:
    """Return those of the fields that were changed, and that the scenario's model takes no account of."""
    settings = model_named(scenario.pool_model).settings
    return [changed for changed in _changed(pricing, *fields) if changed.name not in settings]
