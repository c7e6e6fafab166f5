"""Each loan group's stack in dollars, by the rule that its sources allow. See docs/evidence/cas.md.

Thicknesses and attachment points are in basis points of the pool. Fannie Mae sets them in steps of 5, and keeps 5% of
a layer that it sells in full.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from tools.cas.dates import closing_of
from tools.cas.tables import (
    FHFA,
    Group,
    Mark,
    Row,
    Tables,
    assumed,
    documented,
    interpolated,
    publisher,
    role,
)

SOLD = 0.95
STEP = 5
_FITCH = "Fitch's table of the deal's reference tranches"
_TWINS = "classes.*.retained_balance"
_NOTES = "classes.*.note_balance"


class Stack(NamedTuple):
    pool: int
    layers: dict[str, tuple[int, int]]
    """Dollars sold and retained by role, from the top down."""
    marks: dict[str, Mark]
    """By term, with a class under its role."""
    caveat: str = ""
    """What a reader of the deal's description must know."""

    def thickness(self, name: str) -> float:
        """Return a layer's thickness, or that of an exchangeable class's parts together."""
        parts = (name, f"{name}A", f"{name}B")
        return round(1e4 * sum(sum(self.layers.get(part, ())) for part in parts) / self.pool, 2)

    @property
    def subordination(self) -> float:
        """The top of M-1."""
        below = sum(sum(sizes) for name, sizes in self.layers.items() if not name.startswith("A"))
        return round(1e4 * below / self.pool, 2)


def in_steps(points: float) -> int:
    return STEP * round(points / STEP)


def _points(row: Row) -> int:
    return round(100 * float(row["attach_pct"]))


def notes_of(rows: Mapping[str, Row]) -> dict[str, int]:
    return {name: int(row["note_balance"]) for name, row in rows.items() if int(row["note_balance"] or 0)}


def _laid_out(
    pool: int, thickness: Mapping[str, int], notes: Mapping[str, int]
) -> dict[str, tuple[int, int]]:
    """Size the layers under A-H. What a layer's notes leave is retained."""
    sizes = {name: round(pool * points / 1e4) for name, points in thickness.items()}
    below = {name: (notes.get(name, 0), size - notes.get(name, 0)) for name, size in sizes.items()}
    return {"A-H": (0, pool - sum(sizes.values())), **below}


def pool_from_notes(notes: Mapping[str, int], thickness: Mapping[str, int]) -> int:
    """Return the smallest pool, in steps of $100,000, of which at least 5% of every layer is retained."""
    return 100_000 * math.ceil(max(notes[name] / SOLD / thickness[name] for name in notes) / 10)


def printed(tables: Tables, group: Group) -> Stack:
    """Every class is printed in dollars."""
    rows = tables.classes_of(group)
    layers = {name: (int(row["note_balance"]), int(row["retained_balance"])) for name, row in rows.items()}
    pool = sum(map(sum, layers.values()))
    is_presale = rows["A-H"]["state"] == "presale"
    source = documented(f"{_FITCH} at presale, which FHFA's final totals confirm" if is_presale else _FITCH)
    marks = {"cutoff_balance": source, "classes": source}
    totals = tables.fhfa(group)
    assert totals, group
    if more := round(int(totals["sold_musd"]) - sum(sold for sold, _ in layers.values()) / 1e6):
        sold, retained = layers["B"]
        layers["B"] = (sold + more * 10**6, retained - more * 10**6)
        marks["classes.B"] = assumed(
            f"Fitch's layer, of which FHFA's total sold implies ${more} million more in notes than Fitch prints"
        )
    return Stack(pool, layers, marks)


def split_by_notes(notes: Mapping[str, int], points: int) -> dict[str, int]:
    """Share `points` between M-1 and M-2 as their notes do."""
    upper = in_steps(points * notes["M-1"] / (notes["M-1"] + notes["M-2"]))
    return {"M-1": upper, "M-2": points - upper}


def from_totals(tables: Tables, group: Group) -> Stack:
    """FHFA prints the pool and the ends of the sold layers, and another source the notes."""
    rows, totals = tables.classes_of(group), tables.fhfa(group)
    assert totals, group
    pool, bottom, top = (
        int(totals["pool_upb_musd"]) * 10**6,
        int(totals["attach_bp"]),
        int(totals["detach_bp"]),
    )
    thickness = split_by_notes(notes_of(rows), top - bottom) | {"B-H": bottom}
    marks = {
        "cutoff_balance": documented(f"{FHFA}, to $1 million"),
        _NOTES: documented(publisher(rows["M-1"])),
        _TWINS: assumed("FHFA's pool and sold layers, split as the notes are, less the notes"),
    }
    return Stack(pool, _laid_out(pool, thickness, notes_of(rows)), marks)


