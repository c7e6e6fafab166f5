"""Finds a table's rows of totals, subtotals, averages and counts, by their words and by arithmetic.

Neither is proof alone: a lender may be called Total Mortgage, and a loan may be as large as two others. So a row
must also be unlike the rest, as `differences` judges. A subtotal's rows must run back to the table's edge or to another
total, which leaves little to chance even in a long table.
"""

from bisect import bisect_left
from collections.abc import Callable
from math import sqrt
from typing import Literal

import numpy as np

from surveil.core.notes import Note
from surveil.core.remarks import remark
from surveil.core.units import Bools, Ints
from surveil.readers.raw.faults import Faults, quoted
from surveil.readers.tables.cells import as_text
from surveil.readers.tables.labels import Label, Wording, label_of
from surveil.readers.tables.layout import LABELS, Cells, Grid
from surveil.readers.tables.likeness import RawColumn, differences

_BEYOND_CHANCE = 8
"""No real row is exactly as large as this many different amounts beside it."""
_WORTH_A_NOTE = 4
"""Likewise, but not so unlikely that the row can be dropped for it."""
_LONGEST_NESTING = 4

_Verdict = Literal["total", "unclear", "doubtful", "row"]


def without_totals(grid: Grid, name: str, faults: Faults) -> Grid:
    """Drop the rows of totals and say which they were. One that could as well be a real row is a fault."""
    cells = [each for each in grid.columns if each.column is not LABELS]
    if not cells or cells[0].values.empty:
        return grid._replace(columns=cells)
    lines = cells[0].values.index
    columns = [RawColumn(each) for each in _with_names_filled(cells)]
    given = next((each.values for each in grid.columns if each.column is LABELS), None)
    if given is None:  # A Parquet file is read by column, and its rows are never seen whole.
        labels = _labels_in([column for column in columns if not column.is_figure])
    else:
        labels = dict(zip(lines.get_indexer(given.index).tolist(), given, strict=True))
    if any(each.column.names_series for each in cells):
        labels = {row: label for row, label in labels.items() if label.leads}
        amounts = []
    else:
        amounts = [column for column in columns if column.is_money]

    def is_known(row: int) -> bool:
        return any(
            each.column.is_known and each.column.is_known(str(each.values.iloc[row])) for each in cells
        )

    search = _Search(columns, amounts, labels, len(lines), is_known)
    search.run()

    def named(rows: Ints) -> str:
        words = {lines[row]: quoted(labels[row].text) for row in rows[:9].tolist() if row in labels}
        return faults.name_lines(lines[rows], words)

    for row in search.left("unclear"):
        advice = "remove it if it is a total, or else fill in its blank or give the rows IDs"
        faults.add_row(f"adds up the rows next to it, so may be a row of totals; {advice}", lines[row])
    dropped, doubtful = np.flatnonzero(search.is_total), search.left("doubtful")
    texts = []
    if len(dropped):
        texts.append(
            f"{name}: rows of totals or averages, not counted: {len(dropped):,}, at {named(dropped)}."
        )
    if len(doubtful):
        what = "rows that add up their neighbours but look like any other, and so are counted"
        texts.append(f"{name}: {what}: {named(doubtful)}.")
    remark(Note(f"totals of {name}", " ".join(texts)) if texts else None, about=("totals", faults.file))
    if len(dropped):
        cells = [each._replace(values=each.values[~search.is_total]) for each in cells]
    return grid._replace(columns=cells)


def _with_names_filled(cells: list[Cells]) -> list[Cells]:
    """Make one column of a column of names and the one that `backs` it."""
    backers = {each.column.backs: each for each in cells if each.column.backs}
    present, filled = {each.column.name for each in cells}, []
    for each in cells:
        if backer := backers.get(each.column.name):
            text = as_text(each.values)
            filled.append(each._replace(values=text.mask(text == "", as_text(backer.values))))
        elif not (each.column.backs and each.column.backs in present):
            filled.append(each)
    return filled


