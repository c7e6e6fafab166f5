"""Simulated time: calendar months, each divided into phases.

SimPy fires events of the same time in the order in which they were scheduled. A tick for each phase makes the order
within a month explicit instead.
"""

from collections.abc import Generator
from enum import IntEnum
from typing import Any

import simpy

Process = Generator[simpy.Event, Any, None]


class Phase(IntEnum):
    """A part of a month. The payment comes before the month's own collections, which the next payment carries."""

    CALL = 0
    PAY = 1
    COLLECT = 2
    RESOLVE = 3
    CLOSE = 4


_PHASES = len(Phase)


def until(env: simpy.Environment, month: int, phase: Phase) -> simpy.Timeout:
    """Return the event to wait on for a phase of a month, counted from January 1970. It must not be in the past."""
    return env.timeout(month * _PHASES + phase - env.now)
