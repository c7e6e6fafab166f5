"""Turns a mapping that was given to the API into the tree that the equal file would give."""

import re
from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from numbers import Real
from pathlib import PurePath
from typing import Any

import numpy as np
import pandas as pd

from surveil.core import limits
from surveil.core.errors import InputError, Problem
from surveil.core.model import Location
from surveil.readers.deals.respell import names_a_deal
from surveil.readers.documents.tree import TOO_LONG, Tree, TreeBuilder
from surveil.readers.documents.vector_order import (
    NOT_MONTHLY,
    OutOfOrderError,
    runs_month_by_month,
    series_curve,
)
from surveil.readers.raw.faults import refusal
from surveil.readers.raw.sources import Given
from surveil.readers.raw.text import plain_letters
from surveil.terms.scenario.named_curves import ROLE_OF_KEY, curve_key

_SCALARS = (str, Real, Decimal, date, np.datetime64, pd.Period, PurePath)
_MIDNIGHT = re.compile(r"[T ]00:00(:00(\.0+)?)?([-+]\d\d:\d\d)?$")


def mapping_tree(given: Given) -> tuple[Tree, list[Problem]]:
    """Copy a mapping into a tree. Values that no file could hold, such as NaN or an object, are refused."""
    if not isinstance(given.value, Mapping):
        raise refusal(
            f"is a {type(given.value).__name__}; give a mapping of keys to values, or a file", given
        )
    builder = _MappingBuilder(str(given))
    builder.tree.value = builder.build(given.value, ())
    if builder.problems:
        raise InputError(*builder.problems[: limits.FAULTS])
    return builder.tree, []


class _MappingBuilder(TreeBuilder):
    """A mapping that holds itself ends at the limit on depth."""

    def build(self, value: Any, location: Location) -> Any:
        self.count(len(value) if isinstance(value, str) else 0, len(location))
        self.tree.places[location] = (self.file, None)
        if isinstance(value, pd.Series) and curve_key(location) in ROLE_OF_KEY:
            try:
                value = series_curve(value, curve_key(location)) or value
            except OutOfOrderError as fault:
                self.problems.append(self.tree.fault(location, str(fault)))
                return None
        if isinstance(value, pd.DataFrame) and len(location) == 1 and names_a_deal({str(location[0]): []}):
            value = _records(value)
        if isinstance(value, Mapping) or _is_keyed_series(value, location):
            return self._entries(value, location)
        if isinstance(value, pd.Series) and not runs_month_by_month(value.index):
            self.problems.append(self.tree.fault(location, NOT_MONTHLY))
        if isinstance(value, pd.Series | pd.Index | np.ndarray):
            value = np.asarray(value)[()]  # An array of no dimensions becomes its one value.
        if isinstance(value, Sequence | np.ndarray) and not isinstance(value, str | bytes):
            if len(value) > limits.REP_LINES:
                raise InputError(self.tree.fault(location, TOO_LONG))
            return [self.build(item, (*location, position)) for position, item in enumerate(value)]
        if isinstance(value, bool | np.bool_):
            return bool(value)
        return None if value is None else self._text(value, location)

    def _entries(self, mapping: Any, location: Location) -> dict[str, Any]:
        entries = {}
        for key, value in mapping.items():
            name = self._text(key, location)
            self.count(len(name), len(location))
            if name in entries:
                self.problems.append(self.tree.fault(location, f"{name} is given twice; remove one"))
            entries[name] = self.build(value, (*location, name))
        return entries

    def _text(self, value: Any, location: Location) -> str:
        """Write a scalar as a file would. `str` keeps every digit of a float."""
        if pd.isna(value) is True:
            why = f"is {value}; give a value, or leave it out"
        elif not isinstance(value, _SCALARS):
            why = f"is of type {type(value).__name__}; give text, a number, a date, a list or a mapping"
        elif isinstance(value, int) and value.bit_length() > 1000:
            why = "write a smaller number"
        else:
            return plain_letters(value) if isinstance(value, str) else _MIDNIGHT.sub("", str(value))
        self.problems.append(self.tree.fault(location, why))
        return ""


def _records(frame: pd.DataFrame) -> list[dict[Any, Any]]:
    """Return a table, such as a deal's classes, as a mapping for each row without its blanks."""
    if frame.index.inferred_type == "string":
        frame = frame.rename_axis(str(frame.index.name or "name")).reset_index(allow_duplicates=True)
    rows = (zip(frame.columns, row, strict=True) for row in frame.itertuples(index=False))
    return [{key: value for key, value in row if pd.isna(value) is not True} for row in rows]


def _is_keyed_series(value: Any, location: Location) -> bool:
    """A Series is a list of its values, unless its index holds names, dates or a ramp's months."""
    return isinstance(value, pd.Series) and (
        value.index.inferred_type == "string" or location[-1] in ("ramp", "dated")
    )
