"""The table of a book's cash flows, month by month."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from surveil.analysis.portfolio.cash_flows import held_flows
from surveil.analysis.portfolio.groups import Grouping, groups_of
from surveil.analysis.pricing.book import book_of
from surveil.commands.portfolio.opening import OpenedBook
from surveil.commands.portfolio.projected import ProjectedBook
from surveil.report.book_totals import in_order, keys_of

_FLOWS = ["interest", "principal", "writedown", "writeup", "released"]
_PLACES = 4
"""A share of a class is not whole cents. Finer figures keep a column's sum, as well as each row, right to the cent."""


def cash_flows_table(opened: OpenedBook, projected: ProjectedBook, by: Sequence[Grouping]) -> pd.DataFrame:
    """Return a row for each scenario, group and payment date on which the book has a balance or a flow."""
    keys = ["scenario", *keys_of(by)]
    lines = pd.concat(_line_flows(opened, projected), ignore_index=True)
    table = lines.groupby([*keys, "date"], as_index=False).agg(
        **{name: (name, "sum") for name in _FLOWS}, estimated=("estimated", "any")
    )
    # What is outstanding after a date is all that later dates retire, whichever deals pay on them.
    retired = table["principal"] + table["released"] + table["writedown"] - table["writeup"]
    later = retired[::-1].groupby([table[key] for key in keys]).cumsum() - retired
    table.insert(len(table.columns) - 1, "balance", later.round(2) + 0.0)
    table[_FLOWS] = table[_FLOWS].round(_PLACES)
    table["lines_left_out"] = table["scenario"].map(lines_left_out(opened, projected)).astype(int)
    return in_order(table, projected.scenarios, by)


def lines_left_out(opened: OpenedBook, projected: ProjectedBook) -> dict[str, int]:
    """Count the lines that each scenario's totals lack."""
    book = opened.portfolio
    return {
        scenario: len(book.unvalued) + sum(not projected.by_deal[each.deal][at].paid for each in book.held)
        for at, scenario in enumerate(projected.scenarios)
    }


def _line_flows(opened: OpenedBook, projected: ProjectedBook) -> Iterator[pd.DataFrame]:
    for name, start in opened.portfolio.starts.items():
        for scenario, paid, _ in projected.by_deal[name]:
            if not paid:
                continue
            ledger, funded = book_of(*paid), start.deal.is_funded
            for holding in opened.portfolio.lines_of(name):
                flows = held_flows(start, ledger, holding)
                columns = {
                    "date": flows.payment_date.astype("datetime64[s]"),
                    "interest": flows.interest,
                    "principal": flows.principal if funded else 0.0,
                    "writedown": flows.writedown,
                    "writeup": flows.writeup,
                    "released": 0.0 if funded else flows.principal,
                }
                line = {"holding": holding.holding, "deal": name, "tranche": holding.tranche}
                line |= {"scenario": scenario, "estimated": start.estimated}
                frame = pd.DataFrame(columns | line | groups_of(start.deal, holding.tranche))
                yield frame[np.logical_or(flows.opening > 0, flows.writeup > 0)]
