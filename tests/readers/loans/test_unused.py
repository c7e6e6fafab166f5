"""Every field of every layout is read, is named when it holds a value, or only describes the loan."""

import re

import pytest

from surveil import api
from surveil.readers.loans import layouts
from tests.readers.loans.rows import closing, fannie, origination, performance, row, snapshot, write

OLD_MONTH = {1: 100000000001, 2: "08/01/2007", 4: 6, 5: 90000.5, 6: 20, 7: 340, 11: 0, 12: "N"}
OLD_TERMS = {1: 100000000001, 2: "R", 4: 6, 5: 9000, 6: 360, 8: "08/2007"}
# From the publishers' guides: the fields that bear on no balance, loss or status.
LAYOUTS = [
    (layouts.FREDDIE_ORIGINATION, origination(1), [4, 5, 7, 14, 15, 18, 19, 23, 24, *range(26, 31)]),
    (
        layouts.FREDDIE_ORIGINATION_47,
        origination(1, {25: "N", 31: 9999}, 31),
        [4, 5, 7, 14, 15, 18, 19, *range(23, 30), 31],
    ),
    (layouts.FREDDIE_PERFORMANCE, performance(1, 201201, 5, width=35), [26]),
    (
        layouts.FREDDIE_POOL,
        snapshot(1, 202506, 5),
        [5, 7, 8, 10, 16, 17, 18, 20, 22, *range(28, 32), 36, *range(60, 64), *range(83, 87), 91],
    ),
    (layouts.FANNIE_ACQUISITION, row(25, OLD_TERMS), [2, 3, 7, 11, 16, 17, 20, 24, 25]),
    (layouts.FANNIE_PERFORMANCE, row(31, OLD_MONTH), [8, 9, 10, 31]),
    (
        layouts.FANNIE_SINGLE,
        fannie(1, "012018", 5, 13, {24: ""}, 114),
        [4, 5, 7, 14, 18, 19, 22, 28, 29, 32, 33, 36, *range(65, 69), 73, 74, 79, 81, 86, 87, 103, 104],
    ),
]


def unused(path):
    return " ".join(note for note in api.tape(path).attrs["notes"] if note.startswith("Given and not used"))


@pytest.mark.parametrize(("layout", "line", "descriptive"), LAYOUTS, ids=[each[0].name for each in LAYOUTS])
def test_a_field_that_is_not_read_is_named_only_when_it_holds_a_value(tmp_path, layout, line, descriptive):
    assert not unused(write(tmp_path, "a", line))
    cells = dict(enumerate(line.split("|"), 1))
    others = cells.keys() - layout.fields.values() - set(descriptive)
    named = unused(write(tmp_path, "a", row(len(cells), cells | dict.fromkeys(others, "Y"))))
    assert set(map(int, re.findall(r"\d+", named))) == others


@pytest.mark.parametrize(
    ("value", "is_named"),
    [(each, False) for each in ("0.00", "-0.0", "N", "7", "9.0", "XX00")]
    + [(each, True) for each in ("700", "70.00", "0.07", "-3", "XX0001")],
)
def test_what_counts_as_a_value(tmp_path, value, is_named):
    assert bool(unused(write(tmp_path, "a", performance(1, 201201, 5, {35: value}, 35)))) == is_named


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        (
            [performance(1, 201201, 0, {10: 201201, 27: 500})],
            "no zero-balance code, which count as live (fields 10, 27)",
        ),
        ([closing(1, 201201, "16", 500, {15: 400})], "loans with no credit event (field 15)"),
        ([closing(1, 201201, "09", 500, {7: 201202, 22: -90})], "the seller made good (field 22)"),
        (
            [closing(1, 201201, "01", 500), performance(1, 201202, 0)],
            "after their loan's exit, except to revise a loss (1)",
        ),
        (
            [closing(1, 201201, "01", 500, {23: 80}, 28)],
            "modification costs to date, which have no month (field 23)",
        ),
        ([snapshot(1, 202506, 5, {56: 900})], "cramdowns of loans with no credit event (field 56)"),
        ([fannie(1, "012018", 5, 13, {75: 12})], "outside a deal's pool (field 75)"),
        ([performance(1, 201201, 900, {12: 200})], "except in working out a loss (field 12)"),
        ([fannie(1, "012018", 900, 13, {63: 200})], "except in working out a loss (field 63)"),
        ([snapshot(1, 202506, 900, {41: 700, 46: "P"})], "except in working out a loss (field 41)"),
        ([snapshot(1, 202506, 90000, {82: 10, 93: 500})], "modification losses of earlier months (field 93)"),
    ],
    ids=range(11),
)
def test_a_field_that_is_read_only_on_some_rows_is_named_on_the_others(tmp_path, lines, words):
    assert words in unused(write(tmp_path, "a", *lines))
