"""Stores the series that `load` and `fetch` have read, and says what each replaced and what it counts as."""

from collections.abc import Iterator, Sequence

import numpy as np

from surveil.core.dates import month_numbers
from surveil.core.errors import suggest
from surveil.core.notes import Note
from surveil.core.phrases import phrase
from surveil.core.remarks import remark
from surveil.economy.catalog import KNOWN, split_vintage, usual_name
from surveil.economy.history import month_name
from surveil.economy.overlay import SeriesLayer, covered_by, overlay
from surveil.economy.series import Observations
from surveil.store.connection import Connection
from surveil.store.series import load_layers, save_series

_MOST_OF_A_MONTH = 20

Download = tuple[str, Observations, str]
"""A series' name, its values, and where they came from."""


def store_series(connection: Connection, downloads: Sequence[Download]) -> list[bool]:
    """Store the downloads that change anything, and return for each whether it did.

    Of several that count as one series, the later wins, and among ALFRED's vintages the latest.
    """
    layers = [SeriesLayer.of(name, series) for name, series, _ in downloads]
    changed = [False] * len(layers)
    for name in dict.fromkeys(usual_name(layer.name) for layer in layers):
        places = [at for at, layer in enumerate(layers) if usual_name(layer.name) == name]
        places.sort(key=lambda at: split_vintage(layers[at].name)[1] or "latest")
        stored = load_layers(connection, name)
        if not _adds_to(stored, [layers[at] for at in places]):
            continue
        for at in places:
            changed[at] = _adds_to(stored, [layers[at]])
            if changed[at]:
                for note in _replacements(name, stored, layers[at]):
                    remark(note)
                save_series(connection, *downloads[at])
                stored.append(layers[at])
    for note in _standings(list(dict.fromkeys(layer.name for layer in layers))):
        remark(note)
    return changed


def _adds_to(stored: list[SeriesLayer], new: list[SeriesLayer]) -> bool:
    """Whether the new layers would change the series that they count as, or one under a name of their own."""

    def differs(before: list[SeriesLayer], after: list[SeriesLayer]) -> bool:
        return not all(map(np.array_equal, overlay(before).series, overlay(after).series))

    def named(name: str, layers: list[SeriesLayer]) -> list[SeriesLayer]:
        return [layer for layer in layers if name in (layer.name, usual_name(layer.name))]

    names = {name for layer in new for name in (layer.name, usual_name(layer.name))}
    return any(differs(named(name, stored), named(name, stored + new)) for name in names)


def _replacements(name: str, stored: list[SeriesLayer], layer: SeriesLayer) -> Iterator[Note]:
    """Say which earlier values give way to other ones, and where a few days stand for a whole month."""
    (dates, values), is_monthly = overlay(stored)
    new = layer.series
    at = np.minimum(np.searchsorted(new.dates, dates), len(new.dates) - 1)
    replaced = covered_by(layer, dates, is_monthly) & ((new.dates[at] != dates) | (new.values[at] != values))
    if replaced.any():
        count, months = replaced.sum(), month_numbers(dates[replaced])
        span = " to ".join(dict.fromkeys(map(month_name, months[[0, -1]])))
        what = f"{count:,} values" if count > 1 else "1 value"
        whose = "" if layer.name == name else f" of {name}"
        yield Note(f"replaced {name}", f"{layer.name} replaces {what}{whose} loaded before, in {span}.")
    if layer.is_monthly or name not in KNOWN:
        return
    were_whole = month_numbers(dates[is_monthly])
    days = overlay([*stored, layer]).series.dates
    for month in dict.fromkeys(month_numbers(new.dates[[0, -1]])):
        first, last = days[month_numbers(days) == month][[0, -1]]
        if last - first < _MOST_OF_A_MONTH and (KNOWN[name].weekdays is None or month in were_whole):
            span = " to ".join(dict.fromkeys(map(str, (first, last))))
            yield Note(f"part of {name}", f"{name} for {month_name(month)} is the mean of {span} only.")


def _standings(names: list[str]) -> Iterator[Note]:
    """Say which of these series count as another, and which nothing uses."""
    if others := [f"{name} as {usual_name(name)}" for name in names if usual_name(name) != name]:
        yield Note("series-taken-as", f"Taken as the same series: {', '.join(others)}.")
    if unused := [name for name in names if usual_name(name) not in KNOWN]:
        hint = suggest(unused[0], KNOWN) if len(unused) == 1 and "_" not in unused[0] else ""
        text = "No model or coupon uses {names}; only {@cost()} and {@hedge()} can, when asked to.{hint}"
        yield Note("series-unused", phrase(text, names=", ".join(unused), hint=hint))
