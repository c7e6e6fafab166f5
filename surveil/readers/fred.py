"""Reads economic series as FRED serves them, from a download or from its public CSV address."""

import re
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd

from surveil import __version__
from surveil.core.errors import InputError, SurveilError
from surveil.core.phrases import Phrase, phrase
from surveil.economy.series import Observations
from surveil.economy.shipped import shipped_series
from surveil.readers.raw.faults import quoted, refusal
from surveil.readers.raw.sources import Given, Source
from surveil.readers.raw.text import folded
from surveil.readers.tables.table import DETECT, Column, Faults, ReadOptions, read_table

FRED_URL = "https://fred.stlouisfed.org/graph/fredgraph.csv"

_COLUMNS = (
    Column("date", "date", ("observation_date",)),
    Column("series", "text", required=False, blanks=False),
    Column("source", "text", required=False),
)
_NAME = re.compile(r"[A-Z0-9][A-Z0-9_]{1,63}")
_UNNAMED = ("VALUE", "VALUES")
_DOWNLOAD_BYTES = 20_000_000
_TIMEOUT_SECONDS = 30


def is_series_header(header: Sequence[str]) -> bool:
    """Whether a table holds series: dates and then columns under FRED's names, `value` alone, or `series` too."""
    first, *names = [cell.strip() for cell in header if cell.strip()] or [""]
    words = {folded(cell) for cell in header}
    if "observationdate" in words or {"series", "date", "value"} <= words:
        return bool(names)
    if folded(first) != "date" or not names:
        return False
    # A table of reported months may start with a date too, but its headers are words and not codes.
    return all(_NAME.fullmatch(name) or name.upper() in (*_UNNAMED, *shipped_series()) for name in names)


def read_series(source: Source, options: ReadOptions = DETECT) -> dict[str, Observations]:
    """Return each series of a table by name, in date order and without its blanks.

    A column is named by its header. One headed `value` is named by the column `series`, as in the table that
    the API's `series` returns, or else by the file.
    """
    frame = read_table(source, _COLUMNS, options, others=Column("", "percent", blanks=True))
    faults = Faults(str(source))
    for line, day in frame["date"][frame.filter(["series", "date"]).duplicated()].items():
        faults.add(f"{day:%Y-%m-%d} is given twice; keep one row", line)
    headers = frame.columns.difference([column.name for column in _COLUMNS], sort=False)
    if headers.empty:
        faults.add("has dates but no series; add a column headed by its FRED name, such as UNRATE")
    frame = frame.sort_values("date")
    found = {}
    for header in headers:
        names, place = _names_of(header, frame, source)
        for name, rows in frame.groupby(pd.Series(names, frame.index).str.upper()):
            known = rows[rows[header].notna()]
            if not _NAME.fullmatch(str(name)):
                faults.add(f"{name} is not a FRED name; rename {place} for its series, such as UNRATE")
            elif known.empty:
                faults.add(f"{name} has no values; download it again over a longer period")
            dates = known["date"].to_numpy("datetime64[D]")
            found[str(name)] = Observations(dates, known[header].to_numpy(float, copy=True))
    faults.raise_any()
    return found


def _names_of(header: str, frame: pd.DataFrame, source: Source) -> tuple[str | pd.Series, str]:
    """Return the series that a column holds, or that each of its rows does, and what gives that name."""
    if header.upper() not in _UNNAMED:
        if "series" in frame:
            raise refusal(
                f"has a column of series, so head the figures `value`, not {quoted(header)}", source
            )
        return header, "the column"
    if "series" in frame:
        return frame["series"], "it"
    if isinstance(source, Given):
        raise refusal(f"{header} is no series' name; head the column with one, such as UNRATE", source)
    # A browser saves a second download as `UNRATE (1).csv`.
    return re.split(r"\.| ?\(", source.name)[0], "the file"


def series_names(names: Sequence[str]) -> list[str]:
    """Return the names in capitals, once each, or refuse those that cannot be FRED's."""
    if not names:
        raise InputError("name one or more FRED series, such as UNRATE")
    if wrong := [name for name in names if not _NAME.fullmatch(name.upper())]:
        raise InputError(*(f"{name!r} is not a FRED name, such as UNRATE" for name in wrong))
    return list(dict.fromkeys(name.upper() for name in names))


def fetch_series(name: str, url: str) -> Observations:
    """Download one series from `url`, which answers `?id=NAME` with CSV as FRED does."""
    with TemporaryDirectory() as folder:
        path = Path(folder, f"{name}.csv")
        path.write_bytes(_download(name, url))
        try:
            found = read_series(path)
        except InputError as error:
            fault = error.problems[0].message
            raise SurveilError(f"{url} did not answer with a table of {name} ({fault}); try later") from None
    if name not in found:
        raise refusal(f"answered with {', '.join(found)}, not {name}; check the name", url)
    return found[name]


def _download(name: str, url: str) -> bytes:
    from http.client import HTTPException
    from urllib.error import HTTPError
    from urllib.request import Request, urlopen

    if not re.fullmatch(r"https?://[\w.\[][!-~]*", url):
        raise InputError(f"FRED's address must be a URL that starts with http:// or https://, not {url}")
    try:
        address = f"{url}{'&' if '?' in url else '?'}id={name}"
        request = Request(address, headers={"User-Agent": f"surveil/{__version__}"})
        with urlopen(request, timeout=_TIMEOUT_SECONDS) as response:
            body: bytes = response.read(_DOWNLOAD_BYTES)
            if response.length or response.read(1):
                raise HTTPException("the answer is cut short, or too long")
    except (OSError, HTTPException, ValueError) as error:
        if isinstance(error, HTTPError) and error.code in (400, 404):
            raise InputError(f"{url} has no series {name}; check the name") from None
        failure = f"could not fetch {name} from {url} ({getattr(error, 'reason', error)}). "
        advice = phrase("Try later, or download the CSV in a browser and {@load()} it.")
        raise SurveilError(Phrase(failure, advice)) from None
    return body
