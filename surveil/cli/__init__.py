"""The command line. Heavy libraries load only inside the commands that need them."""

import gc
import logging
import os
import sys
from dataclasses import replace
from itertools import pairwise

from surveil.cli.console import Notices, say
from surveil.cli.spelling import on_command_line
from surveil.core.credentials import MISPLACED, is_connection_string
from surveil.core.errors import InputError, SurveilError
from surveil.core.phrases import spelled

_TYPER_INTERRUPT = 130


def main() -> None:
    """Run a command and exit: 0 when done, 2 for bad input, 1 for anything else."""
    # Importing the numerical libraries makes a million objects that live to the end; spare the collector them.
    gc.set_threshold(1_000_000)
    # The matrices here are small, and BLAS threads fight the pricer's own for the cores.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    status = run(sys.argv[1:])
    gc.freeze()
    sys.exit(status)


@spelled(on_command_line)
def run(arguments: list[str]) -> int:
    """Run a command and return its exit status."""
    from surveil.cli.app import build_app

    logger, handler = logging.getLogger("surveil"), Notices()
    logger.setLevel(logging.INFO)
    logger.addHandler(handler)
    try:
        _refuse_stray_address(arguments)
        db, arguments = _leading_db(arguments)
        build_app(*arguments[:1])(arguments, prog_name="surveil", obj=db)
    except SystemExit as done:
        return _interrupted() if done.code == _TYPER_INTERRUPT else int(done.code or 0)
    except KeyboardInterrupt:
        return _interrupted()
    except SurveilError as error:
        if not isinstance(error, InputError):
            say(f"error: {error}")
            return 1
        for problem in error.problems:
            # Here the value was just typed, and often without a flag, so its parameter's name would not help.
            say(f"error: {replace(problem, parameter=None)}")
        return 2
    except Exception as error:
        if isinstance(error.__cause__, KeyboardInterrupt):  # As it comes out of a numba kernel.
            return _interrupted()
        if os.environ.get("SURVEIL_DEBUG"):
            raise
        if isinstance(error, MemoryError):
            say("error: out of memory, and nothing was stored; try fewer deals, paths or loans at a time")
        elif isinstance(error, OSError):
            say(f"error: {error}")
        else:
            say(f"error: {type(error).__name__}: {error}")
            say("This is a fault in surveil. Set SURVEIL_DEBUG=1 to see where, and please report it.")
        return 1
    finally:
        logger.removeHandler(handler)
    return 0


def _refuse_stray_address(arguments: list[str]) -> None:
    """Refuse a database's address that no flag for one introduces. The parser's own message would quote it."""
    for before, argument in pairwise(["", *arguments]):
        flag, _, value = argument.partition("=") if argument.startswith("--") else (before, "", argument)
        if flag not in ("--db", "--url", "--scheduler") and is_connection_string(value):
            raise InputError(MISPLACED)


def _leading_db(arguments: list[str]) -> tuple[str | None, list[str]]:
    """Take off a --db that comes before the command."""
    if len(arguments) > 1 and arguments[0] == "--db":
        return arguments[1], arguments[2:]
    if arguments and arguments[0].startswith("--db="):
        return arguments[0].removeprefix("--db="), arguments[1:]
    return None, arguments


def _interrupted() -> int:
    say("Interrupted. No part of an unfinished run or load is stored.")
    return 1
