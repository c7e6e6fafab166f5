"""A loan group's margins, its minimum credit enhancement, and the templates of its era."""

from collections.abc import Mapping

from tools.cas.dates import closing_of
from tools.cas.siblings import statement_of
from tools.cas.stacks import Stack
from tools.cas.tables import SLIDES, Group, Mark, Tables, assumed, documented, publisher

RECALLED_MARGINS = {
    Group("2013-C01", 1): {"M-1": 2.00, "M-2": 5.25},
    Group("2015-C01", 1): {"M-1": 1.50, "M-2": 4.30},
    Group("2015-C01", 2): {"M-1": 1.50, "M-2": 4.55},
    Group("2015-C04", 1): {"M-1": 1.60, "M-2": 5.70},
    Group("2015-C04", 2): {"M-1": 1.70, "M-2": 5.55},
    Group("2016-C02", 1): {"M-1": 2.15, "M-2": 6.00, "B": 12.25},
    Group("2016-C03", 1): {"M-1": 2.00, "M-2": 5.30, "B": 11.75},
    Group("2016-C03", 2): {"M-1": 2.20, "M-2": 5.90, "B": 12.75},
    Group("2016-C05", 2): {"M-1": 1.35, "M-2": 4.45, "B": 10.75},
    Group("2016-C06", 1): {"M-1": 1.30, "M-2": 4.25, "B": 9.25},
    Group("2016-C07", 2): {"M-1": 1.30, "M-2": 4.35, "B": 9.50},
    Group("2017-C01", 1): {"M-1": 1.30, "M-2": 3.55, "B-1": 5.75},
    Group("2017-C07", 1): {"M-1": 0.65, "M-2": 2.40, "B-1": 4.00},
    Group("2018-C01", 1): {"M-1": 0.60, "M-2": 2.25, "B-1": 3.55},
    Group("2018-C06", 1): {"M-1": 0.55, "M-2": 2.00, "B-1": 3.75},
    Group("2020-R01", 1): {"B-1": 3.25},
    Group("2023-R02", 1): {"M-1": 2.30, "M-2": 3.35, "B-1": 5.55, "B-2": 7.90},
    Group("2023-R08", 1): {"M-1": 1.50, "M-2": 2.50, "B-1": 3.55},
    Group("2025-R04", 1): {"A-1": 1.00, "M-1": 1.20, "M-2": 1.50},
}
"""A model's recollection of the margins that no source at hand prints."""
_DOUBTED = {
    (
        Group("2014-C04", 1),
        "M-2",
    ): "a press report that does not name the series; another misprints it as 0.40",
    **{
        (
            Group("2015-C03", number),
            name,
        ): "a press report, with the classes told apart by the trustee's coupons"
        for number in (1, 2)
        for name in ("M-1", "M-2")
    },
}
_ERAS = {
    "2013-C01": "cas-fixed-g{number}",
    "2015-C04": "cas-actual",
    "2019-R04": "cas-2019",
    "2021-R01": "cas-2021",
    "2023-R01": "cas-2023",
}
"""The template of the deals from each series on."""
_SOFR_FROM = "2021"


def templates_of(group: Group, stack: Stack) -> list[str]:
    era = _ERAS[max(first for first in _ERAS if first <= group.series)].format(number=group.number)
    return [era, "cas-a1"] if "A-1" in stack.layers else [era]


def margin_of(tables: Tables, group: Group, name: str) -> tuple[float, Mark]:
    """Return a sold class's margin. The parts of an exchangeable class have the whole's."""
    whole = "M-2" if name.startswith("M-2") else name
    row = tables.classes_of(group).get(whole)
    if not row or not row["margin_pct"]:
        return RECALLED_MARGINS[group][whole], assumed("recalled; no source seen")
    source = publisher(row)
    # A rating agency gave such a row's size, and the press its margin.
    source = "a press report" if source.startswith("Moody") else source
    return float(row["margin_pct"]), documented(_DOUBTED.get((group, name), source))


def known_minimums(tables: Tables, stacks: Mapping[Group, Stack]) -> dict[Group, tuple[float, Mark]]:
    """Return the minimum enhancements, in percent, that do not come from a sibling."""
    known = {Group("2014-C01", 1): (3.0, assumed("recalled; no contract seen"))}
    for group in stacks:
        if row := tables.own_row(group, "min_credit_enhancement_pct"):
            known[group] = float(row["min_credit_enhancement_pct"]), documented(SLIDES)
        elif rows := statement_of(tables, group):
            # Once the test is met, principal is shared pro rata, which holds the enhancement just above it.
            balances = {name: float(row["begin_balance"]) for name, row in rows.items()}
            level = 100 * (1 - balances["A-H"] / sum(balances.values()))
            reason = f"inferred from a trustee's statement, in which the test passes at {level:.2f}%"
            known[group] = level // 0.25 * 0.25, assumed(reason)
    return known


def siblings_minimum(
    tables: Tables, group: Group, stacks: Mapping[Group, Stack], known: Mapping[Group, tuple[float, Mark]]
) -> tuple[float, Mark]:
    """Put the minimum as far above the closing level as in the nearest other deal on the same index."""
    closing, _ = closing_of(tables, group)
    like = [x for x in known if x != group and (x.series >= _SOFR_FROM) == (group.series >= _SOFR_FROM)]
    nearest = min(like, key=lambda other: abs(closing_of(tables, other)[0] - closing))
    gap = round(known[nearest][0] - stacks[nearest].subordination / 100, 2)
    level = f"{gap:.2f} point above the level" if gap else "the level"
    minimum = round(stacks[group].subordination / 100 + gap, 2)
    return minimum, assumed(f"{level} at closing, as in CAS {nearest.series}")
