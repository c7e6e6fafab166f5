"""What the models that derive a pool's future from its borrowers have in common."""

from collections.abc import Callable
from typing import NamedTuple

from surveil.collateral.borrowers import Borrowers
from surveil.collateral.pool import Collections
from surveil.economy.path import EconomyPath
from surveil.terms.scenario import Scenario
from surveil.terms.units import Floats


class Modelled(NamedTuple):
    """The future of the performing loans."""

    collections: Collections
    severity: Floats
    """The loss rate, by month of resolution, for loans already delinquent. Longer than the longest delay."""
    notes: tuple[str, ...] = ()


BorrowerModel = Callable[[Borrowers, EconomyPath, Scenario, int], Modelled]
"""Projects borrowers to the end of a path. The last argument is the longest delay, in months."""