def thicknesses_from_share_sold(share: float, pool: float, most: int) -> list[int]:
    """Return each thickness under `most` at which `share` of the layer is a whole number of $1,000 notes.

    A layer's share sold never changes, and a statement gives it to nine figures, so few thicknesses fit.
    """
    notes = {points: share * pool * points / 1e4 for points in range(STEP, most, STEP)}
    return [points for points, size in notes.items() if abs(size - round(size, -3)) < 10]


def _read_statement(tables: Tables, group: Group) -> tuple[int, float, list[dict[str, int]]]:
    """Return the pool, M-2's share sold, and each set of thicknesses that fits them and FHFA's totals."""
    rows, totals = statement_of(tables, group), tables.fhfa(group)
    assert totals, group
    bottom, both = int(totals["attach_bp"]), int(totals["detach_bp"]) - int(totals["attach_bp"])
    pool = round((float(rows["B-H"]["end_balance"]) + float(rows["B-H"]["cum_write_down"])) * 1e4 / bottom)
    sold, kept = (float(rows[name]["begin_balance"]) for name in ("M-2", "M-2H"))
    share = sold / (sold + kept)
    fitting = thicknesses_from_share_sold(share, pool, both)
    return pool, share, [{"M-1": both - lower, "M-2": lower, "B-H": bottom} for lower in fitting]


def from_statement(tables: Tables, group: Group, known: Mapping[Group, Stack]) -> Stack:
    """FHFA prints totals, and a later payment statement gives B-H's size and M-2's share sold."""
    pool, share, fitting = _read_statement(tables, group)
    usual = siblings_thickness(tables, group, "M-1", known)
    thickness = min(fitting, key=lambda each: abs(each["M-1"] - usual))
    notes = {
        "M-1": _sold_in_full(pool, thickness["M-1"]),
        "M-2": int(round(share * pool * thickness["M-2"] / 1e4, -3)),
    }
    reason = "FHFA's sold layers, split so that M-2's share sold in a trustee's statement is whole notes"
    if len(fitting) > 1:
        reason += f"; of {len(fitting)} such splits, the nearest to its siblings'"
    pool_reason = "the first loss in a trustee's statement, over its thickness; FHFA's size agrees"
    marks = {"cutoff_balance": assumed(pool_reason), "classes": assumed(reason)}
    return Stack(pool, _laid_out(pool, thickness, notes), marks, "note sizes assumed")


def statement_of(tables: Tables, group: Group) -> dict[str, Row]:
    return {role(x["class"]): x for x in tables.statements if (x["deal"], int(x["class"][0])) == group}


def from_attachments(tables: Tables, group: Group) -> Stack:
    """Fannie Mae prints the notes and their attachment points."""
    rows = tables.classes_of(group)
    notes, attach = notes_of(rows), {name: _points(row) for name, row in rows.items()}
    thickness = {lower: attach[upper] - attach[lower] for upper, lower in pairwise(attach)}
    reason = "the printed attachment points' share of the pool, less the notes"
    if "A-H" not in rows:
        upper = in_steps(thickness["M-2"] * notes["M-1"] / notes["M-2"])
        thickness = {"M-1": upper, **thickness, "B-2H": attach["B-1"]}
        reason += "; M-1's thickness is from the note sizes"
    pool = pool_from_notes(notes, thickness)
    source = publisher(rows["M-1"])
    marks = {
        "cutoff_balance": assumed("note sizes over layer thickness, with 95% of the best-sold layer sold"),
        _NOTES: documented(source if "A-H" in rows else f"{source}, to $0.1 million"),
        _TWINS: assumed(reason),
    }
    return Stack(pool, _laid_out(pool, thickness, notes), marks)


