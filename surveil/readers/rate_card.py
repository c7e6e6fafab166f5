"""Reads a mortgage insurer's rate card: a row for each LTV band and cover, a column for each credit score band."""

import re
from itertools import combinations

import pandas as pd

from surveil.analysis.studies.fair_value.insurance import Rate
from surveil.readers.raw.faults import quoted
from surveil.readers.raw.sources import Source
from surveil.readers.tables.table import DETECT, Column, Faults, ReadOptions, read_banded

_COLUMNS = (
    Column("rate_type", "text", ("loan_type",), required=False, blanks=False),
    Column("ltv", "text", ("ltv_band", "base_ltv", "ltv_range")),
    Column(
        "coverage_pct",
        "percent",
        ("cover_pct", "mi_cover_pct"),
        low=0.01,
        high=100,
        fractions_below=1,
        unordered=True,
    ),
)
_PREMIUM = Column(
    "premium",
    "percent",
    blanks=True,
    low=0.0001,
    high=10,
    fractions_below=0.05,
    basis_points_above=10,
    unordered=True,
)
_NUMBER = r"(\d{1,3}(?:[.,]\d+)?)"
_DASH = "(?:-|\N{EN DASH}|\N{EM DASH}|\N{MINUS SIGN}|to)"
_HIGHEST = 1000.0
_LOWEST_SCORE = 300

_Band = tuple[float, float]
"""The lowest and the highest value in a band."""


def read_rate_card(source: Source, options: ReadOptions = DETECT) -> list[Rate]:
    """Return the yearly premiums of fixed-rate loans. A blank cell is a rate that is not offered."""
    frame, headers = read_banded(source, _COLUMNS, _PREMIUM, options)
    faults = Faults(str(source))
    scores = _score_bands(headers, faults)
    rows = _ltv_rows(_fixed_rate_rows(frame, faults), faults)
    rates = [
        Rate(*ltv, *band, cover, float(premium))
        for line, ltv, cover in rows
        for name, band in scores.items()
        if pd.notna(premium := frame[name].loc[line])
    ]
    if not rates and not faults.problems:
        faults.add("has no premium for fixed-rate loans; add their rows")
    faults.raise_any()
    return rates


def _score_bands(headers: list[str], faults: Faults) -> dict[str, _Band]:
    scores = {}
    for name in headers:
        if (band := _band(re.sub("(?i)fico|credit|score", "", name), 1)) and band[1] >= _LOWEST_SCORE:
            scores[name] = band
        else:
            advice = "write it as 740-759, 760+ or <620"
            faults.add(f"column {quoted(name)} is no band of credit scores; {advice}")
    if not scores:
        faults.add("has no premiums; add a column for each band of credit scores, such as 740-759")
    for one, other in combinations(scores, 2):
        if _overlap(scores[one], scores[other]):
            advice = "give each credit score one column"
            faults.add(f"columns {quoted(one)} and {quoted(other)} overlap; {advice}")
    return scores


def _fixed_rate_rows(frame: pd.DataFrame, faults: Faults) -> pd.DataFrame:
    if "rate_type" not in frame:
        return frame
    kinds = frame["rate_type"].str.casefold().str.replace(r"[\W_]|rate", "", regex=True)
    for line, kind in frame["rate_type"][~kinds.isin(["fixed", "nonfixed", "arm", "adjustable"])].items():
        faults.add(f"rate_type is fixed or nonfixed, not {quoted(kind)}", line)
    return frame[kinds == "fixed"]


def _ltv_rows(frame: pd.DataFrame, faults: Faults) -> list[tuple[int, _Band, float]]:
    """Return each row's line, band of LTV and cover. A band that ends at 2 or below was written in fractions."""
    rows = []
    for line, text, cover in frame[["ltv", "coverage_pct"]].itertuples():
        if (band := _band(text, 0.01)) and band[1] > 2:
            rows.append((line, band, cover))
        else:
            faults.add(f"{quoted(text)} is no band of LTV; write it in percent, as 90.01-95 or <=85", line)
    for (earlier, band, cover), (line, other_band, other_cover) in combinations(rows, 2):
        if cover == other_cover and _overlap(band, other_band):
            fault = f"has the same cover as {faults.name_line(earlier)} for some of its LTVs"
            faults.add(f"{fault}; a band includes both ends", line)
    return rows


def _band(text: str, unit: float) -> _Band | None:
    """Read a band's ends, both included. `unit` is the gap between one band and the next."""
    text = re.sub(r"(?<=\d)[ _](?=\d)", "-", text.casefold())
    text = re.sub(r"[\s_%]", "", text).replace("≤", "<=").replace("≥", ">=")
    if not (ends := [float(part.replace(",", ".")) for part in re.findall(_NUMBER, text)]):
        return None
    forms = {
        f"{_NUMBER}{_DASH}{_NUMBER}": (min(ends), max(ends)),
        rf"<={_NUMBER}|{_NUMBER}(?:and|&|or)(?:below|less|under)": (0.0, ends[0]),
        rf">={_NUMBER}|{_NUMBER}(?:\+|(?:and|&|or)(?:above|more|over))": (ends[0], _HIGHEST),
        f"<{_NUMBER}": (0.0, round(ends[0] - unit, 2)),
        f">{_NUMBER}": (round(ends[0] + unit, 2), _HIGHEST),
    }
    return next((band for pattern, band in forms.items() if re.fullmatch(pattern, text)), None)


def _overlap(one: _Band, other: _Band) -> bool:
    return one[0] <= other[1] and other[0] <= one[1]
