"""Runs commands in fresh processes, for wall time and peak memory."""

import os
import subprocess
import sys
import time
from typing import NamedTuple

SURVEIL = (sys.executable, "-m", "surveil")


class Usage(NamedTuple):
    seconds: float
    peak_mb: float
    messages: str
    cpu_seconds: float


def measure(*command: object) -> Usage:
    """Run a command, discarding its stdout. Peak memory is as Linux reports it."""
    began = time.perf_counter()
    with subprocess.Popen(
        list(map(str, command)), stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True
    ) as process:
        assert process.stderr is not None
        messages = process.stderr.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"{command} failed:\n{messages}")
    return Usage(
        time.perf_counter() - began, usage.ru_maxrss / 1024, messages, usage.ru_utime + usage.ru_stime
    )
