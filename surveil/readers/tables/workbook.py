"""Takes the cells of a table from an Excel workbook."""

import io
import re
import warnings
from collections.abc import Iterator, Sequence
from contextlib import closing
from itertools import islice
from typing import Any

from openpyxl import load_workbook

from surveil.core import limits
from surveil.core.errors import InputError
from surveil.core.phrases import Phrase
from surveil.readers.raw.amounts import Amount, fraction_to_percent
from surveil.readers.raw.archives import check_expansion
from surveil.readers.raw.faults import Faults, check_row_count, quoted, refusal
from surveil.readers.raw.options import ReadOptions
from surveil.readers.raw.text import plain_letters
from surveil.readers.tables.cells import UNSAVED_FORMULA
from surveil.readers.tables.columns import Column
from surveil.readers.tables.header_row import HEADER_SEARCH_ROWS, Header, Row, find_header, holds_figures
from surveil.readers.tables.layout import Grid, choose_columns, split_columns


def read_workbook(
    raw: bytes, columns: Sequence[Column], others: Column | None, options: ReadOptions, faults: Faults
) -> Grid:
    """Read the sheet that the options name, or else the only visible one that has the columns."""
    try:
        with (
            warnings.catch_warnings(action="ignore"),  # About styles and extensions, which hold no values.
            closing(load_workbook(io.BytesIO(raw), read_only=True, data_only=True)) as values,
            closing(load_workbook(io.BytesIO(raw), read_only=True)) as formulas,
        ):
            title, header = _choose_sheet(values.worksheets, columns, options, faults.file)
            chosen = choose_columns(header, columns, others, faults)
            rows = _rows(values[title], faults.file, len(header.cells), formulas[title])
            cells = split_columns(rows, header, chosen, "object", faults)
            is_named = options.sheet is not None
            spare = [sheet for sheet in values.worksheets if sheet.title != title and not is_named]
            unread = tuple(sheet.title for sheet in spare if _holds_figures(sheet, faults.file))
            return Grid(header, cells, sheet=title, sheet_was_named=is_named, other_sheets=unread)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl has no error of its own for a damaged file.
        message = "cannot be read as an Excel workbook; save it again as .xlsx or CSV"
        raise refusal(message, faults.file) from error


def _choose_sheet(
    sheets: Sequence[Any], columns: Sequence[Column], options: ReadOptions, file: str
) -> tuple[str, Header]:
    if options.sheet is None:
        wanted = [sheet for sheet in sheets if sheet.sheet_state == "visible"]
    else:
        wanted = [sheet for sheet in sheets if sheet.title.casefold() == options.sheet.casefold()]
    if not wanted:
        titles = ", ".join(quoted(sheet.title) for sheet in sheets)
        raise refusal(f"has no sheet {quoted(options.sheet)}; name one of {titles}", file)
    headers = {sheet.title: find_header(_rows(sheet, file), columns) for sheet in wanted}
    # Where no column is required, even a sheet of notes is complete.
    fewest = 1 if any(column.required for column in columns) else 2
    fitting = [title for title, header in headers.items() if header.complete and header.matches >= fewest]
    if len(fitting) > 1:
        titles = ", ".join(map(quoted, fitting))
        raise refusal(
            Phrase(f"sheets {titles} all fit; choose one with ", options.spell("sheet", "NAME")), file
        )
    return max(headers.items(), key=lambda item: item[1].fit)


def _holds_figures(sheet: Any, file: str) -> bool:
    return any(holds_figures(row) for _, row in islice(_rows(sheet, file), HEADER_SEARCH_ROWS))


def _rows(sheet: Any, file: str, width: int = 0, formulas: Any = None) -> Iterator[Row]:
    """Yield a sheet's rows, padded to `width`. `formulas` is the same sheet, opened to show formulas."""
    sheet.reset_dimensions()  # Some programs state too small a range, which would drop rows.
    if formulas is not None:
        formulas.reset_dimensions()
        formula_rows = formulas.iter_rows()
    count = letters = formula_line = 0
    for line, cells in enumerate(sheet.iter_rows(), 1):
        count += len(cells) + 1
        if count > limits.WORKBOOK_CELLS:
            raise refusal(f"has more than {limits.WORKBOOK_CELLS:,} cells; save it as CSV", file)
        check_row_count(line, file)
        # A workbook stores a text once, however many cells show it.
        letters += sum(len(cell.value) for cell in cells if isinstance(cell.value, str))
        check_expansion(letters, file)
        row = [_value(cell) for cell in cells]
        # A formula that was never calculated looks like an empty number, so only those are looked up.
        empty = [at for at, cell in enumerate(cells) if cell.value is None and cell.data_type == "n"]
        if empty and formulas is not None:
            as_written = next(islice(formula_rows, line - formula_line - 1, None))
            formula_line = line
            for position in empty:
                row[position] = UNSAVED_FORMULA if as_written[position].data_type == "f" else ""
        while row and row[-1] == "":
            row.pop()
        yield line, row + [""] * (width - len(row))


def _value(cell: Any) -> Any:
    """Return what a cell shows: "" for a blank, and an `Amount` for a number that is formatted as a percentage."""
    value = cell.value
    if value is None or isinstance(value, bool):
        return "" if value is None else str(value).upper()
    if isinstance(value, int | float):
        # A quoted or escaped % is only a label, and scales nothing.
        if "%" in re.sub(r'"[^"]*"|[\\_].', "", cell.number_format):
            return Amount(fraction_to_percent(value), "%")
        if "%" in cell.number_format.replace("_%", ""):
            return Amount(value, "%")
    return plain_letters(value) if isinstance(value, str) else value
