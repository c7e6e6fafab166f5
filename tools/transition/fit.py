"""Least squares on the logs of model over actual, with priors, on all the evidence or with some left out."""

import logging
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from pydantic import ValidationError

from surveil.core.units import Bools, Floats
from surveil.terms.scenario.transition import TransitionCoefficients
from tools.transition.evidence import Observation, observations
from tools.transition.priors import PRIORS, SLOPES

FREE = [name for name, (_, deviation) in PRIORS.items() if deviation]
_CENTRE, _DEVIATION = np.array([PRIORS[name] for name in FREE]).T
_IS_SLOPE = np.isin(FREE, SLOPES)
_SIZE = np.where(_IS_SLOPE, 1, _CENTRE)
_NUDGE = 1e-4
_CLOSE_ENOUGH = 0.02
"""The search stops when no step lowers the sum of squares by this much."""
_NEAR = 0.75
"""Slopes hold good until some parameter is this many of its prior's deviations from where they were measured."""


class Point(NamedTuple):
    """Parameters, as deviations from their priors' centres, with each observation's log gap and its slopes there."""

    scores: Floats
    gaps: Floats
    slopes: Floats
    """Shape (observations, parameters). They may be those of a point near by."""


def values_of(scores: Floats) -> dict[str, float]:
    """Return every parameter, the assumed ones included."""
    move = _DEVIATION * scores / _SIZE
    fitted = dict(
        zip(FREE, np.where(_IS_SLOPE, _CENTRE + move, _CENTRE * np.exp(move)).tolist(), strict=True)
    )
    return {name: fitted.get(name, float(centre)) for name, (centre, _) in PRIORS.items()}


class Evidence:
    """The data in a folder, and how far the model lies from it."""

    def __init__(self, data: Path) -> None:
        self.data = data
        self.rows = observations(data, values_of(np.zeros(len(FREE))))

    def gaps(self, scores: Floats) -> Floats:
        """Return each observation's log of model over actual."""
        rows = observations(self.data, values_of(scores))
        return np.log([(row.modelled + row.floor) / (row.actual + row.floor) for row in rows])

    def point(self, scores: Floats) -> Point:
        """Measure the gaps and their slopes. It takes a run of every pool for each parameter."""
        gaps = self.gaps(scores)
        slopes = [(self.gaps(scores + _NUDGE * unit) - gaps) / _NUDGE for unit in np.eye(len(scores))]
        return Point(scores, gaps, np.transpose(slopes))

    def point_at(self, values: Mapping[str, float]) -> Point:
        given = np.array([values[name] for name in FREE])
        move = np.where(_IS_SLOPE, given - _CENTRE, np.log(np.where(_IS_SLOPE, 1, given / _SIZE)))
        return self.point(move * _SIZE / _DEVIATION)

    def without(self, left_out: Collection[int | str]) -> Bools:
        """Mark the observations that are about none of these vintages or pools."""
        return np.array([set(row.of).isdisjoint(left_out) for row in self.rows])

    def weighing(self, kept: Bools) -> Floats:
        """Return the matrix that turns gaps into residuals: it takes out each free level, and scales by deviation."""
        weight = kept / np.array([row.deviation for row in self.rows])
        matrix = np.diag(weight)
        for level in {row.level for row in self.rows} - {""}:
            shared = weight * np.array([row.level == level for row in self.rows])
            if shared.any():
                matrix -= np.outer(shared, shared * weight) / (shared @ shared)
        return matrix

    def table(self, scores: Floats) -> pd.DataFrame:
        """Return every observation beside the model's figure, and its residual in deviations."""
        frame = pd.DataFrame(observations(self.data, values_of(scores)), columns=Observation._fields)
        return frame.assign(residual=self.weighing(self.without(())) @ self.gaps(scores))


def fitted(evidence: Evidence, start: Point, left_out: Collection[int | str] = ()) -> Point:
    """Minimise the squared residuals and scores, by Gauss-Newton steps.

    Slopes cost forty times what gaps do, so each set serves for as many steps as it keeps gaining. SciPy's solvers
    would measure them at every step.
    """
    weighing, point, measured_at = evidence.weighing(evidence.without(left_out)), start, start.scores

    def cost(scores: Floats, gaps: Floats) -> float:
        return float(np.sum((weighing @ gaps) ** 2) + scores @ scores)

    while True:
        step = best_step(point, weighing)
        here = cost(point.scores, point.gaps)
        promise = here - cost(point.scores + step, point.gaps + point.slopes @ step)
        logging.info("sum of squares %.1f, with %.2f more in sight", here, promise)
        better = None
        for length in (1, 0.5, 0.2) if promise > _CLOSE_ENOUGH else ():
            if _is_allowed(scores := point.scores + length * step):
                gaps = evidence.gaps(scores)
                if cost(scores, gaps) < here - _CLOSE_ENOUGH:
                    # Broyden's update makes the slopes agree with the step just taken.
                    moved = scores - point.scores
                    surprise = gaps - point.gaps - point.slopes @ moved
                    better = Point(scores, gaps, point.slopes + np.outer(surprise, moved) / (moved @ moved))
                    break
        if better:
            point = better
        elif np.abs(point.scores - measured_at).max() < _NEAR:
            return point
        else:
            point, measured_at = evidence.point(point.scores), point.scores


def best_step(point: Point, weighing: Floats) -> Floats:
    """Return the move to the minimum, were the gaps straight lines in the parameters."""
    design = np.vstack([weighing @ point.slopes, np.eye(len(point.scores))])
    return np.asarray(np.linalg.lstsq(design, -np.append(weighing @ point.gaps, point.scores))[0])


def standard_errors(evidence: Evidence, point: Point) -> dict[str, float]:
    """Return each fitted parameter's, as if the observations were independent. They are not, so these flatter."""
    design = evidence.weighing(evidence.without(())) @ point.slopes
    errors = np.sqrt(np.diag(np.linalg.inv(design.T @ design + np.eye(len(FREE))))) * _DEVIATION
    errors *= np.where(_IS_SLOPE, 1, np.exp(_DEVIATION * point.scores / _SIZE))
    return dict(zip(FREE, errors.tolist(), strict=True))


def _is_allowed(scores: Floats) -> bool:
    try:
        TransitionCoefficients(**values_of(scores))
    except ValidationError:
        return False
    return True
