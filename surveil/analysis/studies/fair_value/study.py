"""A pool, its insurance and some deals' classes, valued together with and without the risk-neutral shift."""

from typing import NamedTuple

import numpy as np

from surveil.analysis.studies.fair_value.calibration import Adjustments, ShiftFit, adjustments, calibrate
from surveil.analysis.studies.fair_value.classes import Quoted, class_values, net_value
from surveil.analysis.studies.fair_value.guarantee import Guarantee, value_guarantee
from surveil.analysis.studies.fair_value.insurance import Insurance, InsuredCell, value_insurance
from surveil.analysis.studies.fair_value.pools import GuaranteedPool
from surveil.core.estimates import Estimate
from surveil.core.progress import Progress, stage
from surveil.core.sampling import PathSample
from surveil.core.units import Floats
from surveil.core.workers import Workers
from surveil.models.logit.world import shift_note
from surveil.terms.scenario.logit import Shift


class FairValueStudy(NamedTuple):
    """All that is to be valued. Every pass has the same random numbers, and a shift of None is the physical measure."""

    pool: GuaranteedPool
    insured: GuaranteedPool
    """The pool that the `cells` are of: `pool`, unless that has no insured loans."""
    cells: list[InsuredCell]
    quoted: list[Quoted]
    sample: PathSample
    run: Workers
    calibration: ShiftFit | None = None

    @property
    def shift(self) -> Shift:
        """The calibrated shift, or else the scenario's, or else the paper's."""
        return self.calibration.shift if self.calibration else self.pool.economies.shift or Shift()

    @property
    def shift_note(self) -> str:
        return shift_note(self.shift)

    @property
    def cell_balances(self) -> Floats:
        return np.array([cell.balance for cell in self.cells])

    def guarantees(self, fee: float, progress: Progress) -> tuple[Guarantee, Guarantee]:
        """Value the guarantee for a yearly `fee`, as a fraction: without the shift, and then with it."""
        physical, neutral = self.pool.shifted(None), self.pool.shifted(self.shift)
        return (
            value_guarantee(physical, fee, self.sample, self.run, stage(progress, 0, 50)),
            value_guarantee(neutral, fee, self.sample, self.run, stage(progress, 50, 100)),
        )

    def class_values(self, shift: Shift | None) -> list[list[Estimate]]:
        """Return the values per 100, by deal and class."""
        return [class_values(quoted, shift, self.sample, self.run) for quoted in self.quoted]

    def net_value(self, shift: Shift | None) -> Estimate:
        """Return the gain from buying all the classes at their prices, as a fraction of their cost."""
        return net_value(self.quoted, self.class_values(shift))

    def insurance(self, shift: Shift | None) -> Insurance:
        return value_insurance(self.insured.shifted(shift), self.cells, self.sample, self.run)

    def card_fit(self, shift: Shift) -> Adjustments:
        """Return the line that best explains the rate card's premiums by the claims."""
        return adjustments(self.insurance(shift), self.cell_balances)

    def calibrated(self, progress: Progress) -> "FairValueStudy":
        """Return the same study with the shift that solves equation 5."""
        misfit = (lambda shift: self.card_fit(shift).rmse) if self.cells else None
        return self._replace(calibration=calibrate(self.shift, self.net_value, misfit, progress))