def _labels_in(columns: list[RawColumn]) -> dict[int, Label]:
    labels = (label_of(row) for row in zip(*(column.texts for column in columns), strict=True))
    return {row: label for row, label in enumerate(labels) if label}


class _Search:
    """Marks the totals among rows counted from 0. `amounts` are the columns that a total would sum."""

    def __init__(
        self,
        columns: list[RawColumn],
        amounts: list[RawColumn],
        labels: dict[int, Label],
        rows: int,
        is_known: Callable[[int], bool],
    ) -> None:
        self.columns, self.amounts, self._is_known = columns, amounts, is_known
        # Where there is nothing to sum, as in a grid of fees, "All" is a band like any other.
        self.labels = {row: label for row, label in labels.items() if amounts or label.wording > Wording.WEAK}
        self.is_total: Bools = np.zeros(rows, dtype=bool)
        self._verdicts: dict[int, _Verdict] = {}

    def run(self) -> None:
        for row, label in self.labels.items():
            self.is_total[row] = self._is_labelled(row, label)
        for amounts in self.amounts:
            self._by_groups(amounts)
        for _ in range(_LONGEST_NESTING):
            before = self.is_total.sum()
            for amounts in self.amounts:
                self._sweep(amounts, step=1)
                self._sweep(amounts, step=-1)
            if self.is_total.sum() == before:
                break

    def left(self, verdict: _Verdict) -> Ints:
        """Return the rows with this verdict that were not found to be totals in some other way."""
        rows = [row for row, found in self._verdicts.items() if found == verdict and not self.is_total[row]]
        return np.array(sorted(rows), dtype=np.int64)

    def _is_labelled(self, row: int, label: Label) -> bool:
        """Whether its words and its looks make a row a total, whatever it adds up to."""
        if label.leads and label.wording == Wording.BARE:  # Only an ID outweighs that, and not a date.
            return not (self.columns[0].is_text and differences(self.columns[:1], row).named)
        found = differences(self.columns, row)
        if found.named:
            return False
        if any(column.texts[row] == label.text and column.is_odd(row) for column in self.columns):
            return True
        return found.signs > (0 if label.wording >= Wording.FIRM else len(self.columns) / 2)

    def _by_groups(self, amounts: RawColumn) -> None:
        """Find subtotals wherever they stand: rows with no ID that together hold all the money, once or more."""
        values = np.where(self.is_total, 0, np.nan_to_num(amounts.numbers))
        nameless = self.columns[0].nameless & (values != 0)
        whole = values[~nameless].sum()
        if nameless.sum() > 1 and whole > 0 and (times := round(values[nameless].sum() / whole)):
            is_exact = abs(values[nameless].sum() - times * whole) <= times * _rounding(whole, len(values))
            rows = np.flatnonzero(nameless).tolist()
            # Loans that merely lack an ID have all their other cells.
            if is_exact and all(differences(self.columns, row).signs > 1 for row in rows):
                self.is_total |= nameless

    def _sweep(self, amounts: RawColumn, step: int) -> None:
        """Go down the table (or up it) to find the rows that sum, average or count the run of rows before them."""
        order = np.arange(len(self.is_total))[::step]
        values = np.nan_to_num(amounts.numbers[order]).tolist()
        is_total = self.is_total[order].tolist()
        stands_out = self._stands_out()[order].tolist()
        # Where a run may start, and the amounts and rows before each such place.
        starts, sums, counts = [0], [0.0], [0]
        running, count, slack = 0.0, 0, _rounding(np.inf, len(values))
        for at, value in enumerate(values):
            if not is_total[at] and value and (stands_out[at] or value >= running - sums[-1] - slack):
                nearest = bisect_left(sums, running - value)
                places = {max(nearest - 1, 0), min(nearest, len(sums) - 1)}
                if stands_out[at]:  # An average follows its rows, or the other totals of the same rows.
                    places |= {0, max(bisect_left(counts, count) - 1, 0)}
                for place in sorted(places, reverse=True):
                    total, rows = running - sums[place], count - counts[place]
                    is_sum = rows > 0 and abs(total - value) <= _rounding(value, rows)
                    is_mean = stands_out[at] and rows > 1 and abs(total / rows - value) <= _rounding(value, 0)
                    if is_sum or is_mean or (stands_out[at] and rows > 1 and value == rows):
                        run = order[starts[place] : at]
                        is_total[at] = is_total[at] or self._judge(order[at], run, amounts, is_sum)
            if not is_total[at]:
                running, count = running + value, count + 1
            # A row that stands out may be a total of the rows on its other side, not yet found.
            if is_total[at] or (stands_out[at] and count - counts[-1] == 1):
                starts.append(at + 1)
                sums.append(running)
                counts.append(count)

    def _stands_out(self) -> Bools:
        """Mark the rows that have a label or, in a table whose rows have IDs, none."""
        marked = self.columns[0].nameless.copy()
        marked[list(self.labels)] = True
        return marked

    def _judge(self, row: int, span: Ints, amounts: RawColumn, is_sum: bool) -> bool:
        """Decide on a row whose amount is the sum, or else the mean or count, of the rows of `span`."""
        run = span[~self.is_total[span]]
        verdict = self._verdict(row, run, amounts, is_sum)
        if verdict != "row":
            self._verdicts[row] = verdict
        self.is_total[row] = verdict == "total"
        return verdict == "total"

    def _verdict(self, row: int, run: Ints, amounts: RawColumn, is_sum: bool) -> _Verdict:
        sizes = amounts.numbers[run]
        sizes = sizes[np.abs(sizes) > 0]
        different = len(np.unique(sizes))
        wording = self.labels[row].wording if row in self.labels else 0
        found = differences(self.columns, row, run)
        if wording >= Wording.FIRM and (not found.named or (is_sum and len(sizes) > 1)):
            return "total"
        if found.named and self._is_known(row):
            return "row"
        figures = [each for each in self.columns if each.is_figure and each is not amounts]
        figures = [each for each in figures if not np.isnan(each.numbers[row])]
        # Whether its other figures sum up the run too. An average of equal figures shows nothing, though.
        agrees = all(each.sums_up(row, run, amounts.numbers) for each in figures)
        averages = agrees and sum(each.numbers[row] not in each.numbers[run] for each in figures)
        if not is_sum:
            is_total = found.named is False and agrees and different > 1 and (found.signs > 1 or averages > 0)
            return "total" if is_total else "row"
        if len(sizes) == 1:
            is_total = not found.named and agrees and found.in_text > 0 and len(run) == 1
            return "total" if is_total and self.is_total.any() else "row"
        if different >= _BEYOND_CHANCE and (agrees or not found.named):
            return "total"
        if found.named is False and (agrees or found.signs > 1 or len(sizes) >= _WORTH_A_NOTE):
            return "total"
        if not agrees:
            return "row"
        if found.named:
            # Holdings named by CUSIP among those named by deal lack a class, so a blank text is no sign here,
            # and one price may lie between its neighbours' by chance.
            if found.name_is_unusual and (averages > bool(found.in_text) or found.in_figures > 1):
                return "total"
            is_doubtful = found.name_is_unusual or found.signs > 1 or different >= _WORTH_A_NOTE
            return "doubtful" if is_doubtful else "row"
        if (
            wording == Wording.WEAK
            or found.in_text
            or found.signs > 1
            or (wording and (averages or found.signs))
        ):
            return "total"
        if found.signs:
            return "total" if len(sizes) > 2 or self.is_total.any() else "unclear"
        return "doubtful" if averages or wording or different >= _WORTH_A_NOTE else "row"


def _rounding(amount: float, rows: int) -> float:
    """Return how far a total may be from its rows' sum, where they or it were rounded to the dollar."""
    return min(0.51 + sqrt(rows) / 2, 0.005 + abs(amount) * 2e-5)
