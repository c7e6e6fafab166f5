"""Runs all of a sample's chunks and joins what they keep, always in the same order."""

from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from surveil.core.errors import InputError
from surveil.core.progress import Progress, reporting
from surveil.core.sampling import CHUNK, PathSample
from surveil.core.units import Floats
from surveil.core.workers import Workers
from surveil.engine.batch.chunks import timeline_of
from surveil.engine.batch.paths import Holdings, run_chunk
from surveil.engine.projection.simulation import Simulation

_FAN_PATHS = 10_000
"""Fan charts are drawn from at most this many paths, the first ones."""


class Paths(NamedTuple):
    """What is kept of a whole sample. The fields are those of a chunk's `Tally`, with sums turned into means."""

    sample: PathSample
    names: tuple[str, ...]
    """Of the holdings, in the order of every axis by holding."""
    accrual: Floats
    """The fraction of a year's coupon that each payment pays."""
    figures: NDArray[Any]
    pool_loss: Floats
    pool_defaults: Floats
    present_value: Floats
    annuities: Floats
    failures: Floats
    """The probability that a test is breached, and that it is not yet met: shape (2, payments, tests)."""
    failures_error: Floats
    """Their standard errors."""
    fans: NDArray[np.float32]
    endings: NDArray[Any]


def run_paths(
    simulation: Simulation,
    holdings: Holdings,
    sample: PathSample,
    run: Workers,
    progress: Progress | None = None,
) -> Paths:
    """Simulate and pay every path of a sample. The result is the same on any workers. Progress counts chunks."""
    figures, losses, defaults, fans, endings = [], [], [], [], []
    present_value = annuities = failures = squares = np.zeros(())
    tallies = run(partial(run_chunk, simulation, holdings, sample), sample.chunks)
    for chunk, tally in enumerate(reporting(tallies, sample.chunks, progress)):
        figures.append(tally.figures)
        losses.append(tally.pool_loss)
        defaults.append(tally.pool_defaults)
        endings.append(tally.endings)
        if chunk * CHUNK < _FAN_PATHS:
            fans.append(tally.fans)
        present_value = present_value + tally.present_value
        annuities = annuities + tally.annuities
        failures = failures + tally.failures.sum(axis=0)
        squares = squares + (tally.failures**2).sum(axis=0)
    if not np.isfinite(present_value).all():
        raise InputError("the simulated interest rates overflow; check the economy's parameters")
    # Paths of one group are not independent, so this is the variance of the mean of the groups' counts.
    groups = sample.paths // sample.group
    variance = np.maximum(squares - failures**2 / groups, 0) / (groups - 1) / groups
    return Paths(
        sample=sample,
        names=holdings.names,
        accrual=timeline_of(simulation).accrual,
        figures=np.concatenate(figures),
        pool_loss=np.concatenate(losses),
        pool_defaults=np.concatenate(defaults),
        present_value=present_value / sample.paths,
        annuities=annuities / sample.paths,
        failures=failures / sample.paths,
        failures_error=np.sqrt(variance) / sample.group,
        fans=np.concatenate(fans),
        endings=np.concatenate(endings),
    )