def thickness_from_notes(notes: Mapping[str, int], rough_pool: float | None) -> dict[str, int]:
    """Return the thickness of each layer that is sold in full, as far as the notes' sizes fix it.

    M-1 and M-2 are, so their notes are whole multiples of one step. Without a rough pool, the largest step is taken,
    but only if half of it would make M-1 thicker than 1.8% and so unlike any deal's.
    """
    rounding = 50_000 if all(size % 100_000 == 0 for size in notes.values()) else 1_500

    def whole(steps: int) -> dict[str, int]:
        step = notes["M-1"] / steps
        counts = {name: round(size / step) for name, size in notes.items()}
        return {
            name: STEP * count
            for name, count in counts.items()
            if abs(notes[name] - count * step) <= rounding * (1 + count / steps)
        }

    fitting = [found for found in map(whole, range(1, 41)) if "M-2" in found]
    if rough_pool:
        near = (x for x in fitting if abs(1e4 * notes["M-1"] / SOLD / x["M-1"] / rough_pool - 1) < 0.02)
        return next(near, {})
    return fitting[0] if fitting and fitting[0]["M-1"] > 90 else {}


_BELOW_THE_NOTES: dict[str, tuple[dict[str, int], str]] = {
    "2017-C07": ({"B-1": 50, "B-2H": 50}, "the deal's group 2"),
    "2021-R03": ({"B-3H": 25}, "STACR 2021-DNA7"),
    "2022-R03": ({"B-2": 50, "B-3H": 25}, "STACR 2022-DNA3"),
    "2022-R04": ({"B-3H": 25}, "STACR 2022-DNA3"),
    "2022-R07": ({"B-1": 50, "B-2": 50, "B-3H": 25}, "STACR 2022-DNA5"),
    "2023-R04": ({"B-1": 105, "B-2": 55, "B-3H": 100}, "CAS 2023-R08"),
    "2024-R02": ({"B-3H": 100}, "CAS 2023-R08"),
    "2024-R03": ({"B-1": 105, "B-2H": 55, "B-3H": 100}, "CAS 2023-R08"),
    "2025-R01": ({"B-2H": 130}, "STACR 2025-DNA1, where M-2 attaches at 1.95%"),
    "2025-R04": ({"B-H": 210}, "STACR 2025-DNA2, where M-2 attaches at 2.10%"),
}
"""The layers whose thickness no note fixes, as in the nearest deal with a printed stack that has them."""


def from_notes(tables: Tables, group: Group) -> Stack:
    """The notes are printed, and perhaps the pool, but no attachment point."""
    rows, sized = tables.classes_of(group), tables.own_row(group, "pool_upb_musd")
    notes, rough = notes_of(rows), 1e6 * float(sized["pool_upb_musd"]) if sized else None
    fixed = thickness_from_notes(notes, rough)
    borrowed, sibling = _BELOW_THE_NOTES[group.series]
    assert fixed.keys() | borrowed.keys() >= notes.keys() and not fixed.keys() & borrowed.keys(), group
    pool = pool_from_notes({name: notes[name] for name in fixed}, fixed)
    source = publisher(rows["M-1"])
    marks = {
        "cutoff_balance": assumed("the pool at which the M notes are 95% of layers in steps of 0.05%"),
        _NOTES: documented(source)
        if rows["M-1"]["state"] == "final"
        else assumed(f"{source}; no final size seen"),
        _TWINS: assumed(
            f"no attachment point is printed: thickness is from the note sizes, and for {', '.join(borrowed)} "
            f"from {sibling}"
        ),
    }
    if sized and rough and rough % 10**6:
        pool, marks["cutoff_balance"] = round(rough), documented(publisher(sized))
    for name in borrowed.keys() - notes.keys():
        if not name.endswith("H"):
            notes[name] = _sold_in_full(pool, borrowed[name])
            marks[f"classes.{name}.note_balance"] = assumed("95% of the layer")
    return Stack(pool, _laid_out(pool, fixed | borrowed, notes), marks, "attachment points assumed")


