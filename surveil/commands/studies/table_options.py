"""Checks which options go with which `table`, for the functions that can return one of several."""

import functools
from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar, cast

import pandas as pd

from surveil.core.errors import InputError, Problem
from surveil.core.phrases import Parameter, Phrase

Function = TypeVar("Function", bound=Callable[..., pd.DataFrame])


def _asks_for_anything(value: object, default: object) -> bool:
    """An empty value does not: the command line passes an empty list or mapping for an absent flag."""
    return isinstance(value, pd.DataFrame) or value not in (default, "", [], {})


def options_by_table(
    takes: Mapping[str, Sequence[str]], needs: Mapping[str, Phrase] | None = None
) -> Callable[[Function], Function]:
    """Make a function refuse an option that its `table` would silently ignore, or the lack of one that it needs.

    `takes` lists each table's options; one that is listed for no table goes with all. `needs` has, for a table,
    a phrase that names the option that it cannot do without. This goes under `@public`, which passes every
    argument by name.
    """

    def decorate(function: Function) -> Function:
        defaults = function.__kwdefaults__ or {}

        @functools.wraps(function)
        def checked(**arguments: Any) -> pd.DataFrame:
            table = Parameter("table", arguments.get("table", defaults["table"]))
            given = [name for name in arguments if _asks_for_anything(arguments[name], defaults.get(name))]
            faults = []
            for name in given:
                tables = [each for each, options in takes.items() if name in options]
                if tables and table.value not in tables:
                    advice = f"; it goes with {', '.join(tables)}"
                    faults.append(Phrase(Parameter(name), " does nothing for ", table, advice))
            needed = (needs or {}).get(str(table.value))
            if needed and Problem(needed).parameters[0] not in given:
                faults.append(Phrase(table, " needs ", needed))
            if faults:
                raise InputError(*faults)
            return function(**arguments)

        return cast(Function, checked)

    return decorate
