"""Tells a file's layout from its width and content, also where it has been saved again or given a header."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from surveil.readers.loans import codes
from surveil.readers.loans.headers import COLUMNS
from surveil.readers.loans.layouts import FREDDIE_PERFORMANCE, LAYOUTS, Layout, LoanFile
from surveil.readers.loans.resaved import DELIMITERS, Resaved, how_saved
from surveil.readers.loans.sources import ByteSource, first_lines
from surveil.readers.raw.faults import refusal
from surveil.readers.tables.columns import match_header

_ROWS_SAMPLED = 20
_FEWEST_FIELDS = 8
_MOST_FIELDS_LOST = 10
"""A spreadsheet does not save the empty columns at the end of a sheet."""
_NUMBER = re.compile(r"-?[\d./]+")
_FREDDIE_ID = re.compile(r"[FA]\d{2,3}Q\d+")
# The fields that may stand under a header that names one of a tape's columns.
_UNDER = {
    "as_of": ("period",),
    "balance": ("balance", "original_balance", "exit_balance"),
    "rate_pct": ("rate", "original_rate"),
    "months_late": ("delinquency",),
    "days_late": (),
    "fico": ("fico", "co_borrower_fico", "classic_fico"),
} | {
    name: (name,)
    for name in (
        "loan_id",
        "original_balance",
        "first_payment",
        "age",
        "ltv_pct",
        "dti_pct",
        "state",
        "exit_code",
    )
}


class _Sample(NamedTuple):
    """The start of a source, read as having been saved in one way."""

    resaved: Resaved | None
    lines: bytes
    rows: Mapping[int, list[str]]
    """The cells of the first rows that are not blank, by line number."""

    @property
    def width(self) -> int:
        return Counter(map(len, self.rows.values())).most_common(1)[0][0]

    @property
    def top(self) -> list[str]:
        return self.rows[min(self.rows)]

    @property
    def has_header(self) -> bool:
        """pandas heads unnamed columns with their numbers."""
        counts = ([str(first + at) for at in range(self.width)] for first in (0, 1))
        return len(self.top) == self.width and (
            not any(map(_NUMBER.fullmatch, self.top)) or self.top in counts
        )


def is_agency_file(source: ByteSource) -> bool:
    """Whether a source has the look of an agency's file, even one whose layout cannot be read."""
    samples = _samples(source)
    if not samples:
        return False
    is_unknown = _is_record_typed(samples[0]) or looks_like_data(samples[0].top)
    return is_unknown or any(_match(sample) or _cut_narrower(sample) for sample in samples)


def recognise(source: ByteSource) -> LoanFile:
    """Return a source with its layout, or refuse it and say what it is."""
    samples = _samples(source)
    if not samples:
        raise refusal("is not a loan file; take it out of the archive", source.name)
    if _is_record_typed(samples[0]):
        message = (
            "is a reference pool file of mixed record types (10, 20, 50), whose fields are not published; "
            "give the pool's file of 89, 90 or 93 fields, or a tape with a header"
        )
        raise refusal(message, source.name)
    for sample in samples:
        if match := _match(sample):
            return _loan_file(source._replace(resaved=sample.resaved), sample, *match)
    sample = max(samples, key=lambda each: each.width)
    if sample.resaved and (layout := _cut_narrower(sample)):
        fault = f"has the look of {layout.name}, saved again with {sample.width} fields, which no release has"
        raise refusal(f"{fault}; give it as downloaded", source.name)
    if sample.has_header or sample.width < _FEWEST_FIELDS:
        message = (
            "is in none of the agencies' layouts; take it out of the archive, and give a tape on its own"
        )
        raise refusal(message, source.name)
    alike = [layout for layout in LAYOUTS if any(_fits(layout, row) for row in sample.rows.values())]
    known = "; ".join(f"{each.name} has {', '.join(map(str, each.widths))}" for each in alike or LAYOUTS)
    message = f"has {sample.width} fields, and no known layout has that width and content ({known})"
    raise refusal(message, source.name, min(sample.rows))


def looks_like_data(cells: Sequence[str]) -> bool:
    """Whether a first row is a loan's, and so no header."""
    return len(cells) >= _FEWEST_FIELDS and sum(bool(_NUMBER.fullmatch(cell)) for cell in cells) >= 3


def layout_like(row: list[str]) -> Layout | None:
    """Return the first layout whose content a loan's row has, whatever its width."""
    return next((each for each in LAYOUTS if looks_like_data(row) and _fits(each, row)), None)


