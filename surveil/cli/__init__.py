"""The command line. Heavy libraries load only inside the commands that need them."""

import gc
import logging
import os
import sys

from surveil.terms.errors import InputError, SurveilError


def main() -> None:
    """Run a command and exit: 0 when done, 2 for bad input, 1 for anything else."""
    # Importing the numerical libraries makes a million objects that live to the end; spare the collector them.
    gc.set_threshold(100_000)
    status = run(sys.argv[1:])
    gc.freeze()
    sys.exit(status)


def run(arguments: list[str]) -> int:
    """Run a command and return its exit status."""
    from surveil.cli.app import build_app
    from surveil.cli.console import Notices, say

    logger, handler = logging.getLogger("surveil"), Notices()
    logger.setLevel(logging.INFO)
    logger.addHandler(handler)
    try:
        build_app()(arguments, prog_name="surveil")
    except SystemExit as done:
        return int(done.code or 0)
    except SurveilError as error:
        for problem in error.problems if isinstance(error, InputError) else [error]:
            say(f"error: {problem}")
        return 2 if isinstance(error, InputError) else 1
    except Exception as error:
        if os.environ.get("SURVEIL_DEBUG"):
            raise
        say(f"error: {type(error).__name__}: {error}")
        if not isinstance(error, OSError | MemoryError):
            say("This is a fault in surveil. Set SURVEIL_DEBUG=1 to see where, and please report it.")
        return 1
    finally:
        logger.removeHandler(handler)
    return 0
