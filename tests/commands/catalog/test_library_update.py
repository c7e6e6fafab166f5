"""Loading the library into a database that holds an earlier one, and the user's own work."""

import pandas as pd
import pytest

from surveil import api
from surveil.commands.catalog import library as updating
from surveil.core.shipped import library_files
from surveil.store import library as standing
from surveil.store.connection import reading, writing
from surveil.store.deals import latest_digests, save_deal
from tests.shipped import deal_file, library_deal

DN2, DNA1, CAS = "STACR-2014-DN2", "STACR-2026-DNA1", "CAS-2020-R01"
M3 = "3137G0AY5"


def store(*deals):
    with writing(None) as connection:
        for deal in deals:
            save_deal(connection, deal)


@pytest.fixture
def earlier(monkeypatch):
    """The library is three deals. The database has DN2 as an earlier library did: no CUSIP, and an M-3 called M-9."""
    files = {name: deal_file(name) for name in (CAS, DN2, DNA1)}
    monkeypatch.setattr(updating, "library_files", lambda: files)
    shipped = library_deal(DN2)
    classes = [each.replace(name="M-9", aliases=()) if each.aliases else each for each in shipped.classes]
    old = shipped.replace(classes=classes)
    digests = standing.shipped_digests()
    monkeypatch.setitem(digests, DN2, [old.digest()[: standing.DIGEST_LENGTH], *digests[DN2]])
    store(old, library_deal(DNA1))


def statuses(frame):
    return dict(zip(frame["name"], frame["status"], strict=True))


def test_the_shipped_digests_are_up_to_date(library_db):
    with reading(library_db) as connection:
        stored = latest_digests(connection)
    stale = [name for name in library_files() if standing.standing_of(name, stored[name]) != "current"]
    assert stale == [], "run `python -m tools.library_digests`"


@pytest.mark.parametrize(
    "name", [M3, "30711XAF1", "cas 2020 r01", "CAS 2014-C02", "CAS 2020-R02 2M2", "2020-R02-G2"]
)
def test_what_only_the_library_has_is_said_to_be_there(earlier, name):
    with pytest.raises(api.InputError, match="It is in the library: run"):
        api.show(name)


def test_a_loan_group_that_the_library_lacks_is_not_said_to_be_there(earlier):
    with pytest.raises(api.InputError, match="To add"):
        api.show("CAS-2017-C06-G1")


def test_an_outdated_deal_is_said_once_and_updated_and_its_run_is_kept(earlier):
    def warnings(frame):
        return [note for note in frame.attrs["notes"] if "from an earlier library" in note]

    for frame in (api.replay([DN2, DNA1], cpr=10, stop_after=3), api.show(DN2), api.deals()):
        (warning,) = warnings(frame)
        assert (DN2 in warning, DNA1 in warning) == (True, False)
    before = api.ledger(1)
    loaded = api.load(library=True)
    assert statuses(loaded) == {CAS: "new", DN2: "new version", DNA1: "unchanged"}
    assert loaded.attrs["notes"][1:3] == [
        "Deals added from the library: 1 CAS.",
        f"Revised {DN2}: the classes and the CUSIPs.",
    ]
    assert warnings(loaded) == warnings(api.show(DN2)) == []
    pd.testing.assert_frame_equal(api.ledger(1), before)
    assert set(api.load(library=True)["status"]) == {"unchanged"}


def test_the_user_s_edits_and_own_deals_are_kept(earlier):
    api.load(api.as_file(DN2).replace("minimum_pct: 3.0", "minimum_pct: 5.0"))
    store(library_deal(DNA1).replace(name="cas 2020-r01"))
    loaded = api.load(library=True)
    assert statuses(loaded) == {"cas 2020-r01": "kept", DN2: "kept", DNA1: "unchanged"}
    assert f"Your own terms for cas 2020-r01 and {DN2} are kept" in loaded.attrs["notes"][1]
    assert "minimum_pct: 5.0" in api.as_file(DN2)
    with pytest.raises(api.InputError, match="your own version does not"):
        api.show(M3)
    api.load(deal_file(DN2))
    assert statuses(api.load(library=True))[DN2] == "unchanged"


def test_a_name_that_the_user_s_deal_had_first_still_finds_it(earlier):
    mine = library_deal(DN2).replace(name="FNMA-2020-R01")
    store(mine)
    api.load(library=True)
    for name in ("2020-r01", M3):
        shown = api.show(name)
        assert shown["deal"][0] == mine.name
        assert any(f"is taken as your {mine.name}" in note for note in shown.attrs["notes"])
    store(mine.replace(name="MY-2026-DNA1"))
    with pytest.raises(api.InputError, match="could be"):
        api.show("2026-dna1")


@pytest.mark.parametrize(("tranche", "status"), [("M-2", "new version"), ("M-9", "kept")])
def test_terms_are_kept_only_if_the_user_s_reports_need_them(earlier, tranche, status):
    month = {
        "month": "2014-04",
        "pool_balance": 28e9,
        "credit_event_balance": 0,
        "class": tranche,
        "factor": 1,
    }
    api.load(pd.DataFrame([month]), deal=DN2)
    loaded = api.load(library=True)
    assert statuses(loaded)[DN2] == status
    assert any("your reports do not fit" in note for note in loaded.attrs["notes"]) == (status == "kept")
    assert api.show(DN2)["factor"].notna().all()
