"""Where `quote` starts, what it refuses, and what it prints. Today is 2026-05-01."""

import io

import pandas as pd
import pytest

from surveil import api
from tests.builders import small_deal
from tests.shipped import deal_file


def first(**arguments):
    frame = api.quote(
        arguments.pop("deal", "2026-dna1"), tranche=arguments.pop("tranche", "M-1"), **arguments
    )
    return frame.iloc[0], frame.attrs["notes"][frame.attrs.get("notes_above", 1) - 1]


def test_by_default_it_settles_today_on_an_estimate_and_writes_nothing(loaded):
    before = loaded.read_bytes()
    row, heading = first()
    assert loaded.read_bytes() == before
    assert heading.startswith("ESTIMATE: STACR-2026-DNA1, settling 2026-05-01 (today), from an estimate")
    assert row[["scenario", "price", "estimated"]].tolist() == ["base", 100, True]
    api.replay("2026-dna1", scenario="base", as_of="today", to="call")
    assert row["yield_pct"] == api.value(tranche="M-1", settle="2026-05-01")["yield_pct"].item()


@pytest.mark.parametrize("start", [{"settle": "2026-02-17"}, {"as_of": "closing"}])
def test_the_closing_date_gives_the_new_issue_table(loaded, start):
    row, heading = first(**start)
    assert heading == "STACR-2026-DNA1, settling 2026-02-17, from closing."
    assert row[["factor", "accrued", "estimated"]].tolist() == [1, 0, False]
    assert row["dm_bp"] == pytest.approx(100, abs=1e-4)


def test_a_past_settlement_starts_there_and_a_future_one_today(loaded):
    assert first(settle="2026-04-10")[1].endswith("after its payment of 2026-03.")
    assert (
        "payment of 2026-04. The 2 payments before settlement are projected" in first(settle="2026-07-10")[1]
    )


def test_a_report_counts_only_once_its_payment_is_made(loaded):
    months = pd.DataFrame({"month": ["2026-03", "2026-04", "2026-05"], "distressed_balance": 0, "losses": 0})
    api.load(
        months.assign(scheduled_principal=2e7, prepaid_principal=1e8, credit_event_balance=0),
        deal="2026-dna1",
    )
    row, heading = first()
    assert (
        heading.endswith("from the deal as reported after its payment of 2026-04.") and not row["estimated"]
    )
    assert row["first_principal_date"] == pd.Timestamp("2026-05-26")
    assert first(settle="2026-05-26")[1].endswith("as reported after its payment of 2026-05.")


def test_a_deal_that_cannot_be_rolled_says_that_the_scenario_takes_it_to_today():
    api.load(small_deal().document())
    assert "from closing. The 13 payments before settlement are projected" in first(deal="small", cpr=1)[1]
    with pytest.raises(api.InputError, match="there is no estimate to agree with `factor`"):
        first(deal="small", factor=0.5)


def test_a_deal_that_has_yet_to_close_settles_at_closing(loaded, monkeypatch):
    monkeypatch.setenv("SURVEIL_TODAY", "2026-02-01")
    assert first()[1] == "STACR-2026-DNA1, settling 2026-02-17, from closing."


def test_an_estimate_is_made_to_agree_with_a_factor(loaded):
    assert first(factor=0.9)[0]["factor"] == pytest.approx(0.9, abs=1e-6)


def test_a_cusip_names_the_class_and_an_assumed_margin_comes_first(surveil):
    api.load([deal_file("CAS-2014-C02-G1"), deal_file("CAS-2020-R01")])
    assert set(api.quote("30711XAF1", as_of="closing")["tranche"]) == {"1M-2"}
    assert surveil("quote 2020-r01 --tranche 1B-1").out.startswith("ASSUMED MARGIN: CAS-2020-R01 1B-1 at")
    assert "ASSUMED MARGIN" not in surveil("quote 2020-r01 --tranche 1M-2 --as-of closing").out


def test_repaid_classes_are_named_and_left_out(loaded):
    frame = api.quote("2019-dna1")
    assert "M-1" not in set(frame["tranche"]) and "B-1" in set(frame["tranche"])
    assert frame.attrs["notes"][1].startswith("Left out: M-1")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("2014-dn2", "STACR-2014-DN2 matured in 2024-03; to quote before then, give an earlier --settle"),
        (
            "2019-dna1 --tranche m1",
            "M-1 of STACR-2019-DNA1 is estimated to be repaid or written off by 2026-05-01",
        ),
        ("2026-dna1 --tranche M-1H", "M-1H is retained"),
        ("2026-dna1 --settle 2026-02-16", "runs from 2026-02-17"),
        ("2026-dna1 --settle 2026-03-01 --as-of today", "2026-03-01 is before the start, 2026-04-27"),
        ("2026-dna1 --price 98-99", "--price: '98-99' is not a price in 32nds"),
        ("2026-dna1 --price 99 --dm 100", "give only one of --price, --dm and --yield"),
        ("2026-dna1 --dm 100 --target-dm 0", "give --price, not --dm"),
        ("2026-dna1 --cdr 1 --target-dm 0", "leave out --cdr"),
        ("2026-dna1 --scenario severely-adverse --target-dm 0", "has no CDR to solve for"),
        ("2026-dna1 --factor 0.9", "name it with --tranche"),
    ],
)
def test_what_cannot_be_quoted_is_refused_with_the_cause(loaded, surveil, arguments, message):
    refused = surveil(f"quote {arguments}")
    assert refused.status == 2 and message in refused.err


def test_the_csv_is_long_and_keeps_each_scenarios_name(loaded, surveil):
    line = "quote 2026-dna1 --tranche M-2 --price 99-16,100-16+ --scenario base,crisis --index 4 --format csv"
    rows = pd.read_csv(io.StringIO(surveil(line).out))
    assert rows[["scenario", "to", "price"]].to_numpy().tolist() == [
        [scenario, to, price]
        for scenario in ("base", "crisis")
        for to in ("call", "maturity", "worst")
        for price in (99.5, 100.515625)
    ]


def test_the_matrix_fits_the_page_and_has_each_figure_in_its_place(loaded, surveil):
    line = "quote 2026-dna1 --tranche M-2 --price 99-16,102 --cpr 3,4,5,6 --cdr 0,1 --as-of closing"
    rows = pd.read_csv(io.StringIO(surveil(f"{line} --format csv").out))
    panels = [part.splitlines() for part in surveil(line).out.split("\n\n")[1:-1]]
    assert len(panels) > 1 and max(len(text) for panel in panels for text in panel) <= 100
    shown = " ".join(
        text.partition("(99.500)")[2] for panel in panels for text in panel if text.startswith("maturity")
    )
    wanted = rows.query("to == 'maturity' and price == 99.5")
    assert shown.split() == [
        word for row in wanted.itertuples() for word in (f"{row.yield_pct:.3f}", "/", f"{row.dm_bp:.0f}")
    ]


def test_a_list_of_severities_is_said_to_be_one_curve(loaded, surveil):
    assert (
        "severity 20 to 40 (one curve, month by month)" in surveil("quote 2026-dna1 --severity 20,30,40").out
    )
