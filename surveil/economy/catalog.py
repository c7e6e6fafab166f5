"""The economic series that surveil uses, the other names that they go by, and which of them a call has used."""

import re
from collections.abc import Iterable
from typing import Literal, NamedTuple

from surveil.core.notes import Note
from surveil.core.remarks import remark, tally
from surveil.terms.us_states import INDEXED

HOUSE_PRICES, UNEMPLOYMENT, TEN_YEAR, MORTGAGE_RATE = "HPIPONM226S", "UNRATE", "GS10", "MORTGAGE30US"
SOFR, SOFR_AVERAGE, LIBOR, BILLS = "SOFR", "SOFR30DAYAVG", "USD1MTD156N", "TB3MS"
"""The series' names at FRED."""


def state_series(code: str) -> str:
    """Return FRED's name for FHFA's all-transactions house price index of a state, such as FLSTHPI."""
    return f"{code}STHPI"


class Known(NamedTuple):
    """A series that a model or a coupon reads."""

    use: str
    unit: Literal["short rate", "long rate", "spread", "share of workers", "index", "dollars"]
    weekdays: str | None = None
    """The days of the week that its values are dated, or None for a monthly series."""


_DAILY = "Mon Tue Wed Thu Fri"
_BORROWERS, _COUPONS, _ECONOMY = "borrowers' history", "coupons", "the simulated economy"

KNOWN = {
    HOUSE_PRICES: Known(_BORROWERS, "index"),
    UNEMPLOYMENT: Known(_BORROWERS, "share of workers"),
    TEN_YEAR: Known(_BORROWERS, "long rate"),
    MORTGAGE_RATE: Known(_BORROWERS, "long rate", "Thu"),
    SOFR_AVERAGE: Known(_COUPONS, "short rate", _DAILY),
    SOFR: Known(_COUPONS, "short rate", _DAILY),
    LIBOR: Known(_COUPONS, "short rate", _DAILY),
    BILLS: Known("coupons, as a stand-in", "short rate"),
    "GS1": Known(_ECONOMY, "short rate"),
    "BAA10Y": Known(_ECONOMY, "spread", _DAILY),
    "JTSLDR": Known(_ECONOMY, "share of workers"),
    "A229RC0": Known(_ECONOMY, "dollars"),
    "CSUSHPINSA": Known(_ECONOMY, "index"),
    "BAMLCC0A4BBBTRIV": Known(_ECONOMY, "index", _DAILY),
    "GS5": Known("the cost of transfers, if asked for", "short rate"),
    **{state_series(code): Known("homes' values, by state", "index") for code in INDEXED},
}

_FINER = {
    "DGS10": (TEN_YEAR, _DAILY),
    "WGS10YR": (TEN_YEAR, "Fri"),
    "DGS5": ("GS5", _DAILY),
    "WGS5YR": ("GS5", "Fri"),
    "DGS1": ("GS1", _DAILY),
    "WGS1YR": ("GS1", "Fri"),
    "DTB3": (BILLS, _DAILY),
    "WTB3MS": (BILLS, "Fri"),
}
"""FRED's daily and weekly series, each with the series that is its monthly mean, and its days of the week."""

_VINTAGE = re.compile(r"(?P<name>.+)_(?P<day>(19|20)\d\d(0[1-9]|1[0-2])[0-3]\d)")
_NAMED = 8


def split_vintage(name: str) -> tuple[str, str | None]:
    """Split ALFRED's name for a series as it stood on some day, such as UNRATE_20260101, into those two parts."""
    found = _VINTAGE.fullmatch(name)
    return (found["name"], found["day"]) if found else (name, None)


def usual_name(name: str) -> str:
    """Return the series that `name` counts as: UNRATE for a vintage of it, GS10 for DGS10, and else itself."""
    plain, _ = split_vintage(name)
    return _FINER[plain][0] if plain in _FINER else plain


def is_finer(name: str) -> bool:
    """Whether `name` is the daily or weekly form of a monthly series."""
    return split_vintage(name)[0] in _FINER


def known_as(name: str) -> Known | None:
    """Describe a series under any of its names, if surveil uses it."""
    known = KNOWN.get(usual_name(name))
    return known._replace(weekdays=_FINER[split_vintage(name)[0]][1]) if known and is_finer(name) else known


def remark_use(loaded: Iterable[str], *used: str) -> None:
    """Record that these series were used, and tell the user which of the `loaded` ones have been, and which not."""
    so_far, names = tally("series used"), list(loaded)
    so_far.update(map(usual_name, used))
    parts = [
        f"{words}: {', '.join(these[:_NAMED])}"
        + (f" and {len(these) - _NAMED} more" if these[_NAMED:] else "")
        for words, these in (
            ("used", [name for name in names if name in so_far]),
            ("not used", [name for name in names if name not in so_far]),
        )
        if these
    ]
    if parts:
        remark(Note("series-used", f"Loaded series {'; '.join(parts)}."), about="series used")
