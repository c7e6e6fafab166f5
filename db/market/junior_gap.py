"""Shows what moves the junior classes' spreads toward the paper's: `python db/market/junior_gap.py`."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from surveil.batch.workers import Workers, workers
from surveil.collateral.household import model
from surveil.economy.history import history_of
from surveil.economy.path import realised_path
from surveil.pricing.market_paper import as_in_paper, paper_classes
from surveil.pricing.market_spreads import simulated_spreads
from surveil.projection.plan import deal_index
from surveil.projection.start import at_closing
from surveil.readers.documents import read_document
from surveil.simulation.sampling import sample_of
from surveil.simulation.setup import Simulation, simulation_of
from surveil.terms.pricing import Pricing
from surveil.terms.shipped import LIBRARY, SCENARIOS
from surveil.waterfall.contract import resolve

DEALS = """2015-DNA3 2016-DNA3 2017-DNA2 2018-DNA3 2019-DNA3 2020-DNA2
2015-HQA2 2016-HQA2 2017-HQA2 2018-HQA2 2019-HQA3 2020-HQA1""".split()  # noqa: SIM905
PRICING = Pricing(paths=400)

Change = Callable[[Any], Any]
"""From one household simulation to another."""


def _world(old: Any, **changes: Any) -> Any:
    return old._replace(world=replace(old.world, **changes))


def _households(old: Any, **changes: Any) -> Any:
    return _world(old, households=old.world.households._replace(**changes))


def _redrawn(old: Any, parameters: Any = None, **changes: Any) -> Any:
    """Draw the households again, with other parameters or other borrowers."""
    start, parameters = old.start, parameters or old.world.parameters
    borrowers = start.borrowers._replace(**changes)
    past = realised_path(history_of({}), start.month, model.months_back(borrowers), 0)
    drawn = model.draw_households(borrowers, PRICING.loans, past, parameters, PRICING.seed)
    return _world(old, households=drawn, parameters=parameters)


def less_savings(old: Any) -> Any:
    given = old.world.parameters
    cut = {name: 0.75 * getattr(given, name) for name in ("least_savings", "savings_per_fico_point")}
    return _redrawn(old, given._replace(**cut))


def mean_dti(old: Any) -> Any:
    given = old.start.borrowers
    return _redrawn(old, dti=np.full_like(given.dti, np.average(given.dti, weights=given.loans.balance)))


def no_past_gains(old: Any) -> Any:
    given = old.world.households
    return _households(old, log_value=-np.log(given.ltv), past_prices=0 * given.past_prices)


def no_insurance(old: Any) -> Any:
    return _households(old, mi_cover=0 * old.world.households.mi_cover)


def at_the_money(old: Any) -> Any:
    economy, loans = old.world.economy, old.start.loans
    rate = float(100 * np.average(loans.rate, weights=loans.balance))
    return _world(old, economy=economy.replace(start=economy.start.replace(mortgage_rate_pct=rate)))


def lower_libor(old: Any) -> Any:
    economy = old.world.economy
    libor = economy.libor.replace(intercept_pct=economy.libor.intercept_pct - 0.5)
    return _world(old, economy=economy.replace(libor=libor))


def strict_delinquency(old: Any) -> Any:
    deal = old.start.deal
    tests = deal.tests.replace(delinquency=deal.tests.delinquency.replace(factor_pct=0.5))
    return old._replace(
        contract=resolve(deal.replace(tests=tests), old.schedule, "clean-up", old.scenario.force)
    )


def ending(basis: Any) -> Change:
    return lambda old: old._replace(contract=resolve(old.start.deal, old.schedule, basis, old.scenario.force))


CHANGES: dict[str, Change] = {
    "As shipped": lambda old: old,
    "No mortgage insurance": no_insurance,
    "Savings a quarter lower": less_savings,
    "Prepayments half as fast": lambda old: _world(old, bump=old.world.bump._replace(prepayment=0.5)),
    "Every DTI at the pool's mean": mean_dti,
    "Mortgage rate starts at the pool's": at_the_money,
    "No house price gains before closing": no_past_gains,
    "FICO 20 lower": lambda old: _redrawn(old, fico=old.start.borrowers.fico - 20),
    "LTV 2 points higher": lambda old: _redrawn(old, ltv=old.start.borrowers.ltv + 0.02),
    "LIBOR 50 bp lower": lower_libor,
    "Delinquency threshold of 0.5%": strict_delinquency,
    "To maturity": ending("maturity"),
    "To the time call": ending("call"),
    "No price of housing risk": lambda old: _world(old, premia=old.world.premia._replace(housing=0.0)),
    "Mortgage rate and gains together": lambda old: at_the_money(no_past_gains(old)),
    "Those, and no insurance": lambda old: no_insurance(at_the_money(no_past_gains(old))),
}


def closed_form(simulation: Simulation, on_closing_balance: bool) -> dict[str, float]:
    """Solve equation 37 on equations 31 to 35, with every test taken as passed."""
    deal, sample = simulation.start.deal, sample_of(PRICING.paths, PRICING.seed)
    draws: list[Any] = [simulation.world.draw(sample, chunk) for chunk in range(sample.chunks)]

    def joined(read: Callable[[Any], Any]) -> Any:
        return np.concatenate([read(each) for each in draws])

    def share(read: Callable[[Any], Any]) -> Any:
        return joined(read).cumsum(axis=1)[:, simulation.start.first_months - 1 :] / 100 / deal.cutoff_balance

    repaid = share(lambda each: each.flows.scheduled_principal + each.flows.prepaid_principal)
    lost, months = share(lambda each: each.flows.losses), simulation.rate_months
    live = repaid + share(lambda each: each.flows.credit_event_balance) < 0.9
    live[:, -1] = False
    index = deal_index(deal, simulation.schedule, joined(lambda each: each.market_index)[:, months])
    discount = np.exp(-joined(lambda each: each.short_rate)[:, months].cumsum(axis=1) / 12)
    top, spreads = deal.tranches[0].attach, {}
    for tranche in deal.tranches[1:]:
        size = tranche.detach - tranche.attach
        closing = live * (np.minimum(tranche.detach, top * (1 - repaid)) - np.maximum(tranche.attach, lost))
        closing = closing.clip(0)
        opening = np.column_stack([np.full(len(closing), size), closing[:, :-1]])
        written = np.minimum(opening, np.diff((lost - tranche.attach).clip(0), axis=1, prepend=0))
        accruing = discount * (closing if on_closing_balance else opening) / 12
        value = (discount * (opening - closing - written) + accruing * index).sum()
        spreads[tranche.name] = 1e4 * (size * len(closing) - value) / accruing.sum()
    return spreads


def _print_row(label: str, spreads: dict[str, dict[str, float]]) -> None:
    rows = [row for row in paper_classes() if row.deal in spreads]
    groups = [[row for row in rows if row.junior and row.high_ltv == high] for high in (False, True)]
    groups.append([row for row in rows if row.attach_bp >= 250])
    means = (np.mean([spreads[row.deal][row.tranche] for row in group]) for group in groups)
    print(f"| {label} | {' | '.join(f'{mean:.0f}' for mean in means)} |", flush=True)


def main(run: Workers) -> None:
    """Print each change's mean spread for junior DNA, junior HQA and senior classes."""
    scenario: Any = read_document(SCENARIOS / "household.yaml")
    deals: list[Any] = [read_document(LIBRARY / f"STACR-{name}.yaml") for name in DEALS]
    simulations = {
        deal.name: simulation_of(
            at_closing(as_in_paper(deal)), scenario, "clean-up", PRICING, "risk-neutral", "published"
        )
        for deal in deals
    }
    paper = {
        name: {x.tranche: float(x.model_bp) for x in paper_classes() if x.deal == name}
        for name in simulations
    }
    _print_row("The paper", paper)
    for label, change in CHANGES.items():
        found = {name: simulated_spreads(change(each), PRICING, run) for name, each in simulations.items()}
        _print_row(label, found)
    for label, on_closing in (
        ("Closed-form waterfall", False),
        ("That, accrued on the closing balance", True),
    ):
        _print_row(label, {name: closed_form(each, on_closing) for name, each in simulations.items()})


if __name__ == "__main__":
    with workers(1) as pool:
        main(pool)
