"""Reads a mortgage insurer's rate card: a row for each LTV band and cover, a column for each credit score band."""

import re
from itertools import combinations

from surveil.analysis.studies.fair_value.insurance import Rate
from surveil.readers.raw.faults import quoted
from surveil.readers.raw.sources import Source
from surveil.readers.tables.columns import match_header
from surveil.readers.tables.table import DETECT, Column, Faults, ReadOptions, read_header, read_table

_COLUMNS = (
    Column("rate_type", "text", ("loan_type",), required=False, blanks=False),
    Column("ltv", "text", ("ltv_band", "base_ltv", "ltv_range")),
    Column("coverage_pct", "percent", ("cover_pct", "mi_cover_pct"), low=0.01, high=100, fractions_below=1),
)
_PREMIUM = Column("premium", "percent", blanks=True, low=0.0001, high=10, fractions_below=0.05)
_NUMBER = r"(\d{1,3}(?:[.,]\d+)?)"
_DASH = "(?:-|\N{EN DASH}|\N{EM DASH}|\N{MINUS SIGN}|to)"
_HIGHEST = 1000.0


def read_rate_card(source: Source, options: ReadOptions = DETECT) -> list[Rate]:
    """Return the yearly premiums of fixed-rate loans. A blank cell is a rate that is not offered."""
    header = read_header(source, _COLUMNS, options)
    taken = {position for found in match_header(header, _COLUMNS).values() for position in found}
    # A column with no digit in its header holds remarks. One with a digit must be a band, or rates would be lost.
    remarks = [name for n, name in enumerate(header) if n not in taken and not re.search(r"\d", name)]
    columns = (*_COLUMNS, *(Column(name, "text", required=False) for name in dict.fromkeys(remarks)))
    frame, faults = read_table(source, columns, options, others=_PREMIUM), Faults(str(source))
    scores = {}
    for name in frame.columns.difference([column.name for column in columns], sort=False):
        if (band := _band(re.sub("(?i)fico|credit|score", "", name), 1)) and band[1] >= 300:
            scores[name] = band
        else:
            faults.add(
                f"column {quoted(name)} is no band of credit scores; write it as 740-759, 760+ or <620"
            )
    if not scores:
        faults.add("has no premiums; add a column for each band of credit scores, such as 740-759")
    if "rate_type" in frame:
        kinds = frame["rate_type"].str.casefold().str.replace(r"[\W_]|rate", "", regex=True)
        for line, kind in frame["rate_type"][~kinds.isin(["fixed", "nonfixed", "arm", "adjustable"])].items():
            faults.add(f"rate_type is fixed or nonfixed, not {quoted(kind)}", int(str(line)))
        frame = frame[kinds == "fixed"]
    rows = []
    for line, text, cover in frame[["ltv", "coverage_pct"]].itertuples():
        if (band := _band(text, 0.01)) and band[1] > 2:
            rows.append((line, band, cover))
        else:
            faults.add(f"{quoted(text)} is no band of LTV; write it in percent, as 90.01-95 or <=85", line)
    for one, other in combinations(scores, 2):
        if _overlap(scores[one], scores[other]):
            faults.add(
                f"columns {quoted(one)} and {quoted(other)} overlap; give each credit score one column"
            )
    for (earlier, band, cover), (line, other_band, other_cover) in combinations(rows, 2):
        if cover == other_cover and _overlap(band, other_band):
            faults.add(
                f"has the same cover as {faults.name_line(earlier)} for some of its LTVs; a band includes both ends",
                line,
            )
    rates = [
        Rate(*band, *scores[name], cover, premium)
        for line, band, cover in rows
        for name, premium in frame.loc[line, list(scores)].dropna().items()
    ]
    if not rates and not faults.problems:
        faults.add("has no premium for fixed-rate loans; add their rows")
    faults.raise_any()
    return rates


def _band(text: str, unit: float) -> tuple[float, float] | None:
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


def _overlap(one: tuple[float, float], other: tuple[float, float]) -> bool:
    return one[0] <= other[1] and other[0] <= one[1]
