"""What was reported wins: in gaps, in rows that are states, at a projection's start, and in a state's tests."""

import io

import pandas as pd
import pytest

from surveil import api
from surveil.api import InputError
from tests.builders import small_deal

DNA1 = "STACR-2026-DNA1"
HEADER = "month,scheduled_principal,prepaid_principal,credit_event_balance,losses,distressed_balance"
SNAPSHOT = "month,pool_balance,cumulative_net_loss,M-1 factor,M-2 factor"
DELINQUENCY = {"delinquency": {"factor_pct": 50, "average_payments": 3}}
ENHANCEMENT = {"credit_enhancement": {"minimum_pct": 4}}


@pytest.fixture
def load(tmp_path):
    """Load lines of CSV for the small deal, whose first payment is in 2025-04, with some of its terms replaced."""

    def load_lines(*lines, **terms):
        api.load(small_deal(**terms).document())
        (tmp_path / "months.csv").write_text("\n".join(lines) + "\n")
        return api.load(tmp_path / "months.csv", deal="SMALL")

    return load_lines


def load_state(month, **figures):
    state = {"kind": "state", "deal": "SMALL", "month": month, "pool_balance": 1e6, "cumulative_net_loss": 0}
    api.load(state | {"factors": {"M-1": 1, "M-2": 1}} | figures)


def notes(frame):
    return " ".join(frame.attrs["notes"])


def opening(**options):
    return api.replay("SMALL", cpr=0, **options).set_index("tranche")["opening"].to_dict()


def now(deal="SMALL", **options):
    return api.watch(deal, scenario=(), **options).iloc[0]


# Gaps


def test_a_missing_month_is_rolled_back_from_a_later_balance(case):
    case("estimate-keeps-reported")
    api.load("months.csv")
    for as_of, months in ((None, 3), ("2026-04", 2)):
        assert "2026-03 (rolled back" in notes(api.tie_out(DNA1, estimate=True, as_of=as_of))
        paid = api.payments()
        assert paid["pool_closing"].tolist() == [22_490e6, 21_570e6, 21_500e6][:months]
        assert paid["prepaid_principal"][1:].tolist() == [900e6, 50e6][: months - 1]


def test_flows_reported_within_a_gap_are_kept_and_the_rest_is_shared(load):
    header = "month,pool_balance,scheduled_principal,prepaid_principal,credit_event_balance"
    load(header, "2025-04,,1000,90000,", "2025-05,,1000,,4000", "2025-06,,,7000,", "2025-07,880000,1000,0,0")
    api.tie_out("SMALL", estimate=True)
    paid = api.payments()
    # June's scheduled principal is that of a 6% loan, about a thousandth. May's prepayments are what is left.
    assert paid["scheduled_principal"][2] == pytest.approx(900, rel=0.01)
    assert paid["prepaid_principal"].tolist() == pytest.approx([90_000, 15_100, 7_000, 0], abs=10)
    assert paid["credit_event_balance"].tolist() == [0, 4_000, 0, 0]


def test_credit_events_that_are_left_out_do_not_become_prepayments(load):
    load("month,pool_balance,scheduled_principal,prepaid_principal", "2025-04,985000,1000,9000")
    assert "the rest of the pool's fall" in notes(api.tie_out("SMALL", estimate=True))
    assert api.payments().loc[0, ["prepaid_principal", "credit_event_balance"]].tolist() == [9_000, 5_000]


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (
            ["month,pool_balance,prepaid_principal", "2025-05,,90000", "2025-06,950000,"],
            "2025-04 to 2025-06: .* to 950,000.00, but 90,000.00 of principal",
        ),
        (
            ["month,pool_balance,scheduled_principal,prepaid_principal", "2025-05,999000,1000,5000"],
            "2025-04: .* from 1,000,000.00 to 1,005,000.00",
        ),
        (
            [HEADER + ",cum loss", "2025-04,0,0,900,300,0,300", "2025-05,0,0,900,300,0,900"],
            "2025-05: cumulative_net_loss changes by 600.00, but .* come to 300.00",
        ),
        (
            [HEADER + ",cumulative credit events", "2025-04,0,0,900,300,0,100"],
            "cumulative_credit_events changes by 100.00, but .* come to 900.00",
        ),
        (
            [HEADER + ",pool factor", "2025-04,1000,9000,0,0,0,0.95"],
            "990,000.00, but pool_factor makes it 950,000",
        ),
    ],
)
def test_figures_that_cannot_all_be_true_are_refused_by_name(load, lines, message):
    with pytest.raises(InputError, match=message):
        load(*lines)


