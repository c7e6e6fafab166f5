"""The stacks of the loan groups whose notes are not printed, which lean on their siblings'."""

from collections.abc import Mapping

from tools.cas.dates import closing_of
from tools.cas.stacks import RULES, SOLD, STEP, Stack, groups_named, in_steps, laid_out, sold_in_full
from tools.cas.tables import FHFA, Group, Mark, Row, Tables, assumed, documented, interpolated, role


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
        "M-1": sold_in_full(pool, thickness["M-1"]),
        "M-2": int(round(share * pool * thickness["M-2"] / 1e4, -3)),
    }
    reason = "FHFA's sold layers, split so that M-2's share sold in a trustee's statement is whole notes"
    if len(fitting) > 1:
        reason += f"; of {len(fitting)} such splits, the nearest to its siblings'"
    pool_reason = "the first loss in a trustee's statement, over its thickness; FHFA's size agrees"
    marks = {"cutoff_balance": assumed(pool_reason), "classes": assumed(reason)}
    return Stack(pool, laid_out(pool, thickness, notes), marks, "note sizes assumed")


def statement_of(tables: Tables, group: Group) -> dict[str, Row]:
    return {role(x["class"]): x for x in tables.statements if (x["deal"], int(x["class"][0])) == group}


def siblings_thickness(tables: Tables, group: Group, name: str, known: Mapping[Group, Stack]) -> int:
    """Interpolate a layer's thickness by closing date. M-1's differs by LTV, so it takes like groups only."""
    siblings = [
        (closing_of(tables, other)[0], stack.thickness(name))
        for other, stack in known.items()
        if other != group and name in stack.layers and (name != "M-1" or other.number == group.number)
    ]
    return in_steps(interpolated(closing_of(tables, group)[0], siblings))


def thickness_sold(notes: float, pool: float) -> int:
    """Return the thickness of the layers of which `notes` are 95%."""
    return in_steps(1e4 * notes / SOLD / pool)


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
    return pool, 50 + thickness_sold(sold, pool), mark, "from the total sold"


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
    notes = {name: sold_in_full(pool, points) for name, points in thickness.items() if name[-1] != "H"}
    reason = f"the top of M-1 is {whose}; the layers under it are as thick as its siblings', and 95% sold"
    marks = {"cutoff_balance": pool_mark, "classes": assumed(reason)}
    if totals and "B" in notes:
        notes["B"] = int(round(1e6 * int(totals["sold_musd"]) - notes["M-1"] - notes["M-2"], -6))
        marks["classes.B"] = assumed(
            "1% of the pool, as in its siblings; its notes are the rest of FHFA's total"
        )
    return Stack(pool, laid_out(pool, thickness, notes), marks, "note sizes assumed")


FROM_STATEMENTS = groups_named(("2015-C02 2015-C03", (1, 2)))
FROM_SIBLINGS = groups_named(("2016-C01", (1, 2)), ("2016-C02 2016-C04 2017-C01 2018-C01 2018-C06", (1,)))


def all_stacks(tables: Tables) -> dict[Group, Stack]:
    known = {group: rule(tables, group) for rule, groups in RULES.items() for group in groups}
    # The surest first, since each is a sibling of the next.
    for group in sorted(FROM_STATEMENTS, key=lambda each: len(_read_statement(tables, each)[2])):
        known[group] = from_statement(tables, group, known)
    return dict(sorted((known | {x: from_siblings(tables, x, known) for x in FROM_SIBLINGS}).items()))
