"""The condition in which a deal's pool starts: which loans are late, and what their houses are worth."""

import numpy as np

from surveil.core.notes import Note
from surveil.core.units import dollars
from surveil.economy.path import EconomyPath
from surveil.models.transition.groups import Condition, all_current
from surveil.models.transition.parameters import TransitionParameters
from surveil.models.transition.states import CURRENT, LATE_60, LATE_180
from surveil.start import Start
from surveil.terms.scenario.scenario import Scenario

_USUAL_MIX = np.array([0.3, 0.16, 0.1, 0.07, 0.37])


def condition_of(
    start: Start, scenario: Scenario, path: EconomyPath, parameters: TransitionParameters
) -> tuple[Condition, list[Note]]:
    """Return the condition of each entry of `start.borrowers`, and say what it assumes."""
    borrowers = start.borrowers
    condition = all_current(borrowers, path)
    late = min(dollars(start.pipeline.total) / borrowers.loans.balance.sum(), 1)
    condition.shares[:, CURRENT] = 1 - late
    condition.shares[:, LATE_60 : LATE_180 + 1] = late * _USUAL_MIX
    return condition, []