def test_a_rounded_pool_factor_does_not_alter_the_flows(load):
    load(HEADER + ",Pool Factor", "2025-04,1000,9033,0,0,0,0.99")
    api.tie_out("SMALL")
    assert api.payments().loc[0, ["prepaid_principal", "pool_closing"]].tolist() == [9_033, 989_967]


# Rows that are states


@pytest.mark.parametrize("estimate", [False, True])
def test_a_row_with_factors_and_a_cumulative_loss_is_a_state(case, estimate):
    case("snapshot-row")
    assert "not read" not in notes(api.load("snapshot.csv"))
    held = api.watch(holdings="holdings.csv", estimate=estimate, scenario="base").iloc[0]
    assert (held["current_face"], held["estimated"]) == (3_200_000, False)
    start = api.replay("2021-dna2", cpr=0, stop_after=70).set_index("tranche")["opening"]
    assert start["B-3H"] == 138_947_500 - 3_000_000
    assert start.sum() == pytest.approx(26e9, abs=0.005)


@pytest.mark.parametrize(
    "lines",
    [
        [SNAPSHOT, "2026-01,600000,500,0.25,1"],
        [
            "Payment Date,Pool Factor,Cum. Net Loss,M1 Current Factor,M2 Current Factor",
            "1/26/2026,0.6,500,0.25,1",
        ],
        ["month,pool_upb,CNL %,M-1 balance,M-2 balance", "2026-01,600000,0.05,4750,9500"],
        [
            "month,pool_upb,Losses to date,class,factor",
            "2026-01,600000,500,M-1,0.25",
            "2026-01,600000,500,M-2,1",
        ],
        [
            "month,pool_upb,cumulative loss,class,balance",
            "2026-01,600000,500,,",
            "2026-01,,,M1,4750",
            "2026-01,,,M2,9500",
        ],
    ],
)
def test_a_state_is_read_in_any_layout(load, lines):
    assert not load(*lines).attrs["notes"]
    expected = {
        "A-H": 575_500,
        "M-1": 4_750,
        "M-1H": 250,
        "M-2": 9_500,
        "M-2H": 500,
        "B-1H": 6_000,
        "B-2H": 3_500,
    }
    assert opening() == expected


@pytest.mark.parametrize(
    ("column", "figure"),
    [("cumulative_credit_events", 15_000), ("cumulative_loss", 2_000), ("Cum Credit Events %", 1.5)],
)
def test_a_fixed_severity_state_needs_only_one_of_its_totals(load, column, figure):
    tiers = [{"from_pct": 0, "severity_pct": 10}, {"from_pct": 1, "severity_pct": 20}]
    load(
        f"month,pool_balance,{column},M-1 factor,M-2 factor",
        f"2026-01,9e5,{figure},1,1",
        losses={"rule": "fixed_severity", "tiers": tiers},
    )
    # 10% of the first $10,000 and 20% of the next $5,000.
    assert opening()["B-2H"] == 2_000
    assert api.payments()["cumulative_credit_events"][0] == 15_000


def test_several_states_are_a_history_that_can_be_tied_out(load):
    # The subordinate 4% takes $4,000 of February's $100,000, which leaves $16,000 of the M-1 layer's $20,000.
    rows = ["2026-01,1000000,0,1,1,0", "2026-02,899000,300,0.8,1,1000", "2026-03,898000,500,0.7,1,2000"]
    load(SNAPSHOT + ",cumulative_credit_events", *rows)
    tied = api.tie_out("SMALL")
    assert tied.query("tranche == 'M-1'")["status"].tolist() == ["ties", "differs"]
    assert "2026-01 are not checked" in notes(tied)
    paid = api.payments()
    assert (paid["losses"].tolist(), paid["credit_event_balance"].tolist()) == ([300, 200], [1_000, 1_000])
    assert opening()["M-1"] == 0.7 * 19_000


