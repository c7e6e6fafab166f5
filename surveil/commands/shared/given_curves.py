"""Reads a curve that is given as an argument: a table's column, a Series, or anything that a scenario could hold."""

import re
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from surveil.core.errors import InputError
from surveil.core.phrases import Parameter, Phrase
from surveil.readers.documents.vector_order import (
    NOT_MONTHLY,
    OutOfOrderError,
    runs_month_by_month,
    series_curve,
)
from surveil.readers.raw.options import ReadOptions
from surveil.terms.scenario.curves import is_percent

TABLES = (".csv", ".tsv", ".txt", ".xlsx", ".zip", ".gz", ".parquet")
_COLUMN = re.compile(rf"(.+(?:{'|'.join(map(re.escape, TABLES))})):(.*)", re.IGNORECASE)


def read_curve(value: Any, parameter: str, key: str, options: ReadOptions) -> Any:
    """Read FILE:COLUMN or a Series for the scenario's `key`. Every other form is the scenario's own to read."""
    if isinstance(value, str) and (named := _COLUMN.fullmatch(value)):
        from surveil.readers.documents.vectors import read_vector

        return read_vector(Path(named[1]), named[2], options, curve=key)
    if isinstance(value, str) and value.lower().endswith(TABLES):
        raise InputError(Phrase(Parameter(parameter), f": name the table's column too, as {value}:COLUMN"))
    if isinstance(value, Mapping):
        return {form: part.to_dict() if isinstance(part, pd.Series) else part for form, part in value.items()}
    if not isinstance(value, pd.Series):
        return value
    if options.rates == "fraction" and is_percent(key):
        value = (100 * value).round(10)
    try:
        if dated := series_curve(value, key):
            return dated
    except OutOfOrderError as fault:
        raise InputError(Phrase(Parameter(parameter), f": {fault}")) from None
    if not runs_month_by_month(value.index):
        if value.index.name is not None or value.index.inferred_type != "integer":
            raise InputError(Phrase(Parameter(parameter), f": {NOT_MONTHLY}"))
        # The rows of a filtered frame have such an index too, and are rightly read in order.
        warnings.warn(
            f"`{parameter}` is read as months 1, 2, 3 and so on, although {NOT_MONTHLY}", stacklevel=2
        )
    return value.tolist()


def has_settled_unit(value: Any, options: ReadOptions) -> bool:
    """Whether a table's reader, a % sign or the user has said what a curve's unit is.

    Only a column or a Series can be in fractions, so that one option can go with a file and a typed list together.
    """
    if isinstance(value, str) and (_COLUMN.fullmatch(value) or "%" in value):
        return True
    return options.rates == "percent" or (options.rates == "fraction" and isinstance(value, pd.Series))
