"""Finds the most likely parameters, given real loans' months and the shipped values as priors.

A month's outcome is a multinomial draw from the model's chances. A loss or a part prepayment scatters normally about
what the model expects. Both are fitted together by Fisher scoring, with slopes found by moving each parameter a little.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from surveil.core.errors import InputError
from surveil.core.phrases import phrase
from surveil.core.units import Bools, Floats, Ints
from surveil.models.transition.parameters import TransitionParameters, as_record
from surveil.models.transition.refit.chances import RowBlock
from surveil.models.transition.refit.moves import LIQUIDATED, PAYING_EXTRA
from surveil.models.transition.refit.priors import LEAST_FALL, LEAST_RISE, LEAST_STRESSED_EVENTS, PRIORS
from surveil.models.transition.states import CURRENT, REPERFORMING
from surveil.terms.scenario.transition import TransitionCoefficients

_NUDGE = 1e-5
"""In a prior's deviations: how far a parameter is moved to find a slope."""
_SETTLED, _MOST_STEPS = 0.01, 100
"""The search ends when a step gains less than this in the log likelihood, which is a small part of a standard error."""
_USUAL_SCATTER, _USUAL_ROWS = {LIQUIDATED: 0.3, PAYING_EXTRA: 0.01}, 20
"""Amounts' deviations are pooled with so many rows of these, so that a few alike do not pass for certainty."""
_USUAL_EFFECT, _USUAL_LOANS = 2, 100
"""Likewise for design effects. Those of two samples of Fannie Mae's loans are about this."""


class RefitEstimate(NamedTuple):
    """One parameter as refitted."""

    value: float
    standard_error: float
    events: int
    from_files: float
    """From 0 to 1: how far the estimate rests on the files, and not on the shipped value."""
    is_bounded: bool
    """Whether it stopped at a limit of its range."""


