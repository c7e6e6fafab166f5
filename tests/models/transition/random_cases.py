"""Random groups, economies and parameters, from the likely to the ends of what a scenario may hold."""

import numpy as np

from surveil.models.transition.drivers import Drivers, Leavers
from surveil.models.transition.groups import Groups
from surveil.models.transition.parameters import NAMES, as_record, shipped_values
from surveil.models.transition.states import CURRENT, FORBORNE_60, NEVER, RECENT_MONTHS, STATES, Lateness
from surveil.terms.scenario.transition import TransitionCoefficients

_SCHEMA = TransitionCoefficients.model_json_schema()["properties"]
BOUNDS = {
    name: (_SCHEMA[name]["anyOf"][0]["minimum"], _SCHEMA[name]["anyOf"][0]["maximum"]) for name in NAMES
}


def random_parameters(random, changed):
    """Move a share of the shipped parameters: a third each to the lower bound, the upper, and anywhere between."""
    values = dict(shipped_values())
    for name, (low, high) in BOUNDS.items():
        if random.random() < changed:
            values[name] = random.choice([low, high, random.uniform(low, high)])
    return as_record(values)


def random_groups(random, count, regions):
    """Some are at a rate of nothing, at or past maturity, or under water."""
    opening = random.dirichlet(np.full(STATES, 0.3), count) * random.choice([0, 0.05, 1])
    opening[:, CURRENT] += 0.5
    opening[:, FORBORNE_60:] *= random.integers(2)
    opening *= 10 ** random.uniform(4, 10, (count, 1))
    age = random.integers(0, 200, count)
    return Groups(
        opening=opening,
        rate_pct=random.choice([0, 2.5, 4, 6.5, 7.25, 18], count),
        remaining_term=random.choice([0, 1, 2, 30, 170, 300, 359, 480], count),
        age=age,
        risk=random.normal(0, 1.5, count),
        score=random.uniform(550, 850, count),
        owed=random.choice([0.01, 0.4, 0.6, 0.75, 0.8, 0.95, 1.3], count),
        cover=random.choice([0, 0.25, 1], count),
        unemployment_then=np.resize([3.5, 5, 10], count),
        fresh=random.random(count),
        forgone=opening.sum(axis=1) * random.choice([0, 1e-5], count),
        gain=random.normal(0.1, 0.3, count),
        fall=random.choice([0, 0.1, 0.5], count),
        unmarked_months=age * random.choice([0.0, 1.0], count),
        spreads_below=np.resize([0, 0.1, -0.24], count),
        region=random.integers(regions, size=count),
        modified_lately=np.zeros(RECENT_MONTHS),
        of_entry=np.arange(count),
    )


def random_drivers(random, paths, months, regions, wildness):
    """At a `wildness` of 1 the economy moves about as it has in history."""

    def walk(monthly, rows=paths):
        return wildness * random.normal(0, monthly, (rows, months)).cumsum(axis=1)

    def multiple():
        return random.choice([0, 0.5, 3, 100], months) if random.random() < 0.3 else np.ones(months)

    wave = np.zeros(months)
    wave[random.integers(months) :][:3] = random.choice([0, 0, 0.04, 0.9])
    return Drivers(
        prices=walk(0.02),
        growth=walk(0.01),
        unemployment=np.clip(5 + walk(0.3), 0, 100),
        rise=np.clip(walk(0.2), 0, 100),
        market_pct=np.clip(5 + walk(0.2), 0, 100),
        regional=walk(0.01, regions),
        regions_spread=float(random.random() < 0.8),
        defaults=multiple(),
        prepayment=multiple(),
        severity=multiple(),
        liquidation=multiple(),
        refinancing=multiple(),
        forbearance=wave,
        leavers=Leavers(random.uniform(0.01, 0.5), *map(float, random.dirichlet(np.ones(4))[:3])),
    )


def random_case(seed, changed, wildness, paths=3, groups=3):
    """Return the arguments of `roll`."""
    random = np.random.default_rng(seed)
    months, regions = random.choice([1, 13, 150, 366]), int(random.integers(1, 4))
    return (
        random_groups(random, groups, regions),
        random_drivers(random, paths, months, regions, wildness),
        random_parameters(random, changed),
        Lateness(int(random.choice([NEVER, NEVER, NEVER, 6, 6, 4, 2])), int(random.choice([2, 2, 3, 6]))),
    )
