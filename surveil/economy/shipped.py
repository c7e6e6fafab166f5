"""The US government's monthly series that ship with the package, one JSON file each, a year to a line."""

import json
from functools import cache
from typing import NamedTuple

import numpy as np

from surveil.core.shipped import DB
from surveil.economy.series import Observations


class ShippedSeries(NamedTuple):
    """A series with its title, unit and publisher."""

    description: str
    observations: Observations


@cache
def shipped_series() -> dict[str, ShippedSeries]:
    """Return the shipped series by their FRED names."""
    found = {}
    for file in sorted((DB / "series").glob("*.json")):
        document = json.loads(file.read_text(encoding="utf-8"))
        years = document["months"]
        months = np.concatenate([np.datetime64(year, "M") + np.arange(len(years[year])) for year in years])
        values = np.array([value for year in years.values() for value in year], dtype=np.float64)
        known = ~np.isnan(values)
        observations = Observations(months[known].astype("datetime64[D]"), values[known])
        found[file.stem] = ShippedSeries(document["description"], observations)
    return found
