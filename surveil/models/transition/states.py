"""The states that a loan can be in, as positions in an array, and how a deal reads them."""

from typing import NamedTuple

CURRENT = 0
LATE_30, LATE_60, LATE_90, LATE_120, LATE_150, LATE_180 = 1, 2, 3, 4, 5, 6
"""A state's position is its months late. The last has every loan that is later still, in foreclosure or REO."""
REPERFORMING = 7
"""Paying again, after a cure from 90 days late or more."""
FORBORNE_60, FORBORNE_180 = 8, 12
"""The first and last of five states in forbearance: 60, 90, 120, 150, and 180 days late or more."""
STATES = 13

NEVER = 99
RECENT_MONTHS = 12
"""How long a modified loan counts as distressed."""


class Lateness(NamedTuple):
    """How many months late, from 2 to 6, a deal needs a loan to be."""

    event: int = NEVER
    """To declare a credit event. An actual-loss deal never does so before the loan is liquidated."""
    distressed: int = LATE_60
    """To count it in the delinquency test."""
