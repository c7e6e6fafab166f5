"""Monte Carlo estimates with their standard errors.

An estimate keeps each path's influence on it, to first order. Sums and differences of estimates on common
random numbers then get the right error, and so do antithetic and stratified paths: the error is taken across
the sample's independent groups.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from surveil.core.units import Floats

_SECTIONS = 20


@dataclass(frozen=True)
class Estimate:
    """A simulated figure that carries its sampling error through arithmetic.

    `influence` has one entry for each independent group of paths, and a mean of zero. Estimates may be added,
    subtracted and divided only if they come from the same sample.
    """

    value: float
    influence: Floats

    @property
    def error(self) -> float:
        """The standard error, in the units of `value`."""
        return float(self.influence.std(ddof=1) / np.sqrt(len(self.influence)))

    def __add__(self, other: "Estimate") -> "Estimate":
        return Estimate(self.value + other.value, self.influence + other.influence)

    def __sub__(self, other: "Estimate") -> "Estimate":
        return self + other * -1

    def __mul__(self, factor: float) -> "Estimate":
        return Estimate(self.value * factor, self.influence * factor)

    def __truediv__(self, other: "Estimate") -> "Estimate":
        ratio = self.value / other.value
        return Estimate(ratio, (self.influence - ratio * other.influence) / other.value)

    def shifted(self, amount: float) -> "Estimate":
        """Add a constant, which leaves the error as it is."""
        return Estimate(self.value + amount, self.influence)


def mean_of(values: Floats, group: int) -> Estimate:
    """Estimate the mean of one value for each path, where each `group` paths in a row belong together."""
    means = values.reshape(-1, group).mean(axis=1)
    return Estimate(float(means.mean()), means - means.mean())


def statistic_of(values: Floats, group: int, statistic: Callable[[Floats], float]) -> Estimate:
    """Estimate a quantile or other statistic, with its error from the same statistic on sections of the groups.

    Its influence is by section, so it cannot be combined with an estimate of a mean.
    """
    groups = values.reshape(-1, group)
    sections = np.array_split(groups, min(_SECTIONS, len(groups)))
    by_section = np.array([statistic(section.ravel()) for section in sections])
    return Estimate(float(statistic(values)), by_section - by_section.mean())


def value_at_risk(losses: Floats, level: float) -> float:
    """Return the smallest loss that is not exceeded with probability `level`."""
    return float(np.quantile(losses, level, method="inverted_cdf"))


def expected_shortfall(losses: Floats, level: float, group: int) -> Estimate:
    """Estimate the mean of the worst 1 - `level` of the losses, in Rockafellar and Uryasev's (2000) form."""
    threshold = value_at_risk(losses, level)
    return mean_of(threshold + np.maximum(losses - threshold, 0) / (1 - level), group)
