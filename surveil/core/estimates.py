"""Monte Carlo estimates with their standard errors.

An estimate keeps each path's influence on it, to first order. Sums and differences of estimates on common
random numbers then get the right error, and so do antithetic and stratified paths: the error is taken across
the sample's independent groups.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from surveil.core.units import Floats

_REACH = 7
"""Standard deviations beyond which a normal chance counts as 0 or 1."""
_NEIGHBOURS = 0.25
"""The paths on each side of the value at risk that show how it splits, as a share of those in the tail."""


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


def deviation_of(values: Floats, group: int) -> Estimate:
    """Estimate the standard deviation of one value for each path."""
    variance = mean_of((values - values.mean()) ** 2, group)
    deviation = math.sqrt(variance.value)
    return Estimate(deviation, variance.influence / (2 * deviation or 1))


def quantiles_of(values: Floats, group: int, *levels: float) -> Iterator[Estimate]:
    """Estimate the `value_at_risk` at each level. These estimates cannot be combined with others.

    Another sample's quantile would be at or below x if enough of its paths were. That count is a sum over independent
    groups, and so nearly normal, which gives each value its chance of being the quantile (after Woodruff 1952, and
    Maritz and Jarrett 1978). No density is needed, so it holds where many paths tie, as at no loss or a total one.
    """
    order, groups = np.argsort(values), len(values) // group
    ordered, lower_in_group = values[order], np.empty(len(values))
    lower_in_group[np.argsort(order // group, kind="stable")] = np.arange(len(values)) % group
    counts = np.flatnonzero(np.append(ordered[1:] != ordered[:-1], True)) + 1
    # A path that joins c others of its group adds 2c + 1 to the sum of the squares of the groups' counts.
    squares = np.cumsum(2 * lower_in_group + 1)[counts - 1]
    spread = np.sqrt(np.maximum(squares - counts**2 / groups, 1e-9) * groups / (groups - 1))
    for level in levels:
        rank = rank_at(len(values), level)
        value = float(ordered[rank])
        scores = np.maximum.accumulate((counts - rank - 0.5) / spread)
        at_or_below, doubtful = (scores > 0).astype(np.float64), np.abs(scores) < _REACH
        at_or_below[doubtful] = [NormalDist().cdf(score) for score in scores[doubtful]]
        chances, gaps = np.diff(at_or_below, prepend=0), ordered[counts - 1] - value
        error = math.sqrt(chances @ (gaps - chances @ gaps) ** 2)
        yield Estimate(value, np.array([-error, error]))


def value_at_risk(losses: Floats, level: float) -> float:
    """Return the smallest loss that is not exceeded with probability `level`."""
    return float(np.quantile(losses, level, method="inverted_cdf"))


def rank_at(count: int, level: float) -> int:
    """Return the place of the value at risk among so many losses, counted from 0 at the least."""
    return int(value_at_risk(np.arange(count, dtype=np.float64), level))


def expected_shortfall(losses: Floats, level: float, group: int) -> Estimate:
    """Estimate the mean of the worst 1 - `level` of the losses, in Rockafellar and Uryasev's (2000) form."""
    threshold = value_at_risk(losses, level)
    return mean_of(threshold + np.maximum(losses - threshold, 0) / (1 - level), group)


class Tail(NamedTuple):
    """The worst paths of a sum of losses, as two weights for each path."""

    weights: Floats
    """They turn a part's losses into its mean loss in the tail."""
    edge: Floats
    """They turn them into its loss where the sum is at its value at risk."""


def tail_of(losses: Floats, level: float) -> Tail:
    """Find the worst 1 - `level` of the paths.

    Paths that tie at the value at risk share equally what the worse ones leave of the tail (Acerbi and Tasche 2002).
    The edge is those paths or, if they are few, the nearest on each side too.
    """
    threshold, in_tail = value_at_risk(losses, level), (1 - level) * len(losses)
    worse, tied = losses > threshold, losses == threshold
    weights = (worse + tied * max(in_tail - worse.sum(), 0) / tied.sum()) / in_tail
    near, ordered = math.ceil(_NEIGHBOURS * in_tail), np.sort(losses)
    if tied.sum() <= near:
        place = int(np.searchsorted(ordered, threshold))
        low, high = ordered[np.clip([place - near, place + near], 0, len(losses) - 1)]
        tied = (losses >= low) & (losses <= high)
    # A straight line through the edge's paths, read at the value at risk, so that the parts' losses add up to it.
    edge = tied / tied.sum()
    if np.ptp(losses[tied]):
        gaps = tied * (losses - edge @ losses)
        edge += gaps * (threshold - edge @ losses) / (gaps @ gaps)
    return Tail(weights, edge)


def shortfall_contribution(part: Floats, tail: Tail, group: int) -> Estimate:
    """Estimate a part's mean loss in the tail of a sum. The parts' add up to the sum's expected shortfall.

    Another sample would move the tail's edge, and trade paths in the tail for paths at the edge. So a path's
    influence is what the part loses on it beyond what it loses there.
    """
    beyond = mean_of(len(part) * tail.weights * (part - tail.edge @ part), group)
    return Estimate(float(tail.weights @ part), beyond.influence)
