"""Reads term sheets from a table with a row for each class, into the trees that the equal files would give.

The deal's own terms stand in further columns, or in rows of a label and its value.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from surveil.core import limits
from surveil.core.notes import Note
from surveil.core.remarks import remark
from surveil.readers.deals.keys import (
    CLASS_KEYS,
    DEAL_KEYS,
    UNITS,
    UNITS_OF,
    Key,
    find_key,
    misspelt,
    unknown,
)
from surveil.readers.deals.table_cells import Cell, in_one_convention
from surveil.readers.documents.tree import Tree
from surveil.readers.raw.amounts import is_dash
from surveil.readers.raw.faults import LABELS_LINE, Faults, quoted
from surveil.readers.raw.options import ReadOptions
from surveil.readers.raw.sources import Source
from surveil.readers.tables.cells import NO_VALUE, UNSAVED_FORMULA, shown
from surveil.readers.tables.columns import Column, match_header
from surveil.readers.tables.header_row import SCALED_TITLE, Row, holds_figures
from surveil.readers.tables.labels import Wording, label_of
from surveil.readers.tables.table import read_cells
from surveil.readers.tables.two_rows import is_unit
from surveil.readers.tables.unread import remark_unread


def _column(key: Key) -> Column:
    """A column that serves only to find the header. `find_key` then tells what each heading means."""
    units = ["", *(word for word, unit in UNITS.items() if unit in UNITS_OF.get(key.holds, ()))]
    spellings = tuple(f"{spelling} {unit}" for spelling in key.spellings for unit in units)
    return Column(f"<{key.usual}>", "text", spellings, required=False)


COLUMNS = tuple(_column(key) for key in CLASS_KEYS if key.at)
_NAME = ("name",)
_OF_A_STACK = {("attach_pct",), ("detach_pct",), ("thickness_pct",)}
_MAIN_FIGURES = {("attach_pct",), ("balance",), ("margin_pct",)}


class _SheetLine(NamedTuple):
    """One row: its class's figures, and those of its deal."""

    number: int
    of_class: list[Cell]
    of_deal: list[Cell]


def is_stack_header(header: Sequence[str]) -> bool:
    """Whether a header names classes, with their attachment points or margins."""
    terms = {found[0].at for cell in header if (found := find_key(cell, CLASS_KEYS))}
    # A tape may have a borrower's name and a coupon.
    has_margins = ("margin_pct",) in terms and _has_classes(header)
    return _NAME in terms and (has_margins or bool(terms & _OF_A_STACK))


def _has_classes(header: Sequence[str]) -> bool:
    return bool(match_header(header, [Column("class", spellings=("tranche",))]))


def sheet_trees(source: Source, options: ReadOptions) -> list[Tree]:
    """Return a tree for each deal that the table names, or raise one InputError with the table's own faults."""
    faults = Faults(str(source))
    grid = read_cells(source, COLUMNS, options, faults)
    headers = [cells.header for cells in grid.columns]
    keys = _keys_of(headers)
    if _NAME not in (key.at for key, of_class in keys.values() if of_class):
        faults.add("no column is headed class; add one with the classes' names", grid.header.line)
        faults.raise_any()
    unread = [header for position, header in enumerate(headers) if position not in keys]
    lacking = _MAIN_FIGURES - {key.at for key, _ in keys.values()}
    for header in unread:
        if meant := misspelt(header, (key for key in CLASS_KEYS if key.at in lacking)):
            faults.add(
                f"{quoted(header)} is not a known heading. Did you mean {meant.usual}?", grid.header.line
            )
    labelled, lines = list(grid.header.above), []
    numbers = grid.columns[0].values.index
    for number, row in zip(numbers, zip(*(cells.values for cells in grid.columns), strict=True), strict=True):
        if find_key(next(filter(None, map(_text, row)), ""), DEAL_KEYS):
            labelled.append((number, row))
            continue
        if all(is_unit(text) or is_unit(text, "money") for text in filter(None, map(_text, row))):
            continue
        if (total := label_of(row)) and total.leads and total.wording >= Wording.LOOSE:
            remark(
                Note(
                    f"totals of {source.name}", f"{source.name}: {quoted(total.text)} is taken for no class."
                )
            )
            continue
        lines.append(line := _SheetLine(number, [], []))
        for position, (key, of_class) in keys.items():
            if text := _text(row[position], key):
                cell = Cell(headers[position], key, text, number, isinstance(row[position], str))
                (line.of_class if of_class else line.of_deal).append(cell)
    facts = list(_facts(labelled, source, faults))
    for number, above in grid.header.above:
        titles = [text for text in map(_text, above) if not find_key(text, DEAL_KEYS)]
        if any(map(SCALED_TITLE.search, titles)) and not holds_figures(above):
            advice = "put the unit in each heading that it applies to, as Size ($mm)"
            faults.add(f"says that amounts are in thousands or millions; {advice}", number)
    every = [*facts, *(cell for line in lines for cell in (*line.of_class, *line.of_deal))]
    for cell in every:
        if cell.text == UNSAVED_FORMULA:
            faults.add(
                f"{cell.label}: has no saved value; open the workbook in Excel and save it again", cell.line
            )
    in_one_convention(every, grid.delimiter, options, faults)
    trees = [_tree(facts, rows, grid.header.line, faults) for rows in _by_deal(lines)]
    faults.raise_any()
    remark_unread(source, grid._replace(header=grid.header._replace(figures_above=())), unread, ())
    return trees


