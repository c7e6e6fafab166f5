"""The whole refit, from loan-months to estimates and their check."""

from typing import NamedTuple

from surveil.core.errors import InputError
from surveil.core.progress import Progress
from surveil.economy.series import SeriesSet
from surveil.models.transition.parameters import shipped_values
from surveil.models.transition.refit.chances import blocks_of
from surveil.models.transition.refit.check import HeldOut, held_out
from surveil.models.transition.refit.estimate import Likelihood, RefitEstimate, lacking_stress
from surveil.models.transition.refit.moves import LoanMonths
from surveil.models.transition.refit.priors import PRIORS

_LEAST_FROM_FILES = 0.01
"""A parameter that rests on the files for less than this share stays as shipped."""


class Refit(NamedTuple):
    """The parameters that the loans could speak to, and how well the refit predicts."""

    estimates: dict[str, RefitEstimate]
    unstressed: list[str]
    """The parameters that were held because the loans met too little of a stress."""
    held_out: HeldOut


def refit(months: LoanMonths, series: SeriesSet, progress: Progress) -> Refit:
    """Refit every parameter of `PRIORS` that these loans can speak to."""
    shipped, blocks = shipped_values(), list(blocks_of(months, series))
    unstressed = lacking_stress(blocks, shipped)
    likelihood = Likelihood(blocks, shipped, [name for name in PRIORS if name not in unstressed])
    progress(1, 10)
    best = likelihood.best(blocks)
    progress(4, 10)
    blocks = likelihood.discounted(blocks, best)
    best = likelihood.best(blocks, best)
    progress(6, 10)
    estimates = likelihood.estimates(blocks, best)
    informed = {name: each for name, each in estimates.items() if each.from_files > _LEAST_FROM_FILES}
    if not informed:
        raise InputError("too little data: these loans would move no parameter; add loans, or more months")
    progress(7, 10)
    return Refit(informed, unstressed, held_out(likelihood, blocks, best))
