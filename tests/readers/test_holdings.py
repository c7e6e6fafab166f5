"""Holdings as custodians and analysts write them."""

from datetime import date
from math import isnan

import pytest

from surveil import api
from surveil.commands.surveillance.held import read_held
from surveil.core.errors import InputError
from surveil.readers.raw.options import DETECT
from surveil.store.connection import reading
from tests.builders import SUBORDINATE, layer, small_deal

M1, M2, OTHER_M1 = "30711XAF1", "30711XAG9", "30711XAH7"


@pytest.fixture
def read(db, tmp_path):
    for name, cusips in (("SMALL", {"M-1": M1, "M-2": M2}), ("OTHER", {"M-1": OTHER_M1})):
        classes = [x | {"aliases": [cusips[x["name"]]]} if x["name"] in cusips else x for x in SUBORDINATE]
        api.load(small_deal(name=name, classes=[layer("A-H", 0, 960_000), *classes]).document())

    def call(*lines, **wanted):
        (tmp_path / "book.csv").write_text("\n".join(lines), encoding="utf-8")
        with reading(db) as connection:
            return read_held(connection, tmp_path / "book.csv", DETECT, **wanted)

    return call


def test_a_name_or_a_cusip_is_enough_but_the_two_must_agree(read):
    table = read(
        "cusip,description,class,face",
        ",SMALL M1,,100",
        ",OTHER,M-2,100",
        f"{M2},,,200",  # It adds up the lines above and has no name, but is no total.
        f"{M1},Some words of the custodian's,,50",
        "999999999,SMALL,M-2,60",
        f"{OTHER_M1},SMALL M1,,70",
        f"{M1},SMALL M2,,80",
        f"{M1},SMALL,M-2,90",
    )
    found = [(each.deal, each.tranche) for each in table.holdings]
    assert found == [("SMALL", "M-1"), ("OTHER", "M-2"), ("SMALL", "M-2"), ("SMALL", "M-1"), ("SMALL", "M-2")]
    assert list(table.faults) == [6, 7, 8]
    assert f"{OTHER_M1} is OTHER M-1, not SMALL M1" in table.faults[6]


@pytest.mark.parametrize(
    ("header", "cells", "face", "factor"),
    [
        ("face,factor", "1000,0.25", 1000, 0.25),
        ("face,factor", "1000,25%", 1000, 0.25),
        ("face,factor", "1000,0.5%", 1000, 0.005),
        ("face,factor", "1000,25", 1000, 0.25),
        ("face,Factor (%)", "1000,1.5", 1000, 0.015),
        ("face,factor", "1000,0", 1000, 0),
        ("Current Face,Factor", "250,0.25", 1000, 0.25),
        ("Orig Face,Curr Face", "1000,250", 1000, 0.25),
        ("Orig Face,Curr Face,Factor", "1000000,571984.48,0.572", 1e6, 0.57198448),
        ("Orig Face ($000),Curr Face ($000),Factor", "1000,572,0.571984481", 1e6, 0.571984481),
        ("Face (in millions),factor", "1.250,1", 1.25e6, 1),
        ("face_mm,current_face", "2,500000", 2e6, 0.25),
    ],
)
def test_any_two_of_the_faces_and_the_factor_give_the_third(read, header, cells, face, factor):
    (held,) = read(f"cusip,{header}", f"{M1},{cells}").holdings
    assert (held.face, held.factor) == pytest.approx((face, factor), abs=1e-12)


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ("-100,,", "short position"),
        ("(100),,", "short position"),
        ("0,,", "nothing is held"),
        (",50,0", "no value"),
        ("100,150,", "above original face"),
        ("100,50,0.6", "correct one of the three"),
        ("100,,1.2", "out of range"),
        ("100,,57", "out of range"),
    ],
)
def test_a_bad_line_is_set_aside_with_its_cause_and_its_security(read, cells, cause):
    table = read("cusip,original_face,current_face,factor", f"{M2},700,,1", f"{M1},{cells}", f"{M2},30,,1")
    assert [each.holding for each in table.holdings] == [1, 3]
    assert cause in table.faults[2]
    assert table.known[2][:2] == ("SMALL", "M-1")


def test_what_can_be_read_of_a_bad_line_is_kept(read):
    table = read(
        "deal,class,face,price", "SMALL,M-1,100,99", "NOPE,M-9,230,99", "small,m2,470,x", "Total,,800,"
    )
    assert list(table.known.values()) == [("NOPE", "M-9", 230), ("SMALL", "M-2", 470)]


@pytest.mark.parametrize(
    ("header", "cell", "cause"),
    [("Face ($M)", "5", "thousands or millions"), ("face,factor %", "5,0.5", "may be a fraction")],
)
def test_an_unclear_unit_is_refused(read, header, cell, cause):
    with pytest.raises(InputError, match=cause):
        read(f"cusip,{header}", f"{M1},{cell}")


def test_a_purchase_that_cannot_be_read_does_not_cost_the_line(read):
    header = "cusip,face,factor,factor date,purchase date,cost"
    good, dollars = read(header, f"{M1},100,.5,03/25/2026,01/02/2026,99-16", f"{M2},300,,,,29700").holdings
    assert good[-3:] == (date(2026, 3, 25), date(2026, 1, 2), 99.5)
    assert isnan(dollars.purchase_price)
    (unclear,) = read(header, f"{M1},100,,,01/02/2026,99").holdings
    assert unclear.purchase_date is None


def test_factors_that_are_not_wanted_spoil_nothing(read):
    (held,) = read("cusip,face,factor,current face", f"{M1},100,high,900", factors=False).holdings
    assert held.face == 100
    assert isnan(held.factor)
