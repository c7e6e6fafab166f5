"""The value of deals' classes, through their waterfalls, under any shift of the shocks."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from surveil.analysis.pricing.spreads import as_held, price_of
from surveil.core.errors import InputError
from surveil.core.estimates import Estimate
from surveil.core.phrases import phrase
from surveil.core.sampling import PathSample
from surveil.core.units import Floats, dollars
from surveil.core.workers import Workers
from surveil.engine.batch.paths import Holdings, holdings_of
from surveil.engine.batch.results import run_paths
from surveil.engine.projection.simulation import Simulation
from surveil.models.logit.world import LogitWorld
from surveil.terms.scenario.logit import Shift
from surveil.waterfall.money import NOTE

_MEZZANINE = "M"
"""How the market's names for mezzanine classes begin."""


class Quoted(NamedTuple):
    """Some of a deal's classes, with their balances in dollars and their prices per 100."""

    simulation: Simulation
    holdings: Holdings
    balances: Floats
    prices: Floats


def quoted_classes(simulation: Simulation, prices: Mapping[str, float]) -> Quoted:
    """Take the classes that `prices` names, or else the mezzanine ones, at the price under "*" or at par."""
    deal = simulation.start.deal
    named = prices.keys() - {"*"}
    wanted = set(named)
    if "*" in prices or not named:
        wanted |= {layer.name for layer in deal.classes if layer.name.startswith(_MEZZANINE)}
    every = holdings_of(simulation)
    kept = np.isin(every.names, list(wanted))
    names = tuple(name for name in every.names if name in wanted)
    if not names:
        fault = "{deal} has no {classes} outstanding; name a class with {@prices:CLASS=PRICE}"
        classes = " or ".join(sorted(named)) or "mezzanine class"
        raise InputError(phrase(fault, deal=deal.name, classes=classes))
    holdings = Holdings(names, every.layers[kept], every.prices[kept])
    balances = dollars(holdings.layers @ simulation.start.state.balance[:, NOTE])
    quotes = np.array([prices.get(name, prices.get("*", 100.0)) for name in names], dtype=np.float64)
    return Quoted(simulation, holdings, balances, quotes)


def class_values(quoted: Quoted, shift: Shift | None, sample: PathSample, run: Workers) -> list[Estimate]:
    """Return each class's value per 100; under the physical measure if there is no `shift`."""
    world = quoted.simulation.world
    assert isinstance(world, LogitWorld)
    shifted = replace(world, economies=world.economies._replace(shift=shift))
    paths = run_paths(quoted.simulation._replace(world=shifted), quoted.holdings, sample, run)
    paths = as_held(paths, quoted.simulation.start.deal)
    return [price_of(paths, holding) for holding in range(len(paths.names))]


def net_value(deals: Sequence[Quoted], values: Sequence[Sequence[Estimate]]) -> Estimate:
    """Return the gain from buying all the classes, as a fraction of their cost. `values` are by deal and class."""
    cost = sum(float(quoted.balances @ quoted.prices) for quoted in deals)
    gain = Estimate(-1.0, np.zeros(1))
    for quoted, of_deal in zip(deals, values, strict=True):
        for value, balance in zip(of_deal, quoted.balances.tolist(), strict=True):
            gain += value * (balance / cost)
    return gain
