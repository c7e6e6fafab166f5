"""Reads a table of holdings: a deal, a class, the original face held and perhaps a price."""

from collections.abc import Callable
from typing import NamedTuple

from surveil.analysis.portfolio.holdings import Holding
from surveil.core import limits
from surveil.core.errors import InputError, Problem
from surveil.core.notes import Note
from surveil.core.remarks import remark
from surveil.readers.raw.faults import quoted, refusal
from surveil.readers.raw.sources import Source
from surveil.readers.raw.text import folded
from surveil.readers.tables.columns import match_header
from surveil.readers.tables.table import Column, Faults, ReadOptions, read_header, read_table
from surveil.terms.deal.deal import Deal

_ORIGINAL = (
    "original_face",
    "orig_face",
    "original_face_value",
    "original_face_amount",
    "original_par",
    "orig_par",
)
# A bare "face" or "par" beside one of those is the current figure, so it is the last choice.
_FACE = Column(
    _ORIGINAL[0], "money", (*_ORIGINAL[1:], "face", "face_value", "par"), low=0.01, high=limits.DOLLARS
)
_COLUMNS = (
    Column("deal", "text", ("deal_name", "cusip")),
    Column("tranche", "text", ("class",), required=False),
    _FACE,
    Column(
        "price",
        "price",
        ("clean_price",),
        required=False,
        low=0.0001,
        high=200,
        fractions_below=2,
        unordered=True,
    ),
)


class HoldingsTable(NamedTuple):
    """The holdings that could be read, and what is wrong with each of the others, by its number."""

    holdings: list[Holding]
    faults: dict[int, str]


def read_holdings(
    source: Source, options: ReadOptions, find: Callable[[str], tuple[Deal, str | None]]
) -> HoldingsTable:
    """Return the holdings under their proper names, with NaN for a price that is not given.

    `find` gives the deal that a name means, and the class too if the name is a class's alias, such as a CUSIP.
    A bad line is set aside, unless no good one is left.
    """
    _check_face(source, read_header(source, _COLUMNS, options))
    bad: list[Problem] = []
    frame = read_table(source, _COLUMNS, options, set_aside=bad)
    faults = Faults(str(source), set_aside=bad)
    lines = sorted({*frame.index, *(fault.line or 0 for fault in bad)})
    numbers = {line: number for number, line in enumerate(lines, 1)}
    holdings = []
    for line, name, tranche, face, price in frame.reindex(
        columns=[each.name for each in _COLUMNS]
    ).itertuples():
        with faults.catching(line):
            deal, aliased = find(name)
            sold = ", ".join(deal.offered)
            if not isinstance(tranche, str) and aliased is None:
                raise InputError(f"give the class held, one of {sold}")
            held = deal.find_class(tranche if isinstance(tranche, str) else str(aliased))
            if held not in deal.offered or aliased not in (None, held):
                raise InputError(f"{name} has no sold class {held}; give one of {aliased or sold}")
            place = str(Problem("", faults.file, line))
            holdings.append(Holding(deal.name, held, face, price, numbers[line], place))
    if not holdings:
        faults.raise_set_aside()
    causes: dict[int, str] = {}
    for fault in bad:
        number = numbers[fault.line or 0]
        causes[number] = f"{causes[number]}; {fault.message}" if number in causes else str(fault)
    return HoldingsTable(holdings, dict(sorted(causes.items())))


def _check_face(source: Source, header: list[str]) -> None:
    """Keep current face from passing for original face, which would apply the factor twice."""
    current = [cell for cell in header if folded(cell).startswith(("cur", "outstanding"))]
    current = [cell for cell in current if any(word in folded(cell) for word in ("face", "par", "bal"))]
    faces = [header[position] for position in match_header(header, [_FACE]).get(_FACE.name, [])]
    if current and not faces:
        advice = "add a column original_face, which is current face divided by its factor"
        raise refusal(f"{quoted(current[0])} is not original face; {advice}", source)
    has_factor = any("factor" in folded(cell) for cell in header)
    if faces and has_factor and not current and not folded(faces[0]).startswith("orig"):
        taken = f"{quoted(faces[0])} is taken as original face, and multiplied by the deal's factor, not the table's"
        remark(Note("face-is-original", f"{source.name}: {taken}."))