def test_states_without_credit_events_give_a_trend_and_an_estimated_tie_out(load):
    tests = {"cumulative_loss": {"limits_pct": [0.1]}}
    load(SNAPSHOT, "2025-12,1000000,0,1,1", "2026-01,1000000,0,1,1", "2026-02,900000,300,0.8,1", tests=tests)
    assert now()[["status", "cumulative_loss_change", "estimated"]].tolist() == [
        "pass",
        pytest.approx(-0.03),
        False,
    ]
    with pytest.raises(InputError, match=r"has no credit events for 2026-01 to 2026-02\."):
        api.tie_out("SMALL")
    assert set(api.tie_out("SMALL", estimate=True)["status"]) == {"ties"}


def test_a_row_that_is_nearly_a_state_says_what_it_lacks_and_is_used(load):
    lacks = "2026-01, which lacks a factor or a balance for M-1"
    assert lacks in notes(load("month,pool_balance,cumulative_net_loss,M-2 factor", "2026-01,900000,500,0.5"))
    with pytest.raises(InputError, match=lacks):
        opening()
    start = opening(estimate=True)
    # M-2 is paid only once M-1 is gone.
    assert [start[name] for name in ("M-1", "M-2", "B-1H", "B-2H")] == [0, 4_750, 6_000, 3_500]


# The start of a projection


def test_a_projection_starts_from_a_reported_class_and_the_top_class_takes_the_difference(load):
    load(HEADER + ",M-1 factor", "2025-04,0,100000,0,0,0,0.7")
    start = opening()
    assert [start[name] for name in ("A-H", "M-1", "M-1H", "M-2")] == [866_000, 13_300, 700, 9_500]
    assert "A-H, which is retained, takes the difference (+2,000 dollars)" in notes(api.summary())
    assert api.tie_out("SMALL")[["expected_factor", "status"]].to_numpy().tolist() == [[0.8, "differs"]]


def test_later_months_carry_on_from_earlier_class_figures(load):
    load(HEADER + ",M-1 factor", "2025-04,0,100000,0,0,0,0.7", "2025-05,0,90000,0,0,0,")
    # A tenth of the pool pays a tenth of the $34,000 below A-H, all to the $14,000 of the M-1 layer.
    assert opening()["M-1"] == pytest.approx(0.95 * 10_600, abs=0.01)


def test_an_exchangeable_class_is_repaid_part_by_part(load):
    group = [{"name": "M", "classes": ["M-1", "M-2"]}]
    load(HEADER + ",M factor", "2025-04,0,0,0,0,0,0.5", exchangeable=group)
    assert [opening()[name] for name in ("M-1", "M-2")] == [14_250 - 9_500, 9_500]


@pytest.mark.parametrize("columns", ["M-1 factor", "M-2 factor"])
def test_notes_missing_from_an_unpaid_class_were_tendered(load, columns):
    load(f"{HEADER},M-2 balance,{columns}", "2025-04,0,0,0,0,0,4000,1")
    assert [opening()[name] for name in ("A-H", "M-1", "M-2", "M-2H")] == [960_000, 19_000, 4_000, 6_000]


def test_a_write_down_that_only_the_factors_show_joins_the_loss_to_date(load):
    load("month,pool_balance,M-1 factor,M-2 factor", "2025-06,990000,1,0.9")
    start = opening(estimate=True)
    assert [start[name] for name in ("M-2", "B-1H", "B-2H")] == [8_550, 0, 0]
    assert api.payments()["cumulative_net_loss"][0] == 11_000


