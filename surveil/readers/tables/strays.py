"""Takes out of a table what looks like data and is not: a column that numbers the rows, and a second header."""

import pandas as pd

from surveil.readers.raw.amounts import is_dash
from surveil.readers.raw.faults import Faults, quoted
from surveil.readers.tables.cells import NO_VALUE, UNSAVED_FORMULA, as_text
from surveil.readers.tables.layout import LABELS, ROW_NUMBERS, SPARE, Cells, Grid
from surveil.readers.tables.two_rows import is_value


def without_row_numbers(grid: Grid, faults: Faults) -> Grid:
    """Drop the columns that pandas adds to number the rows, and list those that hold values under no header."""
    header, kept, unheaded = list(grid.header.cells), [], []
    for cells in grid.columns:
        name = "" if cells.column is LABELS else header[cells.position]
        is_asked_for = cells.column is LABELS or (cells.column.name == name and cells.column.required)
        may_number = cells.column is SPARE or (ROW_NUMBERS.fullmatch(name) and not is_asked_for)
        if may_number and _numbers_rows(cells.values, is_leading=not any(header[: cells.position])):
            header[cells.position] = ""
            if cells.column is not SPARE and cells.column.required and name:
                advice = f"head the figures {cells.column.name}"
                faults.add(f"{quoted(name)} only numbers the rows; {advice}", grid.header.line)
            # Shuffled or filtered rows keep their old numbers, and so might be a path of whole rates.
            if name and not _counts(cells.values):
                unheaded.append(f"{quoted(name)} (taken for row numbers)")
        elif cells.column is not SPARE:
            kept.append(cells)
        elif not name and as_text(cells.values).ne("").any():
            unheaded.append(f"column {cells.position + 1} (no header)")
    return grid._replace(header=grid.header._replace(cells=header), columns=kept, unheaded=tuple(unheaded))


def _numbers_rows(values: pd.Series, is_leading: bool) -> bool:
    whole = values.astype("str").str.fullmatch(r"\s*\d{1,9}\s*")
    return bool(whole.all()) and ((is_leading and values.is_unique) or (_counts(values) and len(values) > 1))


def _counts(values: pd.Series) -> bool:
    """Whether whole numbers run 0, 1, 2 or 1, 2, 3."""
    numbers = values.astype("int64").tolist()
    return any(numbers == list(range(first, first + len(numbers))) for first in (0, 1))


def without_second_header(grid: Grid, faults: Faults) -> Grid:
    """Report a first row that has words wherever numbers or dates are due, as one fault and for its likely cause."""
    typed = [cells for cells in grid.columns if cells.column.kind != "text" and len(cells.values) > 1]
    firsts = [(cells, as_text(cells.values.iloc[:1]).iloc[0]) for cells in typed]
    words = [(cells, text) for cells, text in firsts if not _is_blank(text, cells)]
    if not words or any(is_value(text) or text == UNSAVED_FORMULA for _, text in words):
        return grid
    # A price in 32nds is a figure. One that is mistyped is best reported as a price.
    if any(cells.column.kind == "price" and text[0].isdigit() for cells, text in words):
        return grid
    cells, text = words[0]
    line = cells.values.index[0]
    advice = "give the table one row of headers, with amounts in dollars and rates in percent"
    if len(words) > 1:
        shown = ", ".join(quoted(text) for _, text in words[:3])
        faults.add_row(f"has no figures ({shown}), so seems to be a second header; {advice}", line)
    else:
        due = "date" if cells.column.is_date else "number"
        fault = f"{cells.header}: {quoted(text)} is not a {due}; correct it, or if this is a second header"
        faults.add_row(f"{fault}, {advice}", line)
    rest = [each._replace(values=each.values[each.values.index != line]) for each in grid.columns]
    return grid._replace(columns=rest)


def _is_blank(text: str, cells: Cells) -> bool:
    return is_dash(text) or text.lower() in (*NO_VALUE, *map(str.lower, cells.column.missing))
