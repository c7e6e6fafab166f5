"""Worked histories of single loans, read as the model's moves."""

import numpy as np
import pytest

from surveil.models.transition.refit import moves
from surveil.models.transition.refit.moves import (
    CURED,
    IN_RELIEF,
    ON,
    REPAID,
    STAYED,
    UNKNOWN,
    MoveReader,
    Reported,
)
from surveil.models.transition.states import CURRENT, LATE_30, LATE_60, LATE_90, LATE_180, REPERFORMING

KINDS = {
    CURRENT: "C",
    LATE_30: "30",
    LATE_60: "60",
    LATE_90: "90",
    LATE_180: "180",
    REPERFORMING: "R",
    IN_RELIEF: "F",
}
OUTCOMES = {STAYED: "=", ON: "+", CURED: "-", REPAID: "$"}
JANUARY_2010, JANUARY_2020 = 480, 600


def read(history, first=JANUARY_2010, declares=False):
    """A character a month: months late, or prepaid, liquidated, removed, unknown, or no row. One row is one batch."""
    reader = MoveReader(np.array([first]), np.array([9999]), np.array([declares]))
    for month, mark in enumerate(history, first):
        late = float(mark) if mark.isdigit() else np.nan
        exit = {"P": REPAID, "L": ON, "X": UNKNOWN}.get(mark, STAYED)
        if mark != " ":
            reader.add(Reported(*(np.array([each]) for each in (0, month, late, exit, 1.0, np.nan, np.nan))))
    rows, _ = reader.sample()
    rows = rows.taken(np.lexsort((rows.outcome == ON, rows.month)))
    return " ".join(
        KINDS[kind] + OUTCOMES[outcome] for kind, outcome in zip(rows.kind, rows.outcome, strict=True)
    )


@pytest.mark.parametrize(
    ("history", "expected"),
    [
        ("00110P", "C= C+ 30= 30- C$"),
        ("012345678L", "C+ 30+ 60+ 90+ 90+ 90+ 180= 180= 180+"),
        ("2300100", "60+ 90- R= R+ 30- C="),
        # Catching up in part is staying put, until the loan is worse than ever or is under 60 days.
        ("42345P", "90= 90= 90= 90+ 90$"),
        ("2110", "60- C+ 30= 30-"),
        ("312", "90- R+ 30+"),
        # Nothing is made of a month after a gap or an unknown status, or of a repurchase.
        ("00 12?33X", "C= 30+ 90="),
    ],
)
def test_a_history_is_read_as_moves(history, expected):
    assert read(history) == expected


def test_a_fixed_severity_pools_credit_events_are_no_liquidations():
    assert read("456L", declares=True) == "90+ 90+"


def test_in_2020s_relief_only_prepayments_count_and_a_spell_of_arrears_is_left_out_to_its_end():
    assert read("0000P", JANUARY_2020) == "C= F= F= F$"
    # Late from April 2020 to December 2021.
    assert read("000123456" + "9" * 15 + "0010", JANUARY_2020) == "C= F= C= C+ 30-"
    # First seen in October 2021, nine months late.
    assert read("9901", JANUARY_2020 + 21) == "C+"


def test_a_sample_keeps_rare_events_whole_and_stands_for_every_month(monkeypatch):
    monkeypatch.setattr(moves, "MOST_QUIET", 50)
    loan, blank = np.arange(1000), np.full(1000, np.nan)
    reader = MoveReader(np.zeros(1000, int), np.full(1000, 9999), np.zeros(1000, bool))
    for month, late in enumerate([0 * loan, 0 * loan, loan < 7], JANUARY_2010):
        reader.add(Reported(loan, month + 0 * loan, late + 0.0, 0 * loan, loan + 1.0, blank, blank))
    rows, stands_for = reader.sample()
    assert np.bincount(rows.outcome).tolist() == [50, 7]
    assert np.bincount(rows.outcome, stands_for) == pytest.approx([1993, 7])
