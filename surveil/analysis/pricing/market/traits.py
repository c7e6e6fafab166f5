"""What makes one class of a deal like another, for the fits that carry earlier margins forward."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from surveil.analysis.pricing.market.quotes import IssueMargin, Place, Setting
from surveil.core.units import Floats

USUAL_BAA_PCT = 2.5


class ClassTraits(NamedTuple):
    """What makes classes alike or not. Each array has an entry for each class."""

    year: Floats
    height: Floats
    """The class's midpoint in percent of the pool, eased so that a thin first loss is not infinitely low."""
    share: Floats
    """The midpoint over the subordinate classes' total, which says how soon the class is repaid."""
    high_ltv: Floats
    """A half for a high-LTV deal, and minus a half for any other."""
    baa: Floats
    """The Baa spread less its usual level, in points."""


def quoted_traits(quotes: Sequence[IssueMargin]) -> ClassTraits:
    """Describe the classes that were sold."""
    return _traits([quote.setting for quote in quotes], [quote.place for quote in quotes])


def traits_among(known: ClassTraits, setting: Setting, place: Place) -> ClassTraits:
    """Describe one class. If its place is beyond all those `known`, it counts as the nearest of them."""
    own = _traits([setting], [place])
    return own._replace(
        height=own.height.clip(known.height.min(), known.height.max()),
        share=own.share.clip(known.share.min(), known.share.max()),
    )


def alike_in_stack(rows: ClassTraits, columns: ClassTraits, log_height: float, share: float) -> Floats:
    """Return how alike the places are, from 0 to 1. The last two arguments are the distances over which that fades."""
    apart = np.hypot(
        np.subtract.outer(np.log(rows.height), np.log(columns.height)) / log_height,
        np.subtract.outer(rows.share, columns.share) / share,
    )
    # The Matern 3/2 kernel: smooth in the stack, whereas the market may jump in time.
    return np.asarray((1 + apart) * np.exp(-apart))


def alike_in_time(rows: ClassTraits, columns: ClassTraits, years: float) -> Floats:
    """Return how alike the dates are, which falls from 1 by a factor of e in `years`."""
    return np.asarray(np.exp(-np.abs(np.subtract.outer(rows.year, columns.year)) / years))


def _traits(settings: Sequence[Setting], places: Sequence[Place]) -> ClassTraits:
    middle = np.array(places).mean(axis=1)
    return ClassTraits(
        year=np.array([setting.day.toordinal() for setting in settings]) / 365.25,
        height=(middle + 0.5) / 1.5,
        share=middle / np.maximum([setting.subordinate_pct for setting in settings], 1e-6),
        high_ltv=np.array([setting.high_ltv for setting in settings]) - 0.5,
        baa=np.array([setting.baa_spread_pct for setting in settings]) - USUAL_BAA_PCT,
    )
