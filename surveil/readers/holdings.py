"""Reads a table of holdings: a security and the face held, and perhaps a price, a factor and the purchase."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cache
from math import isnan, nan
from types import MappingProxyType
from typing import Any, NamedTuple

import pandas as pd

from surveil.analysis.portfolio.holdings import Holding
from surveil.core import limits
from surveil.core.errors import InputError, Problem
from surveil.core.notes import FACTOR_UNUSED, Note
from surveil.core.phrases import Phrase, phrase
from surveil.core.remarks import remark
from surveil.readers.holdings_columns import PURCHASE, HoldingsLayout, layout_of
from surveil.readers.raw.faults import CellProblem, Faults, quoted
from surveil.readers.raw.sources import Source
from surveil.readers.tables.table import ReadOptions, read_table
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.reported import last_place

Find = Callable[[str, str | None], tuple[Deal, str | None]]
"""Given a name and perhaps a class, returns the deal, and the proper name of the class that either of them gives."""

_Cells = dict[str, Any]
"""One line's cells by column, without those that are blank or cannot be read."""


class LineAsRead(NamedTuple):
    """What can be told of a bad line: under its proper names if its security was found, and else as it was written."""

    deal: str | None = None
    tranche: str | None = None
    face: float = nan


class HoldingsTable(NamedTuple):
    """The holdings that could be read, and what is wrong with each of the others, by its number."""

    holdings: list[Holding]
    faults: dict[int, str]
    known: Mapping[int, LineAsRead] = MappingProxyType({})
    """For each of the `faults`."""


def read_holdings(
    source: Source, options: ReadOptions, find: Find, *, factors: bool = True, purchases: bool = True
) -> HoldingsTable:
    """Return the holdings under their proper names. A bad line is set aside, unless no good one is left.

    A caller that will not use the `factors` or the `purchases` says so, and no line is then refused for them.
    """
    layout = layout_of(source, options, factors, purchases)
    if layout.has_factors and not factors:
        text = "{file}: the holder's factors are not used for current face; {@as_of:today} uses them."
        remark(Note(FACTOR_UNUSED, phrase(text, file=source.name)))
    find = cache(find)
    rows, bad = _read_cells(source, _looked_up(layout, find), options)
    faults = Faults(str(source), set_aside=bad)
    spoilt = {fault.line for fault in bad}
    holdings, known, by_name = [], {}, []
    numbers = {line: number for number, line in enumerate(sorted({*rows, *(x or 0 for x in spoilt)}), 1)}
    for line, number in numbers.items():
        cells, before = rows.get(line, {}), len(bad)
        seen = LineAsRead(
            cells.get("deal", cells.get("cusip")), cells.get("tranche"), cells.get("original_face", nan)
        )
        if seen.deal or line not in spoilt:
            with faults.catching(line):
                deal, tranche, is_by_name = _security(find, cells)
                seen = seen._replace(deal=deal.name, tranche=tranche)
                tranche = _sold_class(deal, tranche)
                by_name += [line] if is_by_name else []
        if line not in spoilt:
            with faults.catching(line):
                face, factor = _face_and_factor(cells, layout.scales.get("current_face", 1))
        if line in spoilt or len(bad) > before:
            known[number] = seen
            continue
        given = {
            name: cells[name] for name in ("factor_date", "purchase_date", "purchase_price") if name in cells
        }
        place = str(Problem("", faults.file, line))
        held = Holding(deal.name, str(tranche), face, cells.get("price", nan), number, place, factor, **given)
        holdings.append(held)
    if not holdings:
        faults.raise_set_aside()
    if layout.unclear_face and (not factors or any(map(_may_be_current, holdings))):
        taken = "is taken as original face; if it is after the factor, head it current_face"
        remark(Note("face-is-original", f"{source.name}: {quoted(layout.unclear_face)} {taken}."))
    if by_name:
        text = f"{source.name}: unknown CUSIPs, so that only the name was used: {faults.name_lines(by_name)}."
        remark(Note("unknown-cusips", text))
    causes: dict[int, str] = {}
    for fault in bad:
        number = numbers[fault.line or 0]
        causes[number] = f"{causes[number]}; {fault.message}" if number in causes else str(fault)
    return HoldingsTable(holdings, dict(sorted(causes.items())), known)


def _looked_up(layout: HoldingsLayout, find: Find) -> HoldingsLayout:
    """Tell the search for rows of totals how to know a security's name."""

    def is_known(name: str) -> bool:
        return _found(find, name, None) is not None

    columns = (
        replace(each, is_known=is_known) if each.name in ("deal", "cusip") else each
        for each in layout.columns
    )
    return layout._replace(columns=tuple(columns))


def _may_be_current(holding: Holding) -> bool:
    """Whether a face could be after its factor. Bonds are bought in round thousands, and a factor spoils that."""
    return holding.factor != 1 and holding.face % 1000 != 0


