"""Reads a table of holdings: a deal, a class, the original face held and perhaps a price."""

from collections.abc import Callable

from surveil.analysis.portfolio.holdings import Holding
from surveil.core import limits
from surveil.core.errors import InputError
from surveil.readers.raw.sources import Source
from surveil.readers.tables.table import Column, Faults, ReadOptions, read_table
from surveil.terms.deal.deal import Deal

_COLUMNS = (
    Column("deal", "text", ("deal_name", "cusip")),
    Column("tranche", "text", ("class",), required=False),
    Column("face", "money", ("original_face", "face_value", "par"), low=0.01, high=limits.DOLLARS),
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


def read_holdings(
    source: Source, options: ReadOptions, find: Callable[[str], tuple[Deal, str | None]]
) -> list[Holding]:
    """Return the holdings under their proper names, with NaN for a price that is not given.

    `find` gives the deal that a name means, and the class too if the name is a class's alias, such as a CUSIP.
    """
    frame = read_table(source, _COLUMNS, options).reindex(columns=[column.name for column in _COLUMNS])
    faults = Faults(str(source))
    holdings = []
    for line, name, tranche, face, price in frame.itertuples():
        with faults.catching(line):
            deal, aliased = find(name)
            sold = ", ".join(deal.offered)
            if not isinstance(tranche, str) and aliased is None:
                raise InputError(f"give the class held, one of {sold}")
            held = deal.find_class(tranche if isinstance(tranche, str) else str(aliased))
            if held not in deal.offered or aliased not in (None, held):
                raise InputError(f"{name} has no sold class {held}; give one of {aliased or sold}")
            holdings.append(Holding(deal.name, held, face, price))
    faults.raise_any()
    return holdings
