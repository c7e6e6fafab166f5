"""What makes a spell of breach a dip, on a test whose threshold is 4 points."""

import numpy as np
import pytest

from surveil.analysis.surveillance.breach_kinds import Readings, spells_of
from surveil.waterfall.ledger import BREACHED, NEEDS_DATA, PASS
from surveil.waterfall.writedowns import first_material

# One percent of the threshold is 0.04 points. "f" is forced to fail while it is on the safe side.
SIGNS = {
    ".": (PASS, 0),
    "x": (BREACHED, -0.039),
    "X": (BREACHED, -0.041),
    "f": (BREACHED, 1),
    "?": (NEEDS_DATA, np.nan),
}


def kinds(payments, ended=False, test="credit_enhancement"):
    status, headroom = map(np.array, zip(*(SIGNS[sign] for sign in payments), strict=True))
    readings = Readings(test, status, headroom, np.full(len(status), 4.0), np.array(list(payments)) == "f")
    return " ".join(spell.kind for spell in spells_of(readings, ended))


@pytest.mark.parametrize(
    ("payments", "expected"),
    [
        ("....", ""),
        (".x.", "dip"),
        (".xxxxx.", "dip"),
        (".xxxxxx.", "lasting"),
        (".X.", "deep"),
        (".xX", "deep"),
        ("..x", "open"),
        (".x??.", "open"),
        (".f.", "forced"),
        ("xx.....xx.....xx.", "recurring recurring recurring"),
        ("xx.....xx......xx.", "dip dip dip"),
        ("xx.xx.x.", "dip dip dip"),
        ("x.XXXXXXX.", "dip lasting"),
    ],
)
def test_a_dip_is_brief_shallow_isolated_and_over(payments, expected):
    assert kinds(payments) == expected


def test_nothing_is_open_once_the_deal_is_redeemed():
    assert kinds("..x", ended=True) == "dip"


def test_the_test_that_cannot_cure_has_no_dips():
    assert kinds("..x", ended=True, test="a1_loss") == "lasting"


@pytest.mark.parametrize(
    ("net", "row"),
    [([5, 90, 5], 2), ([5, 90, 4], None), ([60, -60, 60], None), ([0, 100, -100], 1), ([0], None)],
)
def test_a_write_down_is_material_from_a_cent_in_a_hundred_dollars(net, row):
    assert first_material(np.array(net), 1_000_000) == row