def _keys_of(headers: Sequence[str]) -> dict[int, tuple[Key, bool]]:
    """Return, by position, what each known heading names, and whether that is a class's term or its deal's."""
    # Beside a column of classes, `name` is the deal's.
    has_classes = _has_classes(headers)
    keys = {}
    for position, header in enumerate(headers):
        of_class = None if has_classes and header.casefold() == "name" else find_key(header, CLASS_KEYS)
        if found := of_class or find_key(header, DEAL_KEYS):
            keys[position] = found[0], bool(of_class)
    return keys


def _text(value: Any, key: Key | None = None) -> str:
    """Return a cell as text, and a cell that says that it has no value as nothing."""
    text = " ".join(shown(value).split())
    says_no_call = key is not None and key.at == ("call_date",) and text.casefold() == "none"
    return "" if (text.casefold() in NO_VALUE and not says_no_call) or is_dash(text) else text


def _facts(rows: Sequence[Row], source: Source, faults: Faults) -> Iterator[Cell]:
    """Yield the terms in rows of labels, each followed by its value or with a row of values below."""
    texts = [[_text(value) for value in row] for _, row in rows]
    is_values = False
    for position, (line, row) in enumerate(rows):
        filled = [at for at, text in enumerate(texts[position]) if text]
        labels = {at: found[0] for at in filled if (found := find_key(texts[position][at], DEAL_KEYS))}
        if is_values:
            is_values = False
            continue
        if len(labels) > max(2, len(filled) / 2 + 1) and position + 1 < len(rows):
            is_values, (line, below) = True, rows[position + 1]
            pairs = [(at, below[at] if at < len(below) else "") for at in filled]
        else:
            pairs = list(_pairs(row, filled, set(labels)))
        for at, value in pairs:
            label = texts[position][at].rstrip(": ")
            if at in labels and (text := _text(value, labels[at])):
                yield Cell(label, labels[at], text, line, isinstance(value, str))
            elif at not in labels and _text(value):
                why = unknown(label, DEAL_KEYS, ())
                hint = why.partition(".")[2] if "Did you mean" in why else ""
                remark(
                    Note(
                        f"unread {label} of {source.name}",
                        f"{source.name}: {quoted(label)} was not read.{hint}",
                    )
                )


def _pairs(row: Sequence[Any], filled: list[int], labels: set[int]) -> Iterator[tuple[int, Any]]:
    """Yield the position of each label in a row, with the value to its right."""
    taken = -1
    for at, following in pairwise([*filled, None]):
        if at is not None and at > taken and at + 1 < len(row):
            # A label's value may be a blank, or a word such as SOFR that is also a label.
            taken = (
                at + 1
                if following is None or following in labels or shown(row[at + 1]).strip()
                else following
            )
            yield at, row[taken]


def _by_deal(lines: list[_SheetLine]) -> list[list[_SheetLine]]:
    """Part the rows by the deal that each names. A row that names none goes with the one above."""
    deals: dict[str, list[_SheetLine]] = {}
    names = [next((cell.text for cell in line.of_deal if cell.key.at == _NAME), "") for line in lines]
    name = next(filter(None, names), "")
    for line, own in zip(lines, names, strict=True):
        name = own or name
        deals.setdefault(name, []).append(line)
    return list(deals.values()) or [[]]


def _tree(facts: list[Cell], lines: list[_SheetLine], header_line: int, faults: Faults) -> Tree:
    def place(line: int) -> tuple[str, int | None]:
        return faults.file, None if line == LABELS_LINE else int(line)

    rows = [line for line in lines if line.of_class]
    if len(rows) > 3 * limits.CLASSES:
        faults.add(f"has {len(rows):,} rows for one deal; give a row for each class", header_line)
    tree = Tree({"classes": []}, {(): place(header_line), ("classes",): place(header_line)})
    for cell in (*facts, *(cell for line in lines for cell in line.of_deal)):
        first = tree.value.setdefault(cell.label, cell.text)
        if first.casefold() != cell.text.casefold() and cell.key.at:
            why = f"is {quoted(cell.text)} here and {quoted(first)} above; a deal has only one"
            faults.add(f"{cell.label}: {why}", cell.line)
        tree.places.setdefault((cell.label,), place(cell.line))
    for position, line in enumerate(rows):
        tree.value["classes"].append({cell.label: cell.text for cell in line.of_class})
        tree.places["classes", position] = place(line.number)
        tree.places |= {("classes", position, cell.label): place(line.number) for cell in line.of_class}
        tree.typed_as["classes", position] = ()  # The line tells which class it is.
    return tree
