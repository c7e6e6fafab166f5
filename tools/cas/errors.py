"""Measures each rule of derivation on the loan groups whose answer is printed, with that answer withheld."""

from collections.abc import Iterator
from datetime import date

import numpy as np

from surveil.core.dates import month_numbers
from tools.cas import stacks as rules
from tools.cas.dates import closing_after, closing_of
from tools.cas.pools import PROFILE_NAMES, Pools, printed_months
from tools.cas.siblings import all_stacks, siblings_thickness, thickness_sold, thicknesses_from_share_sold
from tools.cas.tables import Group, Tables, interpolated
from tools.cas.terms import known_minimums, siblings_minimum

Errors = Iterator[tuple[str, float]]
"""A rule with its unit, and one error of it."""

_SOLD_IN_FULL_FROM = "2015-C04"
_CREDIT = {"fico": "Score", "ltv_pct": "LTV", "dti_pct": "DTI"}


def _stack_errors(tables: Tables) -> Errors:
    sure = (rules.printed, rules.from_attachments)
    known = {group: rule(tables, group) for rule in sure for group in rules.RULES[rule]}
    for group, stack in known.items():
        others = {other: each for other, each in known.items() if other.series != group.series}
        true = {name: round(stack.thickness(name)) for name in ("M-1", "M-2")}
        notes = {
            name: sum(stack.layers[part][0] for part in stack.layers if part[:3] == name) for name in true
        }
        usual = siblings_thickness(tables, group, "M-1", others)
        yield "M-1's thickness from siblings, points", (usual - true["M-1"]) / 100
        if "B-1" in stack.layers:
            found = siblings_thickness(tables, group, "B-1", others)
            yield "B-1's thickness from siblings, points", (found - stack.thickness("B-1")) / 100
            yield from _lower_errors(tables, group, known, others)
        if group in rules.RULES[rules.printed]:
            found = rules.split_by_notes(notes, sum(true.values()))["M-1"]
            yield "M-1's thickness from FHFA's totals and the notes, points", (found - true["M-1"]) / 100
        if group in rules.RULES[rules.printed] and "M-2" in stack.layers:
            share = round(notes["M-2"] / sum(stack.layers["M-2"]), 9)
            fitting = thicknesses_from_share_sold(share, stack.pool, sum(true.values()))
            found = min(fitting, key=lambda lower: abs(sum(true.values()) - lower - usual))
            yield "M-2's thickness from its share sold, points", (found - true["M-2"]) / 100
        if group.series >= _SOLD_IN_FULL_FROM:
            yield from _note_errors(tables, group, stack, notes, true)


def _note_errors(
    tables: Tables, group: Group, stack: rules.Stack, notes: dict[str, int], true: dict[str, int]
) -> Errors:
    if fixed := rules.thickness_from_notes(notes, None):
        yield (
            "M-1's thickness from the notes alone, where they fix it, points",
            (fixed["M-1"] - true["M-1"]) / 100,
        )
    row = tables.own_row(group, "pool_upb_musd")
    if not (pool := 1e6 * float(row["pool_upb_musd"]) if row else stack.pool if tables.fhfa(group) else None):
        return
    yield "The pool from notes and thickness, %", 100 * (rules.pool_from_notes(notes, true) / pool - 1)
    rough = round(pool, -8)
    found = rules.thickness_from_notes(notes, rough)["M-1"]
    yield "M-1's thickness from the notes and a rounded pool, points", (found - true["M-1"]) / 100
    found = thickness_sold(sum(notes.values()), rough)
    yield (
        "The sold layers' thickness from their total and a rounded pool, points",
        (found - sum(true.values())) / 100,
    )


def _lower_errors(
    tables: Tables, group: Group, known: dict[Group, rules.Stack], others: dict[Group, rules.Stack]
) -> Errors:
    """Borrow M-2's attachment point, which sums the errors of all the layers under it."""
    closing, _ = closing_of(tables, group)

    def attach(stack: rules.Stack) -> float:
        return (stack.subordination - stack.thickness("M-1") - stack.thickness("M-2")) / 100

    nearest = min(others, key=lambda other: abs(closing_of(tables, other)[0] - closing))
    yield "M-2's attachment from the nearest CAS deal, points", attach(others[nearest]) - attach(known[group])
    series = "DNA" if group.number == 1 else "HQA"
    # The workbook misprints 2018-HQA1's: see docs/evidence/library.md.
    like = [
        x for x in tables.stacr if series in x["deal"] and x["class"] == "M-2" and x["deal"] != "2018-HQA1"
    ]
    like = [row for row in like if row["closing_date"] >= "2017"]  # Until then M-3 was the lowest M class.
    row = min(like, key=lambda each: abs(date.fromisoformat(each["closing_date"]) - closing))
    borrowed = float(row["initial_credit_enhancement_pct"])
    yield "M-2's attachment from the nearest like STACR deal, points", borrowed - attach(known[group])


def _term_errors(tables: Tables, stacks: dict[Group, rules.Stack]) -> Errors:
    known = known_minimums(tables, stacks)
    for group, (minimum, mark) in known.items():
        # The one printed minimum on SOFR has no sibling to be judged by.
        if "documented" in mark and group.series < "2021":
            found, _ = siblings_minimum(tables, group, stacks, known)
            yield "Minimum enhancement from the nearest deal, points", found - minimum
    for row in tables.deals:
        if row["pricing_date"] and row["closing_date"]:
            gap = closing_after(date.fromisoformat(row["pricing_date"])) - date.fromisoformat(
                row["closing_date"]
            )
            yield "Closing from pricing, days (the deals that set the rule)", gap.days


def _pool_errors(tables: Tables, pools: Pools) -> Errors:
    for group in pools.stacks:
        profile = tables.profile(group)
        if age := pools.printed_age(group):
            yield "Age from siblings, months", pools.between_siblings(group, pools.printed_age) - age
        if size := pools.printed_loan_size(group):
            found = pools.between_siblings(group, pools.printed_loan_size)
            yield "Loan count from siblings, %", 100 * (size / found - 1)
        if profile and (months := printed_months(tables, group)):
            yield (
                "WAC from the survey, against the profiles, points",
                pools.survey_rate(months) - profile["Orig Rate"],
            )
        for name, words in _CREDIT.items():
            if profile and (row := tables.own_row(group, name)):
                yield f"{words} from the later profile", profile[PROFILE_NAMES[name]] - float(row[name])
    for month, row in tables.acquisitions.items():
        found = pools.survey_rate(month_numbers(np.array([month], dtype="datetime64[M]")).tolist())
        yield "WAC from the survey, against monthly acquisitions, points", found - float(row["rate_pct"])
    for name, words in _CREDIT.items():
        known = list(pools.like_pools(name))
        for day, mean in known:
            if day.year >= 2020:
                found = interpolated(day, [each for each in known if each[0] != day])
                yield f"{words} from the pools before and after, from 2020", found - mean


def error_table(tables: Tables) -> str:
    """Return each rule's mean absolute error and its worst, as a table for the manual."""
    stacks = all_stacks(tables)
    errors: dict[str, list[float]] = {}
    for part in (
        _stack_errors(tables),
        _term_errors(tables, stacks),
        _pool_errors(tables, Pools(tables, stacks)),
    ):
        for rule, error in part:
            errors.setdefault(rule, []).append(abs(error))
    rows = [f"| {rule} | {len(x)} | {np.mean(x):.2f} | {max(x):.2f} |" for rule, x in errors.items()]
    return "\n".join(["| Rule | Cases | Mean error | Worst |", "|---|---|---|---|", *rows])
