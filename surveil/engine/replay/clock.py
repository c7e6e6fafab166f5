"""Simulated time: calendar months, each divided into phases, so that order within a month is explicit."""

from enum import IntEnum

import simpy


class Phase(IntEnum):
    """The payment on the 25th comes before the month's own collections, which the next payment carries."""

    CALL = 0
    PAY = 1
    COLLECT = 2
    RESOLVE = 3


_PHASES = len(Phase)


def until(env: simpy.Environment, month: int, phase: Phase) -> simpy.Timeout:
    """Wait for a phase of a month, counted from January 1970."""
    return env.timeout(month * _PHASES + phase - env.now)