def test_an_estimate_does_not_pass_tests_that_the_reported_classes_fail(load):
    tests = ENHANCEMENT | {"cumulative_loss": {"limits_pct": [0.1]}}
    load("month,pool_balance,M-1 factor,M-2 factor", "2028-04,1000000,1,0.9", tests=tests)
    # $11,000 has been written off the $40,000 below A-H.
    headroom = now(estimate=True)[["credit_enhancement_headroom", "cumulative_loss_headroom"]]
    assert headroom.tolist() == pytest.approx([-1.1, -1.0])


def test_a_reported_top_class_moves_the_class_that_is_being_paid(load):
    load(HEADER + ",A-H balance", "2025-04,0,100000,0,0,0,865000")
    assert [opening()[name] for name in ("A-H", "M-1", "M-2")] == [865_000, 0.95 * 15_000, 9_500]


@pytest.mark.parametrize(
    ("columns", "figures", "message"),
    [
        ("M-1 balance", "25000", "M-1's balance is above"),
        ("A-H balance,M-1 factor,M-2 factor,B-1H factor,B-2H factor", "9e5,1,1,1,1", "miss .* by 60,000.00"),
    ],
)
def test_impossible_class_figures_can_be_tied_out_but_not_projected(load, columns, figures, message):
    load(f"{HEADER},{columns}", f"2025-04,0,0,0,0,0,{figures}")
    assert "differs" in set(api.tie_out("SMALL")["status"])
    with pytest.raises(InputError, match=message):
        opening()


@pytest.mark.parametrize(
    ("lines", "pool"),
    [
        # $10,000 less below A-H is a quarter of the $40,000, and so of the pool.
        (["month,M-1 factor", "2026-03,0.5"], 750_000),
        (["month,M-1 factor", "2026-03,1"], 880_000),
        (["month,pool_balance,M-1 factor", "2025-04,990000,", "2025-06,,0.98"], 1e6 * 0.99**3),
    ],
)
def test_class_figures_with_no_pool_are_used_in_an_estimate(load, lines, pool):
    load(*lines)
    start = opening(estimate=True)
    assert start["M-1"] == pytest.approx(19_000 * float(lines[-1].rpartition(",")[2]))
    assert sum(start.values()) == pytest.approx(pool, abs=0.02)
    assert "the pool is taken to have" in notes(api.summary())


def test_a_factor_that_only_rounds_the_waterfalls_fails_no_test(load):
    # The M-1 layer is at 0.97534, and at 0.9753 the enhancement would be under its minimum.
    load(HEADER + ",M-1 factor", "2025-04,0,12330,0,0,0,0.9753", "2025-05,0,0,0,0,0,", tests=ENHANCEMENT)
    assert now()["status"] == "pass"


# A state's tests


@pytest.mark.parametrize("file", ["state.yaml", "months.csv"])
def test_a_state_and_its_months_give_the_same_tests(case, surveil, file):
    case("state-or-months")
    api.load(file)
    done = surveil("watch 2026-dna1 --fail-on-breach --format csv")
    row = pd.read_csv(io.StringIO(done.out)).iloc[0]
    assert done.status == 0
    assert row[["credit_enhancement_status", "credit_enhancement_headroom"]].tolist() == ["pass", 0]
    assert row["months_to_breach"] == 1
    assert ("not counted as breached yet" in str(row["note"])) == (file == "state.yaml")


@pytest.mark.parametrize(
    ("figures", "status"),
    [
        ({"cumulative_net_loss": 50}, "pass"),
        ({"cumulative_net_loss": 800}, "needs data"),
        ({"cumulative_net_loss": 5_000}, "breached"),
        ({"factors": {"M-1": 0.999, "M-2": 1}}, "breached"),
        ({"enhancement_met": False}, "not yet met"),
    ],
)
def test_a_state_is_breached_only_if_one_months_loss_cannot_explain_it(figures, status):
    api.load(small_deal(tests=ENHANCEMENT).document())
    load_state("2028-04", **figures)
    assert now()["credit_enhancement_status"] == status