def _sold_in_full(pool: int, points: int) -> int:
    return int(SOLD * pool * points / 1e4 // 1000 * 1000)


def siblings_thickness(tables: Tables, group: Group, name: str, known: Mapping[Group, Stack]) -> int:
    """Interpolate a layer's thickness by closing date. M-1's differs by LTV, so it takes like groups only."""
    siblings = [
        (closing_of(tables, other)[0], stack.thickness(name))
        for other, stack in known.items()
        if other != group and name in stack.layers and (name != "M-1" or other.number == group.number)
    ]
    return in_steps(interpolated(closing_of(tables, group)[0], siblings))


def _outline(tables: Tables, group: Group, known: Mapping[Group, Stack]) -> tuple[int, int, Mark, str]:
    """Return the pool, the top of M-1, the pool's mark and where the top comes from."""
    if totals := tables.fhfa(group):
        pool = int(totals["pool_upb_musd"]) * 10**6
        return pool, int(totals["detach_bp"]), documented(f"{FHFA}, to $1 million"), "FHFA's"
    row = tables.series_row(group, "pool_upb_musd")
    assert row, group
    pool, mark = int(row["pool_upb_musd"]) * 10**6, assumed("a press report, to $100 million")
    if not row["notes_musd"]:
        assert "1A-H attaches at 3.75%; 1B-2H is 0.50%" in row["note"], group
        return pool, 375, mark, "KBRA's"
    sold = 1e6 * float(row["notes_musd"])
    if row["group"] == "both":
        other = known[Group(group.series, 2)]
        pool, sold = pool - other.pool, sold - sum(notes for notes, _ in other.layers.values())
        mark = assumed("a press report of both groups, to $100 million, less group 2")
    return pool, 50 + in_steps(1e4 * sold / SOLD / pool), mark, "from the total sold"


def from_siblings(tables: Tables, group: Group, known: Mapping[Group, Stack]) -> Stack:
    """The pool and the top of the stack are known, but no note's size."""
    pool, top, pool_mark, whose = _outline(tables, group, known)
    totals = tables.fhfa(group)
    if totals:
        lower = {"B-H" if int(totals["attach_bp"]) else "B": 100}
    else:
        lower = {"B-1": siblings_thickness(tables, group, "B-1", known), "B-2H": 50}
    upper = siblings_thickness(tables, group, "M-1", known)
    thickness = {"M-1": upper, "M-2": top - upper - sum(lower.values()), **lower}
    notes = {name: _sold_in_full(pool, points) for name, points in thickness.items() if name[-1] != "H"}
    reason = f"the top of M-1 is {whose}; the layers under it are as thick as its siblings', and 95% sold"
    marks = {"cutoff_balance": pool_mark, "classes": assumed(reason)}
    if totals and "B" in notes:
        notes["B"] = int(round(1e6 * int(totals["sold_musd"]) - notes["M-1"] - notes["M-2"], -6))
        marks["classes.B"] = assumed(
            "1% of the pool, as in its siblings; its notes are the rest of FHFA's total"
        )
    return Stack(pool, _laid_out(pool, thickness, notes), marks, "note sizes assumed")


def _groups(*lists: tuple[str, Sequence[int]]) -> Iterable[Group]:
    return [
        Group(series, number) for names, numbers in lists for series in names.split() for number in numbers
    ]


RULES = {
    printed: _groups(
        ("2014-C02 2014-C03 2015-C01 2015-C04 2016-C03", (1, 2)),
        ("2014-C01 2016-C06", (1,)),
        ("2016-C05 2016-C07", (2,)),
    ),
    from_totals: _groups(("2013-C01", (1,)), ("2014-C04", (1, 2))),
    from_attachments: _groups(
        ("2017-C02 2017-C04 2017-C06 2017-C07 2018-C02 2018-C04 2018-C06", (2,)),
        ("2019-R01 2019-R04 2019-R06 2020-R02", (2,)),
        ("2020-R01 2023-R08", (1,)),
    ),
    from_notes: _groups(
        ("2017-C07 2021-R03 2022-R03 2022-R04 2022-R07 2023-R04 2024-R02 2025-R01 2025-R04", (1,)),
        ("2024-R03", (2,)),
    ),
}
FROM_STATEMENTS = _groups(("2015-C02 2015-C03", (1, 2)))
FROM_SIBLINGS = _groups(("2016-C01", (1, 2)), ("2016-C02 2016-C04 2017-C01 2018-C01 2018-C06", (1,)))


def all_stacks(tables: Tables) -> dict[Group, Stack]:
    known = {group: rule(tables, group) for rule, groups in RULES.items() for group in groups}
    # The surest first, since each is a sibling of the next.
    for group in sorted(FROM_STATEMENTS, key=lambda each: len(_read_statement(tables, each)[2])):
        known[group] = from_statement(tables, group, known)
    return dict(sorted((known | {x: from_siblings(tables, x, known) for x in FROM_SIBLINGS}).items()))
