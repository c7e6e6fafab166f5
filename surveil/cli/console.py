"""Messages and progress, which go to stderr so that stdout holds only data."""

import logging
import re
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from surveil.core.progress import Progress

_QUIET_SECONDS = 1.5


def say(message: str) -> None:
    """Print one line to stderr, without any control characters that a name may hold."""
    print(re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", message), file=sys.stderr, flush=True)


class Notices(logging.Handler):
    """Shows the package's log messages."""

    def emit(self, record: logging.LogRecord) -> None:
        say(("warning: " if record.levelno >= logging.WARNING else "") + record.getMessage())


@contextmanager
def progress_bar(doing: str) -> Iterator[Progress]:
    """Show a bar on a terminal, or a line for each tenth elsewhere, once a job has proved slow."""
    began: float | None = None
    show: Progress | None = None
    with ExitStack() as stack:

        def report(done: int, total: int) -> None:
            nonlocal began, show
            began = began or time.monotonic()
            if show is None and done < total and time.monotonic() - began > _QUIET_SECONDS:
                show = stack.enter_context(_bar(doing)) if sys.stderr.isatty() else _lines(doing)
            if show:
                show(done, total)

        yield report


@contextmanager
def _bar(doing: str) -> Iterator[Progress]:
    from rich.console import Console
    from rich.progress import Progress as Bar

    with Bar(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(doing)
        yield lambda done, total: bar.update(task, completed=done, total=total)


def _lines(doing: str) -> Progress:
    shown = -1

    def report(done: int, total: int) -> None:
        nonlocal shown
        if (tenth := 10 * done // max(total, 1)) > shown:
            shown = tenth
            say(f"{doing}: {100 * done // max(total, 1)}%")

    return report
