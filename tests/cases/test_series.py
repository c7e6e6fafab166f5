"""Economic series: their publishers' layouts, their units, reloading and withdrawing them, and what uses them."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from surveil import api
from surveil.economy.history import coverage_notes, history_of
from surveil.economy.series import Observations
from surveil.store.connection import writing
from surveil.store.series import StoredSeries, save_series


def dated(name, values):
    return pd.Series(list(values.values()), pd.to_datetime(list(values)), name=name)


def held(name):
    rows = api.series(name).query("source == 'loaded'")
    return dict(zip(rows["date"].dt.strftime("%Y-%m-%d"), rows["value"], strict=True))


def said(frame):
    return " ".join(frame.attrs["notes"])


def as_the_release_stored(name, values):
    """Store a series unchecked."""
    with writing(None) as connection:
        series = Observations(np.array(list(values), "datetime64[D]"), np.array(list(values.values()), float))
        save_series(connection, name, series, "old.csv")


def slump(deal):
    api.replay(deal, scenario="house-prices-20", model="logit")
    return api.payments()["cumulative_net_loss"].iloc[-1]


def test_wrong_units_are_refused_at_load(case, surveil):
    case("series-reload")
    assert "--rates fraction" in surveil("load mortgage-fractions.csv").err
    assert "463 looks like basis points" in surveil("load gs10-bp.csv").err
    assert surveil("load mortgage-fractions.csv --rates fraction").status == 0
    assert held("MORTGAGE30US")["2025-11-01"] == 6.24


@pytest.mark.parametrize(
    ("name", "values", "cause"),
    [
        ("UNRATE_20260101", [0.041, 0.042], "may be fractions"),
        ("DGS10", [4.1, 0.042, 4.2], "fraction among percents"),
        ("SOFR", [0.0431, 0.0432], "may be fractions"),
        ("SOFR30DAYAVG", [431, 432], "basis points"),
        ("HPIPONM226S", [0.3, 0.4], "an index's level"),
        ("CSUSHPINSA", [330, 33100], "one base"),
        ("A229RC0", [52.1, 52.2], "dollars a year"),
    ],
)
def test_every_known_series_has_its_unit_checked(name, values, cause):
    with pytest.raises(api.InputError, match=cause):
        api.load(pd.Series(values, pd.date_range("2025-01-01", periods=len(values), freq="MS"), name=name))


def test_sofr_near_zero_is_read_and_fractions_scale_only_bare_rates():
    api.load(dated("SOFR", {"2021-06-01": 0.01, "2021-06-17": 0.05}))
    assert list(held("SOFR").values()) == [0.01, 0.05]
    table = {"date": ["2025-01-01"], "GS10": [0.0463], "GS1": ["0.2%"], "HPIPONM226S": [430.0]}
    api.load(pd.DataFrame(table), rates="fraction")
    assert [held(name)["2025-01-01"] for name in list(table)[1:]] == [4.63, 0.2, 430]


def test_real_rates_as_fractions_are_refused(data):
    for name in ("TB3MS", "GS1", "GS10", "SOFR", "UNRATE", "BAA10Y", "JTSLDR", "MORTGAGE30US"):
        real = pd.read_csv(data / "fred" / f"{name}.csv", index_col=0, parse_dates=True)[name].dropna()
        with pytest.raises(api.InputError, match="fraction"):
            api.load(real / 100)


def test_a_corrected_file_replaces_what_the_release_accepted(case):
    case("series-reload")
    as_the_release_stored("GS10", {"2025-01-31": 463})
    with pytest.raises(api.InputError, match="withdraw"):
        slump("2026-dna1")
    assert "GS10 replaces 1 value loaded before, in 2025-01." in said(api.load("gs10.csv"))
    assert held("GS10") == {"2025-01-01": 4.63}
    assert slump("2026-dna1") > 0


def test_freds_mortgage_rates_replace_fractions(case, data):
    case("series-reload")
    as_the_release_stored("MORTGAGE30US", dict(pd.read_csv("mortgage-fractions.csv").to_numpy()))
    api.load(data / "fred" / "MORTGAGE30US.csv")
    assert history_of(StoredSeries(None)).mortgage_rate.at(55 * 12 + 10) == pytest.approx(6.24, abs=0.005)
    slump("2026-dna1")
    assert api.ledger(tranche="B-1H")["writedown"].sum() == pytest.approx(102_515_181, abs=1)


MARCH = {"2026-03-02": 3.1, "2026-03-03": 3.2, "2026-03-04": 3.3, "2026-03-31": 3.4}


@pytest.mark.parametrize(
    ("name", "new", "kept"),
    [
        ("SOFR", {"2026-03-03": 4, "2026-03-05": 4}, ["2026-03-02", "2026-03-31"]),
        ("SOFR", {"2026-03-05": 4}, list(MARCH)),
        ("SOFR", {"2026-02-10": 4, "2026-03-20": 4}, list(MARCH)),
        ("SOFR", {"2026-02-01": 4, "2026-03-01": 4}, []),
        ("MORTGAGE30US", dict.fromkeys(("2026-03-05", "2026-03-12", "2026-03-19", "2026-03-26"), 6), []),
        ("MORTGAGE30US", {"2026-03-12": 6}, list(MARCH)),
        ("MORTGAGE30US", {"2026-03-01": 6}, []),
        ("UNRATE", {"2026-01-01": 4, "2026-05-01": 4}, list(MARCH)),
        ("UNRATE", {"2026-01-01": 4, "2026-04-01": 4, "2026-07-01": 4}, []),
    ],
)
def test_a_reload_replaces_what_it_covers_and_no_more(name, new, kept):
    api.load(dated(name, MARCH))
    api.load(dated(name, new))
    assert held(name) == new | {day: MARCH[day] for day in kept}


def test_an_earlier_file_loaded_again_wins_only_if_it_differs():
    first, other, second = (dated("UNRATE", {day: 4}) for day in ("2025-01-01", "2025-02-01", "2025-01-31"))
    statuses = [api.load(each)["status"].item() for each in (first, other, first, second, first)]
    assert statuses == ["new", "new", "unchanged", "new", "new"]
    assert held("UNRATE") == {"2025-01-01": 4, "2025-02-01": 4}


def test_shipped_months_fill_a_gap_and_a_short_mortgage_series_is_noted():
    api.load([dated("UNRATE", {"2008-01-01": 5, "2012-01-01": 8}), dated("MORTGAGE30US", {"2009-10-01": 5})])
    history, october_2009 = history_of(StoredSeries(None)), 39 * 12 + 9
    assert history.unemployment.at(october_2009) == 10
    (note,) = coverage_notes(history, october_2009, october_2009 + 2)
    assert "lacks 2 of the months needed (2009-11 to 2009-12)" in note.text


def test_withdrawing_sets_aside_and_an_earlier_run_still_sees_it(case, surveil):
    case("series-never-used")
    api.load("vintage.csv")
    assert slump("2026-dna4") == pytest.approx(721_036_629, abs=1)
    assert surveil("withdraw --series unrate").status == 0
    assert slump("2026-dna4") == pytest.approx(577_337_661, abs=1)
    assert "Loaded series used: UNRATE." in api.replay(run=1).attrs["notes"]
    assert api.payments()["cumulative_net_loss"].iloc[-1] == pytest.approx(721_036_629, abs=1)
    assert api.load("vintage.csv")["status"].item() == "new"
    assert api.withdraw(series="UNRATE", from_month="2026-08")["rows"].item() == 1
    assert held("UNRATE") == {"2026-07-01": 5.1}
    for line in ("withdraw", "withdraw --series GS10", "withdraw 2026-dna4 --series UNRATE"):
        assert surveil(line).status == 2


def test_other_names_count_as_the_series_and_a_run_says_what_it_used(case):
    case("series-never-used")
    notes = said(api.load(["vintage.csv", "DGS10.csv", dated("CPIAUCSL", {"2026-07-01": 330})]))
    assert "UNRATE_20260910 as UNRATE, DGS10 as GS10" in notes and "No model or coupon uses CPIAUCSL" in notes
    assert "GS10 for 2026-07 is the mean of 2026-07-01 to 2026-07-02 only" in notes
    assert held("GS10") == {"2026-07-01": pytest.approx(6.3)} and len(held("DGS10")) == 2
    by_model = api.replay("2026-dna4", scenario="house-prices-20")
    assert "Loaded series used: GS10, UNRATE; not used: CPIAUCSL." in by_model.attrs["notes"]
    assert "Loaded series not used: CPIAUCSL, GS10, UNRATE." in api.replay("2026-dna4", cpr=10).attrs["notes"]


def test_the_latest_of_alfreds_vintages_wins():
    table = {"observation_date": ["2025-10-01", "2025-11-01"], "UNRATE_20260201": [None, 4.5]}
    frame = pd.DataFrame(table | {"UNRATE_20260101": [4.4, 4.6]})
    assert [set(api.load(frame)["status"]) for _ in range(2)] == [{"new"}, {"unchanged"}]
    assert held("UNRATE") == {"2025-10-01": 4.4, "2025-11-01": 4.5}


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_the_new_york_feds_file(case, suffix):
    case("nyfed-sofr")
    frame = pd.read_csv("sofr.csv")
    frame.loc[3] = ["03/16/2026", "EFFR", 3.64, 90, None]
    frame.to_excel("sofr.xlsx", index=False)
    notes = said(api.load(f"sofr.{suffix}"))
    assert (held("SOFR"), held("SOFR30DAYAVG")) == (
        {"2026-03-16": 3.69, "2026-03-17": 3.7},
        {"2026-03-17": 3.68},
    )
    assert "Volume" in notes and ("'EFFR'" in notes) == (suffix == "xlsx")
    with pytest.raises(api.InputError, match="has no SOFR or 30-day average SOFR, only 'EFFR'"):
        api.load(frame.tail(1))


NATIONAL = {"2026-05-01": 442.0, "2026-06-01": 442.9}


def test_fhfas_master_file(case):
    case("fhfa-hpi")
    api.load("hpi_master.csv")
    assert held("HPIPONM226S") == NATIONAL
    frame = pd.read_csv("hpi_master.csv")
    others = pd.concat([frame.assign(place_id="DV_MT"), frame.assign(frequency="quarterly", period=[1, 2])])
    loaded = api.load(pd.concat([others.assign(index_sa=300), frame]))
    assert loaded["status"].item() == "unchanged"
    assert "the national purchase-only quarterly index, indexes of 1 smaller place" in said(loaded)
    with pytest.raises(api.InputError, match="but not the national purchase-only index, monthly"):
        api.load(others)


def test_fhfas_monthly_table(tmp_path):
    rows = [["Monthly House Price Indexes for Census Divisions and U.S."], ["Purchase-Only Index"], []]
    rows += [["Month", "Pacific\n(NSA)", "Pacific\n(SA)", "USA\n\n(NSA)", "USA\n(SA)"], []]
    rows += [["5/1/2026", 470, 468, 445.1, 442.0], ["6/1/2026", 471, 469, 447.3, 442.9]]
    pd.DataFrame(map(pd.Series, rows)).to_excel(tmp_path / "hpi.xlsx", header=False, index=False)
    assert "Pacific (SA)" in said(api.load(tmp_path / "hpi.xlsx"))
    assert held("HPIPONM226S") == NATIONAL


@pytest.mark.parametrize(
    "text",
    [
        '"Abilene, TX",10180,1975,1,-,-\n"Abilene, TX",10180,1995,1,100.0,(0.00)\n',
        "zip3,year,quarter,hpi_index\n10,1995,1,100.0\n",
        "state\tyr\tqtr\tindex_nsa\tindex_sa\nAK\t1991\t1\t100\t100\n",
    ],
)
def test_fhfas_regional_files_are_refused_for_what_they_lack(tmp_path, text):
    (tmp_path / "a.csv").write_text(text)
    with pytest.raises(api.InputError, match=r"house prices by region.*not the national"):
        api.load(tmp_path / "a.csv")


@pytest.mark.parametrize("file", ["long.csv", "UNRATE.csv", "UNRATE.json"])
def test_the_table_of_freds_api(case, file):
    case("fred-long-table")
    rows = pd.read_csv("UNRATE.csv", dtype=str).to_dict("records")
    Path("UNRATE.json").write_text(json.dumps({"units": "lin", "count": 2, "observations": rows}))
    assert not api.load(file).attrs["notes"]
    assert held("UNRATE") == {"2026-07-01": 5.1, "2026-08-01": 5.6}


def test_of_several_vintages_of_a_date_the_latest_counts():
    starts, ends = ["2026-09-04", "1776-07-04"], ["9999-12-31", "2026-09-03"]
    frame = pd.DataFrame({"realtime_start": starts, "realtime_end": ends, "value": [5.2, 5.1]})
    frame = frame.assign(date="2026-07-01", series_id="UNRATE", title="Jobless rate")
    notes = said(api.load(frame))
    assert "latest vintage" in notes and "not read: 'title'" in notes
    assert held("UNRATE") == {"2026-07-01": 5.2}
    with pytest.raises(api.InputError, match="given twice"):
        api.load(frame.assign(realtime_start="2026-09-04"))


@pytest.mark.parametrize(
    "header",
    [
        "Date,Rate",
        "month,cpr",
        "fico,ltv",
        "city,people",
        "year,cpr,index",
        "date,rate type,rate,fico",
        "deal,tranche,face",
    ],
)
def test_a_table_of_no_known_kind_is_refused_as_that(tmp_path, header):
    (tmp_path / "a.csv").write_text(f"{header}\n2026-01-01{',5' * header.count(',')}\n")
    with pytest.raises(api.InputError, match=r"is no kind of table.*New York Fed"):
        api.load(tmp_path / "a.csv")


def test_an_unused_deal_or_history_is_noted_and_row_numbers_are_no_series(loaded):
    frame = pd.DataFrame({"observation_date": ["2025-01-01", "2025-02-01"], "UNRATE": [4.0, 4.1]})
    result = api.load(frame.reset_index(), deal="2026-dna1", history=frame)
    assert result["name"].tolist() == ["UNRATE"]
    assert "`deal` was not used" in said(result) and "`history` was not read" in said(result)


def test_a_month_may_date_a_known_series():
    api.load(pd.DataFrame({"Month": ["2026-01"], "UNRATE": [4.2]}))
    assert held("UNRATE") == {"2026-01-01": 4.2}
