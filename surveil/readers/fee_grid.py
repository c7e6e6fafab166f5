"""Reads a grid of up-front fees: a row for each band of credit score, and a column for each band of LTV."""

import re
from itertools import pairwise
from math import inf
from typing import NamedTuple

from surveil.readers.raw.faults import quoted
from surveil.readers.raw.sources import Source
from surveil.readers.raw.text import folded
from surveil.readers.tables.table import DETECT, Column, Faults, ReadOptions, read_banded

Limits = tuple[float, float]
"""Both are inside the band. An open end is infinite."""

_FICO = Column("fico", "text", ("credit_score", "fico_band", "fico_score", "score", "fico_ltv", ""))
_PURPOSE = Column("purpose", "text", ("loan_purpose",), required=False, blanks=False)
# Fees go by eighths of a point, so a column that lies below half of that is likely to hold fractions.
_FEE = Column(
    "",
    "percent",
    required=False,
    low=-10,
    high=10,
    fractions_below=0.06,
    basis_points_above=10,
    unordered=True,
)
# By what is left of a word without its closing "refi" or "refinance".
_PURPOSES = {
    "purchase": "purchase",
    "cashout": "cash_out",
    **dict.fromkeys(("", "limitedcashout", "nocashout", "rateterm", "rateandterm"), "refinance"),
}
_SIGNS = {"≤": "<=", "≥": ">=", "le": "<=", "lt": "<", "ge": ">=", "gt": ">", "to": "-"}
_NUMBER = r"(\d{1,3}(?:\.\d{1,3})?)"
_MOST_BANDS = 30
_LTV_BANDS = "<=60, 60.01-70 or >95"
_SCORE_BANDS = "<=639, 640-659 or >=780"


class FeeTable(NamedTuple):
    """One table's fees, in percent of the balance, by limits of score and LTV. A blank cell has no entry."""

    fico: list[Limits]
    ltv: list[Limits]
    fees: dict[tuple[Limits, Limits], float]


def read_fee_grid(source: Source, options: ReadOptions = DETECT) -> dict[str | None, FeeTable]:
    """Return a table for each purpose (purchase, refinance or cash_out) in the file's order, or one under None."""
    frame, headers = read_banded(source, (_FICO, _PURPOSE), _FEE, options)
    faults = Faults(str(source))
    ltvs = {}
    for name in headers:
        if limits := _limits(name, step=0.01, least=2, most=200):
            ltvs[name] = limits
        else:
            faults.add(f"the header {quoted(name)} is no band of LTV; write one such as {_LTV_BANDS}")
    if not headers:
        faults.add(f"has no fees; add a column for each band of LTV, headed such as {_LTV_BANDS}")
    faults.raise_any()
    _check_bands([(limits, name, None) for name, limits in ltvs.items()], "LTV", faults)

    rows: dict[str | None, list[tuple[Limits, str, int | None]]] = {}
    for line, text in zip(frame.index, frame["fico"], strict=True):
        purpose = purpose_of(word := str(frame.loc[line, "purpose"])) if "purpose" in frame else None
        if "purpose" in frame and not purpose:
            faults.add(f"{quoted(word)} is no purpose; write purchase, refinance or cash_out", line)
        elif limits := _limits(text, step=1, least=299, most=900):
            rows.setdefault(purpose, []).append((limits, text, line))
        else:
            faults.add(f"{quoted(text)} is no band of scores; write one such as {_SCORE_BANDS}", line)
    faults.raise_any()

    tables = {}
    for purpose, bands in rows.items():
        _check_bands(bands, "score", faults)
        cells = {fico: frame[list(ltvs)].loc[line].dropna() for fico, _, line in bands}
        fees = {(fico, ltvs[name]): float(row[name]) for fico, row in cells.items() for name in row.index}
        tables[purpose] = FeeTable(list(cells), list(ltvs.values()), fees)
    faults.raise_any()
    return tables


def purpose_of(word: str) -> str | None:
    """Return a tape's name for a loan's purpose, or None if the word is not one."""
    return _PURPOSES.get(re.sub("refi(nance)?$", "", folded(word))) if folded(word) else None


def _limits(text: str, step: float, least: float, most: float) -> Limits | None:
    """Read <=60, ltv_le_60, 60.01-70%, >95 or 780+, or return None.

    `step` is the least difference between two values. A band must end, or else start, between `least` and `most`.
    """
    plain = re.sub(r"ltv|fico|pct|[\s_%]", "", text.casefold()).replace(",", ".")
    plain = re.sub("[\u2010-\u2015\u2212]", "-", plain)
    plain = re.sub("|".join(_SIGNS), lambda sign: _SIGNS[sign[0]], plain)
    if match := re.fullmatch(f"(>?){_NUMBER}-{_NUMBER}", plain):
        low, high = float(match[2]) + (step if match[1] else 0), float(match[3])
    elif match := re.fullmatch(f"([<>]=?){_NUMBER}", re.sub(r"^(.*)\+$", r">=\1", plain)):
        gap = 0 if "=" in match[1] else step
        low, high = (-inf, float(match[2]) - gap) if "<" in match[1] else (float(match[2]) + gap, inf)
    else:
        return None
    # A first band may start from 0, and is then as good as open.
    low = -inf if low < 1 else low
    if low <= high and least <= (low if high == inf else high) <= most and (low == -inf or low >= least):
        return round(low, 3), round(high, 3)
    return None


def _check_bands(bands: list[tuple[Limits, str, int | None]], what: str, faults: Faults) -> None:
    """Report overlaps and gaps. Each band is its limits, its text and its line, which a header's lacks."""
    if len(bands) > _MOST_BANDS:
        faults.add(f"has {len(bands)} bands of {what}; give at most {_MOST_BANDS}")
    for (lower, first, _), (upper, second, line) in pairwise(sorted(bands, key=lambda band: band[0])):
        pair = f"the {what} bands {quoted(first)} and {quoted(second)}"
        if upper[0] < lower[1] or upper == lower:
            faults.add(f"{pair} overlap; correct or remove one", line)
        elif upper[0] > lower[1] + 1:
            faults.add(f"{pair} leave a gap; add the band between them", line)
