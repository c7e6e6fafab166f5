"""Finding a deal and a class by what a user may call them."""

import shutil

import pandas as pd
import pytest

from surveil import api
from surveil.core.cusips import identifier_fault, is_identifier, name_key
from surveil.core.shipped import library_files
from surveil.store.connection import reading
from surveil.store.deals import find_name, find_security
from tests.db.test_library_sources import rows
from tests.shipped import deal_file

M3 = "3137G0AY5"
"""Class M-3 of STACR 2014-DN2."""


@pytest.fixture
def find(library_db):
    def deal_and_class(*names):
        with reading(library_db) as connection:
            stored, tranche = find_security(connection, *names)
        return f"{stored.deal.name} {tranche or ''}".strip()

    return deal_and_class


def test_check_digits_of_well_known_securities():
    # Apple's shares, and Alphabet's, whose CUSIP has a letter.
    for isin in ("US0378331005", "US02079K3059"):
        assert (name_key(isin), identifier_fault(isin)) == (isin[2:11].lower(), None)
        wrong = [f"{text[:-1]}{digit}" for text in (isin, isin[2:11]) for digit in range(10)]
        assert sum("typo" in (identifier_fault(text) or "") for text in wrong) == 18


def test_no_name_of_a_deal_or_a_class_is_taken_for_a_cusip():
    names = [*library_files(), *(name.partition("-")[2] for name in library_files())]
    assert [name for name in names for end in ("", " M2") if is_identifier(name + end)] == []
    assert not is_identifier("2020-R01 1M2")


@pytest.mark.parametrize(
    ("names", "meant"),
    [
        (["2020-r01"], "CAS-2020-R01"),
        (["cas 2020 r01"], "CAS-2020-R01"),
        (["CAS-2020-R02-G2"], "CAS-2020-R02"),
        (["cas 2014-c02 group 2"], "CAS-2014-C02-G2"),
        (["CAS 2014-C02", "2m2"], "CAS-2014-C02-G2 2M-2"),
        (["CAS 2020-R02 M2"], "CAS-2020-R02 2M-2"),
        (["CAS-2014-C02-G1", "M-2"], "CAS-2014-C02-G1 1M-2"),
        (["2014-c02", "30711XAF1"], "CAS-2014-C02-G1 1M-2"),
        (["CAS 2014-C02 2M-2"], "CAS-2014-C02-G2 2M-2"),
        (["CAS 2020-R01 1M2 Mtge"], "CAS-2020-R01 1M-2"),
        (["STACR 2021\u2013DNA5 Class M-2", "M2"], "STACR-2021-DNA5 M-2"),
        (["cirt-2022-1"], "CIRT-2022-1"),
        (["CIRT 2022-10 layer"], "CIRT-2022-10 LAYER"),
        ([" 3137g0 ay5\u00a0"], "STACR-2014-DN2 M-3"),
        (["2014-dn2", "us3137g0ay58"], "STACR-2014-DN2 M-3"),
    ],
)
def test_names_that_find_a_deal(find, names, meant):
    assert find(*names) == meant


@pytest.mark.parametrize(
    ("names", "said"),
    [
        (["CAS 2014-C02"], "give CAS-2014-C02-G1 or CAS-2014-C02-G2"),
        (["CAS 2014-C02", "M-2"], "G1 has 1M-1 and 1M-2; CAS-2014-C02-G2 has 2M-1 and 2M-2"),
        # The library lacks its group 1, whose 1M-2 may be meant.
        (["CAS 2017-C06", "M-2"], "has no class M-2: CAS-2017-C06-G2 has 2M-1"),
        (["CAS-2014-C02-G1", "2M-2"], "has no class 2M-2"),
        (["CAS-2020-R02-G1"], "no loan group 1, only group 2"),
        (["STACR 2021-DNA5 M9"], "STACR-2021-DNA5 has no class M9"),
        (["STACR-2026-DNA1-MINE"], "there is no deal STACR-2026-DNA1-MINE"),
        (["3137GOAY5"], f"has a typo.*Did you mean {M3}"),
        (["3137G0AY"], f"Did you mean {M3}"),
        (["3.07E+08"], "a spreadsheet has turned into a number"),
        (["037833100"], r"Name the deal and class instead.*aliases: \[037833100\]"),
        ([M3, "M-2"], "is class M-3 of STACR-2014-DN2, not M-2"),
        (["2014-dn3", M3], "belongs to STACR-2014-DN2, not STACR-2014-DN3"),
        (["cirt 2022-3"], "leaves CIRT-2022-3 out because no source gives its limit"),
        (["cas"], "That is a program"),
    ],
)
def test_names_that_are_refused(find, names, said):
    with pytest.raises(api.InputError, match=said):
        find(*names)


def test_every_published_cusip_is_found_or_said_to_be_left_out(find, data):
    published, absent = rows(data / "deals/cusips.csv"), 0
    for row in published:
        deal = f"{row['program']}-{row['deal']}"
        if any(name.startswith(deal) for name in library_files()):
            assert find(row["cusip"]) == find(deal, row["class"])
        else:
            absent += 1
            with pytest.raises(
                api.InputError, match=f"class {row['class']} of {deal}, which the library leaves"
            ):
                find(row["cusip"])
    assert (len(published), absent) == (27, 2)


def test_every_deal_is_found_by_its_short_name(library_db):
    with reading(library_db) as connection:
        for name in (name for name in library_files() if "TEMPLATE" not in name):
            assert find_name(connection, name.partition("-")[2].lower()) == (name, None)


def test_a_cusip_serves_in_each_command(loaded):
    assert f"{M3} is class M-3 of STACR-2014-DN2." in api.show(M3).attrs["notes"]
    api.replay([M3, "2019-dna1"], cpr=10)
    for frame in (api.value(tranche=M3), api.value(deal=M3), api.ledger(deal="STACR 2014-DN2 M3")):
        assert set(frame["deal"] + frame["tranche"]) == {"STACR-2014-DN2M-3"}
    assert set(api.watch(M3, as_of="closing")["deal"]) == {"STACR-2014-DN2"}
    with pytest.raises(api.InputError, match="belongs to STACR-2014-DN2"):
        api.value(deal="2019-dna1", tranche=M3)


def test_a_holding_s_class_chooses_its_loan_group(library_db, db):
    shutil.copy(library_db, db)
    deals = ["CAS 2016-C01", "CAS 2016-C01 1M2", "30711xr30"]
    book = pd.DataFrame({"deal": deals, "class": ["2M-2", None, None], "original_face": 1e6})
    held = api.watch(holdings=book).sort_values("holding")
    assert (held["deal"] + " " + held["tranche"]).tolist() == [
        "CAS-2016-C01-G2 2M-2",
        "CAS-2016-C01-G1 1M-2",
        "CAS-2018-C04 2B-1",
    ]


def test_a_cusip_finds_a_deal_that_is_loaded_with_its_reports():
    month = pd.DataFrame({"month": ["2014-04"], "pool_balance": 28e9, "credit_event_balance": 0})
    assert set(api.load([deal_file("STACR-2014-DN2"), month], deal=M3)["name"]) == {"STACR-2014-DN2"}


def test_deals_are_narrowed_by_program(loaded):
    api.load(deal_file("CIRT-2022-1"))
    assert api.deals(program="cirt")["deal"].tolist() == ["CIRT-2022-1"]
    with pytest.raises(api.InputError, match=r"only of CIRT and STACR\. The library has some"):
        api.deals(program="cas")
