"""Reads a grid of up-front fees: a row for each band of credit score, and a column for each band of LTV."""

import re
from itertools import pairwise
from math import inf
from typing import NamedTuple

from surveil.readers.raw.faults import quoted
from surveil.readers.raw.sources import Source
from surveil.readers.tables.columns import match_header
from surveil.readers.tables.table import DETECT, Column, Faults, ReadOptions, read_header, read_table

Limits = tuple[float, float]
"""Both are inside the band. An open end is infinite."""

_FICO = Column("fico", "text", ("credit_score", "fico_band", "fico_score", "score", "fico_ltv", ""))
_PURPOSE = Column("purpose", "text", ("loan_purpose",), required=False, blanks=False)
# Fees go by eighths of a point, so a column that lies below half of that is likely to hold fractions.
_FEE = Column("", "percent", required=False, low=-10, high=10, fractions_below=0.06)
_PURPOSES = {
    "purchase": "purchase",
    "cashout": "cash_out",
    **dict.fromkeys(("", "limitedcashout", "nocashout", "rateterm", "rateandterm"), "refinance"),
}
_SIGNS = {"≤": "<=", "≥": ">=", "le": "<=", "lt": "<", "ge": ">=", "gt": ">", "to": "-"}
_NUMBER = r"(\d{1,3}(?:\.\d{1,3})?)"
_MOST_BANDS = 30


class FeeTable(NamedTuple):
    """One table's fees, in percent of the balance, by limits of score and LTV. A blank cell has no entry."""

    fico: list[Limits]
    ltv: list[Limits]
    fees: dict[tuple[Limits, Limits], float]


def read_fee_grid(source: Source, options: ReadOptions = DETECT) -> dict[str | None, FeeTable]:
    """Return a table for each purpose (purchase, refinance or cash_out) in the file's order, or one under None."""
    # A header with no number in it is no band, so its column is read as text and ignored.
    header = read_header(source, (_FICO, _PURPOSE), options)
    known = {position for found in match_header(header, (_FICO, _PURPOSE)).values() for position in found}
    words = [
        cell for position, cell in enumerate(header) if position not in known and not re.search(r"\d", cell)
    ]
    ignored = [Column(cell, "text", required=False) for cell in dict.fromkeys(words)]
    frame, faults = read_table(source, (_FICO, _PURPOSE, *ignored), options, others=_FEE), Faults(str(source))
    headers = [str(name) for name in frame if name not in ("fico", "purpose", *words)]
    ltvs = {name: found for name in headers if (found := _limits(name, 0.01, 2, 200))}
    for name in (name for name in headers if name not in ltvs):
        faults.add(f"the header {quoted(name)} is no band of LTV; write one such as <=60, 60.01-70 or >95")
    if not headers:
        faults.add("has no fees; add a column for each band of LTV, headed such as <=60, 60.01-70 or >95")
    faults.raise_any()
    _check_bands([(limits, name, None) for name, limits in ltvs.items()], "LTV", faults)

    rows: dict[str | None, list[tuple[Limits, str, int | None]]] = {}
    for line, text in zip(frame.index, frame["fico"], strict=True):
        purpose = purpose_of(word := str(frame.loc[line, "purpose"])) if "purpose" in frame else None
        if "purpose" in frame and not purpose:
            faults.add(f"{quoted(word)} is no purpose; write purchase, refinance or cash_out", line)
        elif limits := _limits(text, 1, 299, 900):
            rows.setdefault(purpose, []).append((limits, text, line))
        else:
            faults.add(
                f"{quoted(text)} is no band of scores; write one such as <=639, 640-659 or >=780", line
            )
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
    folded = re.sub(r"[\W_]+", "", word.casefold())
    return _PURPOSES.get(re.sub("refi(nance)?$", "", folded)) if folded else None


def _limits(text: str, step: float, least: float, most: float) -> Limits | None:
    """Read <=60, ltv_le_60, 60.01-70%, >95 or 780+. `step` is the least difference between two values."""
    plain = re.sub(r"ltv|fico|pct|[\s_%]", "", text.casefold()).replace(",", ".")
    plain = re.sub(
        "|".join(_SIGNS), lambda sign: _SIGNS[sign[0]], re.sub("[\u2010-\u2015\u2212]", "-", plain)
    )
    if match := re.fullmatch(f"(>?){_NUMBER}-{_NUMBER}", plain):
        low, high = float(match[2]) + step * bool(match[1]), float(match[3])
    elif match := re.fullmatch(f"([<>]=?){_NUMBER}", re.sub(r"^(.*)\+$", r">=\1", plain)):
        limit, strict = float(match[2]), step * ("=" not in match[1])
        low, high = (-inf, limit - strict) if "<" in match[1] else (limit + strict, inf)
    else:
        return None
    # A first band may start from 0, and is then as good as open.
    low = -inf if low < 1 else low
    if low <= high and least <= (low if high == inf else high) <= most and (low == -inf or low >= least):
        return round(low, 3), round(high, 3)
    return None


def _check_bands(bands: list[tuple[Limits, str, int | None]], what: str, faults: Faults) -> None:
    if len(bands) > _MOST_BANDS:
        faults.add(f"has {len(bands)} bands of {what}; give at most {_MOST_BANDS}")
    for (lower, first, _), (upper, second, line) in pairwise(sorted(bands, key=lambda band: band[0])):
        pair = f"the {what} bands {quoted(first)} and {quoted(second)}"
        if upper[0] < lower[1] or upper == lower:
            faults.add(f"{pair} overlap; correct or remove one", line)
        elif upper[0] > lower[1] + 1:
            faults.add(f"{pair} leave a gap; add the band between them", line)
