"""The columns of a table of holdings, and what its header says of them."""

from dataclasses import replace
from math import nan
from typing import NamedTuple

from surveil.core import limits
from surveil.readers.raw.faults import quoted, refusal
from surveil.readers.raw.sources import Source
from surveil.readers.raw.text import folded
from surveil.readers.tables.columns import match_header
from surveil.readers.tables.table import Column, ReadOptions, read_header

_UNITS = {
    **dict.fromkeys(("000", "000s", "k", "thousand", "thousands"), 1e3),
    **dict.fromkeys(("mm", "mn", "mil", "million", "millions"), 1e6),
}
_SCALES = {"": 1.0} | {
    lead + unit: scale for unit, scale in _UNITS.items() for lead in ("", "in", "usd", "inusd", "usdin")
}
"""What may follow a face's header. A lone M is not here: it is a thousand to some and a million to others."""
_FACES = ("face", "face_value", "face_amount", "par", "par_value", "par_amount", "notional", "nominal")
_HEADERS = {
    # A bare "face" or "par" beside an original one is the current figure, so it is the last choice.
    "original_face": (
        *(f"{lead}_{face}" for face in _FACES for lead in ("original", "orig")),
        *_FACES,
        "quantity",
    ),
    "current_face": tuple(
        f"{lead}_{face}"
        for face in (*_FACES, "balance")
        for lead in ("current", "curr", "cur", "outstanding")
    ),
}


def _face(name: str) -> Column:
    spellings = tuple(header + unit for header in _HEADERS[name] for unit in _SCALES)
    return Column(name, "money", spellings, required=False, high=limits.DOLLARS, dash=nan)


def _price(name: str, *spellings: str) -> Column:
    return Column(
        name, "price", spellings, required=False, low=0.0001, high=200, fractions_below=2, unordered=True
    )


_NAMES = ("deal_name", "security_name", "security_description", "security", "bond", "description", "name")
_DEAL = Column("deal", "text", _NAMES, required=False)
_CUSIP = Column(
    "cusip", "text", ("isin", "cusip_isin", "security_id", "identifier"), required=False, backs="deal"
)
_ORIGINAL, _CURRENT = _face("original_face"), _face("current_face")
_FACTORS = (
    "current_factor",
    "curr_factor",
    "class_factor",
    "tranche_factor",
    "bond_factor",
    "paydown_factor",
)
_FACTOR = Column("factor", "factor", _FACTORS, required=False, low=0, high=1, dash=nan)
_AS_OF = ("factor_as_of", "factor_as_of_date", "factor_effective_date", "factor_month", "as_of_date", "as_of")
_FACTOR_DATE = Column("factor_date", "date", _AS_OF, required=False)
_BOUGHT = (
    "date_purchased",
    "purchased",
    "purchase_settle_date",
    "settle_date",
    "settlement_date",
    "trade_date",
)
PURCHASE = (
    Column(
        "purchase_date", "date", (*_BOUGHT, "acquisition_date", "date_acquired", "acquired"), required=False
    ),
    _price(
        "purchase_price",
        "cost_price",
        "price_paid",
        "trade_price",
        "unit_cost",
        "average_cost",
        "avg_cost",
        "cost",
    ),
)
FACTORS = (_CURRENT, _FACTOR, _FACTOR_DATE)
_ALWAYS = (
    _DEAL,
    _CUSIP,
    Column("tranche", "text", ("class",), required=False),
    _ORIGINAL,
    _price("price", "clean_price", "market_price", "current_price"),
)


class HoldingsLayout(NamedTuple):
    """What to read of one table."""

    columns: tuple[Column, ...]
    scales: dict[str, float]
    """Dollars to the unit of each column of faces that it has."""
    has_factors: bool
    """Whether it has a column that gives factors, read or not."""
    unclear_face: str | None
    """The header that is taken as original face, if it could as well mean current face."""


def layout_of(source: Source, options: ReadOptions, factors: bool, purchases: bool) -> HoldingsLayout:
    """Choose the columns. Without `factors`, those of factors are read only if original face takes them."""
    every = (*_ALWAYS, *FACTORS, *PURCHASE)
    header = read_header(source, every, options)
    found = {name: header[positions[0]] for name, positions in match_header(header, every).items()}
    unclear = _check_face(source, header, found)
    has_original = _ORIGINAL.name in found
    wanted = [*_ALWAYS, *(FACTORS if factors or not has_original else ()), *(PURCHASE if purchases else ())]
    if not found.keys() & {_FACTOR.name, _CURRENT.name}:
        wanted = [column for column in wanted if column is not _FACTOR_DATE]
    needed = {
        _CUSIP.name if _CUSIP.name in found else _DEAL.name,
        _CURRENT.name if _CURRENT.name in found and not has_original else _ORIGINAL.name,
    }
    scales = {name: _scale(name, found[name]) for name in _HEADERS if name in found}
    columns = [replace(each, required=each.name in needed, blanks=True) for each in wanted]
    # Millions may have a third decimal, so 1.250 is no sign of a thousands mark as it is in money.
    columns = [replace(each, kind="number") if scales.get(each.name) == 1e6 else each for each in columns]
    return HoldingsLayout(tuple(columns), scales, bool(found.keys() & {_FACTOR.name, _CURRENT.name}), unclear)


def _scale(name: str, cell: str) -> float:
    scales = {folded(header + unit): scale for header in _HEADERS[name] for unit, scale in _SCALES.items()}
    return scales.get(folded(cell), 1.0)


def _check_face(source: Source, header: list[str], found: dict[str, str]) -> str | None:
    """Keep current face from passing for original face, which would apply the factor twice.

    Return the header that is taken as original face, if it could as well be the other.
    """
    current = [cell for cell in header if folded(cell).startswith(("cur", "outstanding"))]
    current = [cell for cell in current if any(word in folded(cell) for word in ("face", "par", "bal"))]
    face = found.get(_ORIGINAL.name)
    if current and not face and _FACTOR.name not in found:
        advice = "add a column factor, or a column original_face, which is current face divided by its factor"
        raise refusal(f"{quoted(current[0])} is not original face; {advice}", source)
    has_factor = any("factor" in folded(cell) for cell in header)
    return face if face and has_factor and not current and not folded(face).startswith("orig") else None
