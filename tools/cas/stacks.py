"""The stacks of the loan groups whose notes are printed, in dollars. See docs/evidence/cas.md.

Thicknesses and attachment points are in basis points of the pool. Fannie Mae sets them in steps of 5, and keeps 5% of
a layer that it sells in full.
"""

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from surveil.terms.deal.provenance import ATTACHMENTS
from tools.cas.tables import (
    FHFA,
    Group,
    Mark,
    Row,
    Tables,
    assumed,
    documented,
    publisher,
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


def laid_out(pool: int, thickness: Mapping[str, int], notes: Mapping[str, int]) -> dict[str, tuple[int, int]]:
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
    return Stack(pool, laid_out(pool, thickness, notes_of(rows)), marks)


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
    return Stack(pool, laid_out(pool, thickness, notes), marks)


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
    "2023-R02": ({"B-1": 105, "B-2": 75, "B-3H": 75}, "STACR 2023-DNA1"),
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
        ATTACHMENTS: assumed(f"none is printed; they rest on layers borrowed from {sibling}"),
    }
    if sized and rough and rough % 10**6:
        pool, marks["cutoff_balance"] = round(rough), documented(publisher(sized))
    for name in borrowed.keys() - notes.keys():
        if not name.endswith("H"):
            notes[name] = sold_in_full(pool, borrowed[name])
            marks[f"classes.{name}.note_balance"] = assumed("95% of the layer")
    return Stack(pool, laid_out(pool, fixed | borrowed, notes), marks, "attachment points assumed")


def sold_in_full(pool: int, points: int) -> int:
    return int(SOLD * pool * points / 1e4 // 1000 * 1000)


def groups_named(*lists: tuple[str, Sequence[int]]) -> list[Group]:
    """List the loan groups of some series, each given with its groups' numbers."""
    return [
        Group(series, number) for names, numbers in lists for series in names.split() for number in numbers
    ]


RULES = {
    printed: groups_named(
        ("2014-C02 2014-C03 2015-C01 2015-C04 2016-C03", (1, 2)),
        ("2014-C01 2016-C06", (1,)),
        ("2016-C05 2016-C07", (2,)),
    ),
    from_totals: groups_named(("2013-C01", (1,)), ("2014-C04", (1, 2))),
    from_attachments: groups_named(
        ("2017-C02 2017-C04 2017-C06 2017-C07 2018-C02 2018-C04 2018-C06", (2,)),
        ("2019-R01 2019-R04 2019-R06 2020-R02", (2,)),
        ("2020-R01 2023-R08", (1,)),
    ),
    from_notes: groups_named(
        ("2017-C07 2021-R03 2022-R03 2022-R04 2022-R07 2023-R02 2023-R04 2024-R02 2025-R01 2025-R04", (1,)),
        ("2024-R03", (2,)),
    ),
}
