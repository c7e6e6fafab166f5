"""A shared economy and scenario as one pool sees them, whose first month comes `lag` months after theirs.

A pool that begins earlier, with a negative lag, meets history until they begin. One that begins later is as its
terms describe it on its own first day, whatever the economy has done by then.
"""

import numpy as np

from surveil.core.units import Floats
from surveil.economy.path import EconomyPath, changes_of
from surveil.terms.scenario.curves import Curve, at_months
from surveil.terms.scenario.transition import TransitionModel


def path_from(path: EconomyPath, lag: int) -> EconomyPath:
    """Move the start of one path, or of many. The earlier peak is rescaled as on the first."""
    now = path.now + lag
    level = path.house_prices[..., now, None]
    peak = path.earlier_peak / float(level.flat[0])
    return path._replace(now=now, house_prices=path.house_prices / level, earlier_peak=peak)


def rates_from(rates: Floats, lag: int) -> Floats:
    """Move the start of rates of shape (paths, months). The first also stands for any month before it."""
    return rates[:, np.arange(lag, rates.shape[1]).clip(0)]


def settings_from(settings: TransitionModel, lag: int, months: int) -> TransitionModel:
    """Count the months of the multiples, the forbearance and the states' shocks from the pool's first.

    The curves must be aligned. The result is not checked, since a wave may then begin before month 1.
    """

    def multiple(curve: Curve) -> tuple[float, ...]:
        return tuple(at_months(curve, np.arange(1, months + 1) + lag).tolist())

    def shock(curve: Curve) -> tuple[float, ...]:
        level = np.append(1, 1 + changes_of(curve, months + lag))[(np.arange(months + 1) + lag).clip(0)]
        return tuple((100 * (level[1:] / level[0] - 1)).tolist())

    wave, shocks = settings.forbearance, settings.state_prices_pct
    moved = {
        "defaults_multiple": multiple(settings.defaults_multiple),
        "prepayment_multiple": multiple(settings.prepayment_multiple),
        "severity_multiple": multiple(settings.severity_multiple),
        "forbearance": wave and wave.model_copy(update={"first_month": wave.first_month - lag}),
        "state_prices_pct": shocks and {state: shock(curve) for state, curve in shocks.items()},
    }
    return settings.model_copy(update=moved)