class Likelihood:
    """The likelihood of some parameters. A *point* gives each one's distance from its prior, in deviations."""

    def __init__(
        self, blocks: Sequence[RowBlock], shipped: Mapping[str, float], names: Sequence[str]
    ) -> None:
        self.names, self._shipped = list(names), shipped
        self._in_logs = np.array([PRIORS[name].in_logs for name in names], dtype=np.bool_)
        self._deviations = np.array([PRIORS[name].deviation for name in names])
        self._centre = self._scaled(np.array([shipped[name] for name in names]))
        self._limits = np.array([_limits(name) for name in names]).T
        self.bounds = (
            self._scaled(np.maximum(self._limits, np.where(self._in_logs, 1e-9, -np.inf))) - self._centre
        ) / self._deviations
        self._variances = {kind: _variance(blocks, kind, as_record(shipped)) for kind in _USUAL_SCATTER}

    def values(self, point: Floats) -> Floats:
        """Return a point's parameters in their own units."""
        scaled = self._centre + self._deviations * point
        return np.asarray(
            np.where(self._in_logs, np.exp(scaled, where=self._in_logs, out=scaled.copy()), scaled)
        )

    def record(self, point: Floats) -> TransitionParameters:
        return as_record({**self._shipped, **dict(zip(self.names, self.values(point).tolist(), strict=True))})

    def of_rows(self, block: RowBlock, expected: Floats) -> Floats:
        """Return each row's log likelihood, weighted, given what is expected of it."""
        if block.has_amounts:
            return np.asarray(
                -block.weight * (block.seen.amount - expected[:, 0]) ** 2 / (2 * self._variances[block.kind])
            )
        return np.asarray(block.weight * np.log(expected[np.arange(len(expected)), block.seen.outcome]))

    def best(self, blocks: Sequence[RowBlock], start: Floats | None = None) -> Floats:
        """Return the point at which the blocks' likelihood, times the prior, is highest."""
        from scipy.optimize import lsq_linear

        point = np.zeros(len(self.names)) if start is None else start
        height = self._height(blocks, point)
        for _ in range(_MOST_STEPS):
            gradient, curvature = -point, np.eye(len(point))
            for block in blocks:
                scores, information = self._slopes(block, point)
                gradient, curvature = gradient + scores.sum(axis=0), curvature + information
            # Newton's step, kept within the parameters' ranges.
            root = np.linalg.cholesky(curvature)
            step = lsq_linear(root.T, np.linalg.solve(root, gradient), tuple(self.bounds - point), "bvls").x
            while (gain := self._height(blocks, point + step) - height) < 0 and np.abs(step).max() > _NUDGE:
                step = step / 2
            if gain > 0:
                point, height = point + step, height + gain
            if gain < _SETTLED:
                return point
        raise InputError(phrase("the refit does not settle on these loans; check them with {@tape()}"))

    def discounted(self, blocks: Sequence[RowBlock], point: Floats) -> list[RowBlock]:
        """Return the blocks with less weight, so that they count for no more than they are worth against the prior.

        A few borrowers make most of the late payments, and a few large loans much of the balance. So each kind of
        row is divided by its design effect: how much more its slopes vary between loans than the model supposes.
        """
        size = len(point)
        supposed, found = ({block.kind: np.zeros((size, size)) for block in blocks} for _ in range(2))
        for block in blocks:
            scores, information = self._slopes(block, point)
            by_loan = np.zeros((block.loan_count, size))
            np.add.at(by_loan, block.rows.loan, scores)
            supposed[block.kind] += information
            found[block.kind] += by_loan.T @ by_loan
        covariance = np.linalg.inv(np.eye(size) + sum(supposed.values()))
        effects = {}
        for kind in found:
            effect = np.sum(covariance * found[kind]) / (np.sum(covariance * supposed[kind]) + 1e-12)
            loans = sum(block.loan_count for block in blocks if block.kind == kind)
            effects[kind] = np.average([max(effect, 1), _USUAL_EFFECT], weights=[loans, _USUAL_LOANS])
        return [block._replace(weight=block.weight / effects[block.kind]) for block in blocks]

    def estimates(self, blocks: Sequence[RowBlock], point: Floats) -> dict[str, RefitEstimate]:
        """Describe the best point.

        One loan's months are not independent, nor are those of one calendar quarter. So a standard error is the
        largest of three: the model's own, and the sandwich estimates with each of those as clusters.
        """
        size = len(point)
        prior, curvature = np.eye(size), np.eye(size)
        by_loan = np.zeros((max(block.seen.loan.max() for block in blocks) + 1, size), np.float32)
        by_quarter = np.zeros((max(block.seen.month.max() for block in blocks) // 3 + 1, size))
        events = np.zeros(size)
        for block in blocks:
            scores, information = self._slopes(block, point)
            curvature += information
            np.add.at(by_loan, block.seen.loan, scores.astype(np.float32))
            np.add.at(by_quarter, block.seen.month // 3, scores)
            for column, name in enumerate(self.names):
                # An event speaks to a parameter only if that moves its chance, as a cash-out slope does for few.
                events[column] += block.stands_for @ (_are_events(block, name) & (scores[:, column] != 0))
        own = np.linalg.inv(curvature)
        sandwiches = (
            own @ (np.cov(sums.T, ddof=0).reshape(size, size) * len(sums) + prior) @ own
            for sums in (by_loan, by_quarter)
        )
        variance = np.max([np.diag(each) for each in (own, *sandwiches)], axis=0)
        values = np.clip(self.values(point), *self._limits)
        errors = np.sqrt(variance) * self._deviations * np.where(self._in_logs, values, 1)
        is_bounded = np.abs(self.bounds - point).min(axis=0) < 1e-6
        found = zip(values, errors, events.round().astype(int), 1 - np.diag(own), is_bounded, strict=True)
        return {
            name: RefitEstimate(*(x.item() for x in each))
            for name, each in zip(self.names, found, strict=True)
        }

    def _scaled(self, values: Floats) -> Floats:
        return np.asarray(np.log(values, where=self._in_logs, out=values.astype(np.float64)))

    def _height(self, blocks: Sequence[RowBlock], point: Floats) -> float:
        p = self.record(point)
        return float(
            sum(self.of_rows(block, block.expected(p)).sum() for block in blocks) - point @ point / 2
        )

    def _slopes(self, block: RowBlock, point: Floats) -> tuple[Floats, Floats]:
        """Return the slopes of each row's log likelihood, shape (rows, parameters), and the Fisher information."""
        expected = block.expected(self.record(point))
        variance = self._variances[block.kind] if block.has_amounts else expected
        scale = np.sqrt(block.weight[:, None] / variance)
        moving: Ints = np.flatnonzero([_bears_on(block, name) for name in self.names])
        slopes = np.zeros((len(moving), *expected.shape))
        for slope, nudge in zip(slopes, _NUDGE * np.eye(len(point))[moving], strict=True):
            slope[:] = scale * (block.expected(self.record(point + nudge)) - expected) / _NUDGE
        scores, information = np.zeros((len(expected), len(point))), np.zeros((len(point), len(point)))
        scores[:, moving] = np.einsum("pro,ro->rp", slopes, scale * (block.observed() - expected))
        flat = slopes.reshape(len(moving), expected.size)
        information[np.ix_(moving, moving)] = flat @ flat.T
        return scores, information


def lacking_stress(blocks: Sequence[RowBlock], shipped: Mapping[str, float]) -> list[str]:
    """Name the parameters that say how loans meet a stress of which these have seen too little."""
    rise = blocks[0].drivers(as_record(shipped)).rise[0]

    def stressed(block: RowBlock, name: str) -> float:
        rows = block.rows
        met = rows.fall >= LEAST_FALL if PRIORS[name].needs == "fall" else rise[rows.month] >= LEAST_RISE
        return float(block.stands_for @ (met & _are_events(block, name)))

    guarded = [name for name, prior in PRIORS.items() if prior.needs]
    return [
        name for name in guarded if sum(stressed(block, name) for block in blocks) < LEAST_STRESSED_EVENTS
    ]


def _are_events(block: RowBlock, name: str) -> Bools:
    """Return which rows are events of the sorts that speak to a parameter."""
    return np.isin(
        block.seen.outcome, [each.outcome for each in PRIORS[name].events if block.kind in each.kinds]
    )


def _bears_on(block: RowBlock, name: str) -> bool:
    """Whether a parameter can move a block's chances. A relapse is never less likely than a first late payment."""
    kinds = {kind for event in PRIORS[name].events for kind in event.kinds}
    return block.kind in kinds or (block.kind == REPERFORMING and CURRENT in kinds)


def _limits(name: str) -> tuple[float, float]:
    """Return the range in which a scenario may set a parameter."""
    allowed = TransitionCoefficients.model_json_schema()["properties"][name]["anyOf"][0]
    return allowed["minimum"], allowed["maximum"]


def _variance(blocks: Sequence[RowBlock], kind: int, p: TransitionParameters) -> float:
    """Return the variance of a kind's amounts about what the model expects, less its mean error."""
    own = [block for block in blocks if block.kind == kind]
    errors = np.concatenate([[0], *(block.seen.amount - block.expected(p)[:, 0] for block in own)])
    weights = np.concatenate([[1e-9], *(block.weight for block in own)])
    squares = weights @ (errors - np.average(errors, weights=weights)) ** 2
    return float((squares + _USUAL_ROWS * _USUAL_SCATTER[kind] ** 2) / (weights.sum() + _USUAL_ROWS))