def _read_cells(
    source: Source, layout: HoldingsLayout, options: ReadOptions
) -> tuple[dict[int, _Cells], list[Problem]]:
    """Return each line's cells, with faces in dollars, and the faults that spoil a line.

    A purchase is not needed to value a line, so one that cannot be read is only remarked on.
    """
    bad: list[Problem] = []
    try:
        frame, passed = read_table(source, layout.columns, options, set_aside=bad, keeps_rows=True), []
    except InputError as error:
        bad, passed = [], error.problems
        others = [column for column in layout.columns if column.name not in _PURCHASE]
        frame = read_table(source, others, options, set_aside=bad, keeps_rows=True)
    for name in layout.scales.keys() & set(frame.columns):
        frame[name] = (frame[name] * layout.scales[name]).round(2)
    rows = {
        int(line): {
            name: cell.date() if isinstance(cell, pd.Timestamp) else cell
            for name, cell in zip(frame.columns, cells, strict=True)
            if not pd.isna(cell)
        }
        for line, *cells in frame.itertuples()
    }
    unread = [fault for fault in bad if isinstance(fault, CellProblem)]
    for fault in unread:
        rows.get(fault.line or 0, {}).pop(fault.column, None)
    if passed := [*passed, *(fault for fault in unread if fault.column in _PURCHASE)]:
        more = f" (and {len(passed) - 1:,} more)" if len(passed) > 1 else ""
        where = str(Problem("", passed[0].file, passed[0].line))
        remark(Note("purchase-not-read", Phrase("Purchase not read: ", where, passed[0].message, more, ".")))
    return rows, [fault for fault in bad if fault not in passed]


_PURCHASE = {column.name for column in PURCHASE}


def _security(find: Find, cells: _Cells) -> tuple[Deal, str | None, bool]:
    """Return a line's deal and class, and whether its name had to stand in for a CUSIP that is not known.

    One of the two is enough, but if both are known they must agree.
    """
    name, cusip, tranche = (cells.get(column) for column in ("deal", "cusip", "tranche"))
    if not (name or cusip):
        raise InputError("give the deal's name, or the CUSIP")
    if not (name and cusip):
        return *find(str(name or cusip), tranche), False
    if not _found(find, cusip, None):
        return *find(name, tranche), True
    deal, held = find(cusip, tranche)
    named = _found(find, name, held) or _found(find, name, None)
    if named and (named[0].name != deal.name or (held and named[1] not in (None, held))):
        raise InputError(
            f"{cusip} is {deal.name} {held or ''}".strip() + f", not {name}; correct one of them"
        )
    return deal, held or (named[1] if named else None), False


def _found(find: Find, name: str, tranche: str | None) -> tuple[Deal, str | None] | None:
    with suppress(InputError):
        return find(name, tranche)
    return None


def _sold_class(deal: Deal, tranche: str | None) -> str:
    """Return the class held, which need not be named if the deal sold only one."""
    if tranche is None and len(deal.offered) == 1:
        return next(iter(deal.offered))
    sold = ", ".join(deal.offered)
    if tranche is None:
        raise InputError(f"give the class held, one of {sold}")
    if tranche not in deal.offered:
        raise InputError(f"{deal.name} has no sold class {tranche}; give one of {sold}")
    return tranche


def _face_and_factor(cells: _Cells, unit: float) -> tuple[float, float]:
    """Return original face and the factor, from any two of those and current face. All three must agree.

    Current face is taken to be rounded to no more than a `unit` of its column.
    """
    face, current, factor = (cells.get(name, nan) for name in ("original_face", "current_face", "factor"))
    if face < 0 or current < 0:
        raise InputError("the face is negative; a short position cannot be valued, so remove the line")
    if isnan(face):
        if isnan(current) or not factor > 0:
            raise InputError(
                "the original face has no value; fill it in, or give current face and a factor above 0"
            )
        face = round(current / factor, 2)
    if face < 0.01:
        raise InputError("the face is zero, so nothing is held; give the original face, or remove the line")
    if face > limits.DOLLARS:
        raise InputError(
            f"the original face comes to ${face:,.0f}, which is more than any deal; check its unit"
        )
    if isnan(current) or abs(face * factor - current) < 0.01:
        return face, factor
    if current > face:
        raise InputError(
            f"current face {current:,.2f} is above original face {face:,.2f}; correct one of them"
        )
    if isnan(factor):
        return face, current / face
    by_factor = 0 if factor in (0, 1) else face * last_place(factor, least=2, most=10)
    by_current = unit * last_place(current / unit, least=0)
    if abs(face * factor - current) > by_factor + by_current:
        sum_is = f"original face {face:,.2f} times factor {factor:.9g} is {face * factor:,.2f}"
        raise InputError(f"{sum_is}, not the current face {current:,.2f}; correct one of the three")
    return face, factor if by_factor <= by_current else current / face
