"""Writes each loan group's deal file."""

import json
from collections.abc import Iterator, Mapping

import numpy as np

from surveil.core.dates import business_days_before
from surveil.economy.fixings import fixing_on
from tools.cas.dates import closing_of, first_payment_of
from tools.cas.pools import Pools
from tools.cas.siblings import all_stacks
from tools.cas.stacks import Stack
from tools.cas.tables import SLIDES, Group, Mark, Tables, assumed, documented
from tools.cas.terms import known_minimums, margin_of, siblings_minimum, templates_of

_HEADER = "# Written by tools/cas. docs/evidence/cas.md explains the assumed terms."
_LOCK_OUT_PRINTED = ("2020-R01", "2020-R02", "2023-R08")
_DEEMED_MARGINS = {
    ("2023-R08", "B-2H"): (
        3.55,
        assumed("it has a deemed coupon, which is not printed; 1B-1's margin stands in"),
    ),
    ("2023-R08", "B-3H"): (
        15.0,
        assumed("it has a deemed coupon, which is not printed; the margin is recalled"),
    ),
}
_MEANS = (
    ("wac_pct", "rate_pct", 2),
    ("fico", "fico", 0),
    ("ltv_pct", "ltv_pct", 2),
    ("dti_pct", "dti_pct", 2),
)
"""Each mean's key in a deal file, its column in the tables, and the decimals kept."""
_WIDTH = 120


def deal_files(tables: Tables) -> dict[str, str]:
    """Return the text of every loan group's file, by the deal's name."""
    stacks = all_stacks(tables)
    pools, minimums = Pools(tables, stacks), known_minimums(tables, stacks)
    files = {}
    for group, stack in stacks.items():
        marks: dict[str, Mark] = {}
        minimum, mark = minimums.get(group) or siblings_minimum(tables, group, stacks, minimums)
        lines = [_HEADER, *_heading(tables, group, stack, marks), *_classes(tables, group, stack, marks)]
        lines += ["tests:", f"  credit_enhancement: {{minimum_pct: {minimum:.2f}}}"]
        marks["tests.credit_enhancement"] = mark
        if group.series in _LOCK_OUT_PRINTED:
            marks["principal.locked_out"] = documented(SLIDES)
        lines += [*_pool(pools, group, marks), *_provenance(marks)]
        files[tables.name_of(group)] = "\n".join(lines) + "\n"
    return files


def _heading(tables: Tables, group: Group, stack: Stack, marks: dict[str, Mark]) -> Iterator[str]:
    name, templates = tables.name_of(group), templates_of(group, stack)
    closing, marks["closing_date"] = closing_of(tables, group)
    first, marks["first_payment_date"] = first_payment_of(tables, group)
    losses = "fixed severity" if "fixed" in templates[0] else "actual loss"
    description = f"Fannie Mae, {losses}, original LTV {'61-80%' if group.number == 1 else 'above 80%'}"
    yield f"name: {name}"
    yield f"description: {'; '.join(filter(None, [description, stack.caveat]))}"
    yield f"template: [{', '.join(templates)}]"
    yield f"closing_date: {closing}"
    yield f"first_payment_date: {first}"
    yield f"cutoff_balance: {stack.pool}"
    fixed_on = business_days_before(np.array([closing], dtype="datetime64[D]"), 2)[0]
    yield f"index: {{initial_pct: {fixing_on(fixed_on, closing.year < 2021, tables.series).pct:.2f}}}"


def _prefix(group: Group) -> str:
    """Classes carry their loan group's number from the first deal that had two."""
    return str(group.number) if group.series >= "2014-C02" else ""


def _classes(tables: Tables, group: Group, stack: Stack, marks: dict[str, Mark]) -> Iterator[str]:
    prefix = _prefix(group)
    cusips = {row["class"]: row["cusip"] for row in tables.cusips if row["deal"] == group.series}
    for term, mark in stack.marks.items():
        marks[term.replace("classes.B", f"classes.{prefix}B")] = mark
    margins = {}
    yield "classes:"
    for name, (sold, retained) in stack.layers.items():
        fields = [f"name: {prefix}{name}", f"retained_balance: {retained}"]
        if sold:
            margin, margins[name] = margin_of(tables, group, name)
            fields.insert(1, f"note_balance: {sold}")
        elif (group.series, name) in _DEEMED_MARGINS:
            margin, margins[name] = _DEEMED_MARGINS[group.series, name]
        if name in margins:
            fields.append(f"margin_pct: {margin:.2f}")
        if name == "A-1":
            fields.append("senior: true")
        if cusip := cusips.get(prefix + name):
            fields.append(f'aliases: ["{cusip}"]')
        yield f"  - {{{', '.join(fields)}}}"
    usual = max(margins.values(), key=list(margins.values()).count)
    marks["classes.*.margin_pct"] = usual
    marks |= {f"classes.{prefix}{name}.margin_pct": mark for name, mark in margins.items() if mark != usual}
    if "M-2A" in stack.layers:
        yield "exchangeable:"
        yield f"  - {{name: {prefix}M-2, classes: [{prefix}M-2A, {prefix}M-2B]}}"
        marks["exchangeable"] = stack.marks["classes"]


def _pool(pools: Pools, group: Group, marks: dict[str, Mark]) -> Iterator[str]:
    stated = {}
    for key, name, places in _MEANS:
        mean, marks[f"pool.{key}"] = pools.mean(group, name)
        stated[key] = f"{round(mean, places):g}"
    age, marks["pool.wala"] = pools.age(group)
    count, marks["pool.loan_count"] = pools.loan_count(group)
    yield f"pool: {{{', '.join(f'{key}: {value}' for key, value in stated.items())}, wala: {age}, loan_count: {count}}}"


def _provenance(marks: Mapping[str, Mark]) -> Iterator[str]:
    yield "provenance:"
    for term, mark in marks.items():
        ((standing, words),) = mark.items()
        entry = f"{standing}: {json.dumps(words)}"
        line = f"  {term}: {{{entry}}}"
        yield line if len(line) <= _WIDTH else f"  {term}:\n    {entry}"
