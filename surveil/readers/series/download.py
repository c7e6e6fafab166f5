"""Downloads a series from FRED's public CSV address, and waits when the server asks for that."""

import re
import time
from collections.abc import Sequence
from contextlib import suppress
from email.utils import parsedate_to_datetime
from pathlib import Path
from tempfile import TemporaryDirectory

from surveil import __version__
from surveil.core.errors import InputError, SurveilError
from surveil.core.phrases import Phrase, phrase
from surveil.economy.series import Observations
from surveil.readers.raw.faults import refusal
from surveil.readers.series.fred import NAME, read_series

FRED_URL = "https://fred.stlouisfed.org/graph/fredgraph.csv"

_DOWNLOAD_BYTES = 20_000_000
_TIMEOUT_SECONDS = 30
_BUSY = (429, 503)
_WAITS = (1, 2, 4)
"""Seconds before each further try, where the server names none."""
_LONGEST_WAIT = 60


def series_names(names: Sequence[str]) -> list[str]:
    """Return the names in capitals, once each, or refuse those that cannot be FRED's."""
    if not names:
        raise InputError("name one or more FRED series, such as UNRATE")
    if wrong := [name for name in names if not NAME.fullmatch(name.upper())]:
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
            text = "{url} did not answer with a table of {name} ({fault}); try later, or {@load()} a download"
            raise SurveilError(phrase(text, url=url, name=name, fault=fault)) from None
    if name not in found:
        raise refusal(f"answered with {', '.join(found)}, not {name}; check the name", url)
    return found[name]


def _download(name: str, url: str) -> bytes:
    from http.client import HTTPException
    from urllib.error import HTTPError

    if not re.fullmatch(r"https?://[\w.\[][!-~]*", url):
        raise InputError(f"FRED's address must be a URL that starts with http:// or https://, not {url}")
    waits = list(_WAITS)
    while True:
        try:
            return _answer(f"{url}{'&' if '?' in url else '?'}id={name}")
        except HTTPError as error:
            error.close()
            if error.code in (400, 404):
                raise InputError(f"{url} has no series {name}; check the name") from None
            reason = f"{error.code} {error.reason}"
            if error.code in _BUSY and waits:
                wait = _seconds_asked(error.headers.get("Retry-After", ""), default=waits.pop(0))
                if wait <= _LONGEST_WAIT:
                    time.sleep(wait)
                    continue
                reason += f", and it asks for a wait of {wait:,.0f} seconds"
            elif error.code in _BUSY:
                reason += f", on each of {len(_WAITS) + 1} tries"
        except (OSError, HTTPException, ValueError) as error:
            reason = str(getattr(error, "reason", error))
        advice = phrase("Try later, or download the CSV in a browser and {@load()} it.")
        raise SurveilError(Phrase(f"could not fetch {name} from {url} ({reason}). ", advice))


def _answer(address: str) -> bytes:
    from http.client import HTTPException
    from urllib.request import Request, urlopen

    request = Request(address, headers={"User-Agent": f"surveil/{__version__}"})
    with urlopen(request, timeout=_TIMEOUT_SECONDS) as response:
        body: bytes = response.read(_DOWNLOAD_BYTES)
        if response.length or response.read(1):
            raise HTTPException("the answer is cut short, or too long")
    return body


def _seconds_asked(retry_after: str, default: float) -> float:
    """Read the header Retry-After, which is a count of seconds or a date."""
    if re.fullmatch(r"\d+(\.\d+)?", retry_after.strip()):
        return float(retry_after)
    with suppress(ValueError, OverflowError):
        return max(0, parsedate_to_datetime(retry_after).timestamp() - time.time())
    return default