@pytest.mark.parametrize(("factor", "status"), [(1, "not yet met"), (0.5, "breached")])
def test_a_class_that_has_been_paid_shows_that_the_enhancement_was_once_met(load, factor, status):
    load(SNAPSHOT, f"2028-04,700000,9000,{factor},1", tests={"credit_enhancement": {"minimum_pct": 5}})
    assert now()["credit_enhancement_status"] == status


@pytest.mark.parametrize(("lost_before", "headroom"), [(0, 0), (50, -0.005)])
def test_the_state_before_settles_a_states_tests(lost_before, headroom):
    api.load(small_deal(tests=ENHANCEMENT).document())
    load_state("2028-03", cumulative_net_loss=lost_before)
    load_state("2028-04", cumulative_net_loss=5_000)
    assert now()["credit_enhancement_headroom"] == pytest.approx(headroom)


def test_a_state_does_not_date_a_delinquency_breach_or_hide_a_release(load):
    # The limit is half of $40,000 on the date, and of $39,600 after it. Releases leave 2.99% for the sold layers.
    tests = {"delinquency": {"factor_pct": 50, "average_payments": 1}, "ssra": {"threshold_pct": 2.98}}
    api.load(small_deal(tests=tests).document())
    figures = {"pool_balance": 990_000, "factors": {"M-1": 0.9751, "M-2": 1}}
    load_state("2028-04", recent_distressed=[19_900], **figures)
    assert now()[["delinquency_status", "ssra_status"]].tolist() == ["needs data", "releasing"]
    load_state("2028-04", recent_distressed=[21_000], **figures)
    assert now()["delinquency_status"] == "breached"


# Distressed balances that are not reported


def test_a_delinquency_test_on_a_floor_says_so_wherever_it_passes(load):
    rows = ["2025-04,0,0,0,0,,900", "2025-05,0,0,0,0,1000,", "2025-06,0,0,0,0,1000,", "2025-07,0,0,0,0,1000,"]
    load(HEADER + ",late_60_balance", *rows, tests=DELINQUENCY)
    api.tie_out("SMALL", estimate=True)
    tested = api.triggers()
    assert set(tested["status"]) == {"pass"}
    assert "not known to have passed in 2025-04 to 2025-06" in notes(tested)
    worse = "may be worse than it shows through 2025-06"
    watched = now(estimate=True, as_of="2025-05")
    assert (watched["status"], watched["concern"]) == ("pass", "unknown")
    assert worse in watched["note"]
    assert worse in notes(api.replay("SMALL", estimate=True, as_of="2025-05"))
    assert "may be worse" not in notes(api.replay("SMALL", estimate=True))


def test_a_state_takes_its_distressed_balances_from_the_months(load):
    load("month,distressed_balance", "2026-01,30000", "2026-02,30000", "2026-03,30000", tests=DELINQUENCY)
    load_state("2026-03")
    assert now()[["delinquency_status", "delinquency_headroom"]].tolist() == ["breached", pytest.approx(-1)]


def test_late_loans_do_not_vanish_in_a_month_that_leaves_them_out(load):
    load(HEADER, "2025-04,0,0,0,0,9000", "2025-05,0,0,0,0,", tests=DELINQUENCY)
    said = notes(api.replay("SMALL"))
    assert "$9,000 distressed (as in 2025-04" in said
    assert "no distressed balance is reported for 2025-05 (counted as zero)" in said


# What is said


def test_too_early_a_month_is_named_as_the_cause(load):
    load(HEADER, "2025-04,0,0,0,0,0")
    for as_of in ("2025-02", "closing"):
        with pytest.raises(InputError, match=f"{as_of} stops SMALL's replay at closing; give 2025-04"):
            api.tie_out("SMALL", as_of=as_of)


def test_load_names_the_rows_and_columns_that_it_did_not_use(load):
    rows = ["2025-03,1000000,,a", "2025-04,990000,,b", "2025-05,,,c", "2025-06,,5000,d"]
    said = notes(load("month,pool_balance,distressed_balance,remark", *rows))
    for words in ("'remark'", "line 2: only the cut-off", "line 4: no figure", "for 2025-06 are not used"):
        assert words in said
