"""The series that a book's charts draw."""

import json

from surveil.report.book.contents import BookResult

_FLOWS = ["interest", "principal", "writedown", "writeup"]


def flow_series(book: BookResult) -> str:
    """Return JSON with an entry for each scenario: its months, and the whole dollars of each flow in them."""
    entries = []
    for scenario in book.scenarios:
        flows = book.flows_under(scenario)
        # Deals may pay on different days, and a bar is a month.
        months = flows.groupby(flows["date"].dt.strftime("%Y-%m-15"))
        sums = months[_FLOWS].sum().join(months["balance"].last()).round().astype(int)
        entries.append(
            {"label": scenario, "dates": list(sums.index), **{name: sums[name].tolist() for name in sums}}
        )
    return json.dumps(entries, separators=(",", ":"))