def _loan_file(source: ByteSource, sample: _Sample, layout: Layout, row: list[str]) -> LoanFile:
    width = sample.width
    fields = {name: position for name, position in layout.fields.items() if position <= width}
    first_row = {name: row[position - 1] for name, position in fields.items()}
    months = []
    if "period" in fields:
        loan_at, period_at = fields["loan_id"] - 1, fields["period"] - 1
        for line in sample.lines.decode("latin-1").split("\n"):
            cells = line.split("|", max(loan_at, period_at) + 1)
            with suppress(
                ValueError, IndexError
            ):  # A bad row is reported with its line when the file is read.
                months.append((cells[loan_at].strip(), codes.period(cells[period_at].strip())))
    header_line = min(sample.rows) if sample.has_header else None
    return LoanFile(source, layout, width, fields, header_line, first_row, tuple(months))


def _samples(source: ByteSource) -> list[_Sample]:
    """Read a source's start as an agency would have written it, then in each way that it may have been saved again."""
    lines = first_lines(source)
    top = lines.split(b"\n", _ROWS_SAMPLED)[:-1]
    delimiters = [
        each for each in DELIMITERS if any(line.count(each.encode()) >= _FEWEST_FIELDS for line in top)
    ]
    ways = [how_saved(lines, each) for each in delimiters]
    # Pipes with a few words changed would pass for the agency's own form, and then fail cell by cell.
    changed: list[Resaved | None] = [
        way for way in ways if way.delimiter == "|" and way.restore(lines) != lines
    ]
    samples = []
    for way in (*(changed or [None]), *(way for way in ways if way.delimiter != "|")):
        restored = way.restore(lines) if way else lines
        if rows := dict(islice(_rows(restored, source.first_line), _ROWS_SAMPLED)):
            samples.append(_Sample(way, restored, rows))
    return samples


def _rows(lines: bytes, first_line: int = 1) -> Iterator[tuple[int, list[str]]]:
    for number, line in enumerate(lines.decode("latin-1").split("\n"), first_line):
        if line.strip("| \t\r"):
            yield number, [cell.strip(" \r") for cell in line.split("|")]


def _fits(layout: Layout, row: list[str]) -> bool:
    marks = {at: mark for at, mark in layout.marks.items() if at <= len(row)}
    fitting = (re.fullmatch(mark, codes.plain(row[at - 1])) for at, mark in marks.items())
    return len(row) >= _FEWEST_FIELDS and all(fitting)


def _match(sample: _Sample) -> tuple[Layout, list[str]] | None:
    """Return the layout of the earliest row of the usual width that fits one, with that row."""
    width = sample.width
    usual = [row for row in sample.rows.values() if len(row) == width]
    fitting = ((each, row) for row in usual for each in LAYOUTS if width in each.widths and _fits(each, row))
    match = next(fitting, None)
    if match and not _is_read_by_position(sample, *match):
        return None
    return match


def _is_read_by_position(sample: _Sample, layout: Layout, row: list[str]) -> bool:
    """Whether a table with a header is an agency's file all the same, and not a tape that happens to be as wide."""
    has_pipes = not sample.resaved or sample.resaved.delimiter == "|"
    if not sample.has_header:  # A title, or a first row that is damaged or sparse.
        return has_pipes or _fits(layout, sample.top)
    named = match_header(sample.top, COLUMNS)
    field_at = {position - 1: name for name, position in reversed(list(layout.fields.items()))}
    for column in named.keys() & _UNDER.keys():
        if named[column][0] in field_at and field_at[named[column][0]] not in _UNDER[column]:
            return False
    if has_pipes:
        return True
    if "period" not in layout.fields:  # A row for each loan is a tape, if its headers say what it holds.
        return not named.keys() & {"balance", "original_balance"}
    # Titles, a second header and formatted amounts are left to the reader of tapes, which knows them.
    is_next = any(each is row for each in islice(sample.rows.values(), 2))
    if not is_next or not _NUMBER.fullmatch(row[layout.fields["balance"] - 1] or "0"):
        return False
    # This layout is narrow and starts as most tapes do, so its loans must be Freddie Mac's too.
    return layout is not FREDDIE_PERFORMANCE or bool(_FREDDIE_ID.fullmatch(row[0]))


def _cut_narrower(sample: _Sample) -> Layout | None:
    """Return the layout of a headerless file that has its content but has lost its last fields."""
    near = (each for each in LAYOUTS if 0 < min(each.widths) - sample.width <= _MOST_FIELDS_LOST)
    within = (each for each in LAYOUTS if min(each.widths) < sample.width < max(each.widths))
    return next(
        (each for each in (*within, *near) if looks_like_data(sample.top) and _fits(each, sample.top)), None
    )


def _is_record_typed(sample: _Sample) -> bool:
    """Whether each row starts with a code for its own format, as in some of Freddie Mac's pool files."""
    kinds = {row[0] if len(row) > 2 else "" for row in sample.rows.values()}
    return len(kinds) > 1 and kinds <= {"00", "10", "20", "50", "51", "80", "99"}
