import io
import json
import math

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from surveil import api
from surveil.collateral.borrowers import tape_borrowers
from surveil.core.sampling import sample_of
from surveil.economy.affine.shipped import economy_at
from surveil.models.household.parameters import PARAMETERS
from surveil.models.household.world import DatedPool, pool_world
from surveil.readers.loans.files import read_loan_files
from surveil.terms.scenario.pricing import Pricing

SMALL = {"paths": 200, "loans": 200}
QUICK = "--paths 200 --loans 50"
HEADER = "original_balance,rate_pct,original_term,fico,ltv_pct,dti_pct,purpose,first_payment\n"
GRID = (
    "purpose,fico,<=85,>85\npurchase,>=720,0.25,0.5\npurchase,<720,1,2\ncash_out,>=720,1,\ncash_out,<720,3,\n"
)


@pytest.fixture
def tape(tmp_path):
    """Purchases in three quadrants, 50:30:20, and a cash-out loan of the year before."""
    rows = ["200000,4.5,360,790,50,25,purchase,2019-03-01\n"] * 50
    rows += ["200000,4.5,360,640,80,45,purchase,2019-03-01\n"] * 30
    rows += ["200000,4.5,360,750,95,36,purchase,2019-03-01\n"] * 20
    (path := tmp_path / "tape.csv").write_text(
        HEADER + "".join(rows) + "9000,4,180,700,70,30,cash_out,2018-06-01\n"
    )
    (tmp_path / "grid.csv").write_text(GRID)
    return path


def test_the_fee_matches_a_plain_sum_over_each_paths_defaults(tape):
    row = api.fee(tape, paths=8, loans=300, tail_pct=0.1).iloc[0]
    march = (2019 - 1970) * 12 + 2
    pool = DatedPool(tape_borrowers(read_loan_files([tape]).origination), march, march, {})
    for measure, column in (("risk-neutral", "fee_bp"), ("physical", "expected_loss_bp")):
        world, _ = pool_world(pool, Pricing(loans=300), measure, PARAMETERS["published"])
        sample, lost, annuity = sample_of(8, 1), 0, 0
        for path, rates in enumerate(world.macro(sample, 0).short_rate):
            (found, _), balance, discount = world.path(sample, path), 2_000_900_000, 1
            for month, rate in enumerate(rates):
                settled, discount = found.defaults.resolves == month, discount * math.exp(-rate / 12)
                annuity += discount * balance / 12
                lost += discount * found.defaults.loss[settled].sum()
                balance -= found.scheduled_principal[month] + found.prepaid_principal[month]
                balance -= found.defaults.balance[settled].sum()
        assert lost > 0
        assert row[column] == approx(1e4 * lost / annuity)
    assert 0 < row["tail_bp"] < row["fee_bp"]


def test_the_standard_error_is_the_spread_over_seeds(loaded):
    rows = pd.concat(api.fee("2019-dna1", paths=100, loans=100, seed=seed) for seed in range(16))
    # The deviation of 16 draws is within 45% of the truth 99 times in 100.
    assert rows["fee_bp"].std() == approx(rows["fee_se_bp"].mean(), rel=0.45)


def test_without_prices_of_risk_there_is_no_premium(tape):
    row = api.fee(tape, premia={"rates": 0, "credit": 0, "housing": 0}, **SMALL).iloc[0]
    assert row["risk_premium_bp"] == approx(0, abs=1e-6)
    assert row["no_rate_premium_fee_bp"] == row["fee_bp"] > 0


def test_threads_and_the_size_of_the_pool_change_nothing(tmp_path):
    fees = []
    for balance, threads in ((1, 1), (300_000, 3)):
        (path := tmp_path / "one.csv").write_text(f"{HEADER}{balance},4,480,700,80,40,purchase,2020-01-01\n")
        fees.append(api.fee(path, threads=threads, **SMALL)["fee_bp"][0])
    assert fees[0] == approx(fees[1], rel=1e-5)


def test_a_vintage_takes_its_own_loans_and_start(tape):
    row = api.fee(tape, vintage=2018, paths=4, loans=10).iloc[0]
    assert (row["balance"], row["start"]) == (9000, "2018-06")


def test_who_overpays(tape):
    frame = api.fee_grid(tape, grid=tape.with_name("grid.csv"), **SMALL)
    assert frame["share_pct"].tolist() == approx([50, 20, 30, 0])
    assert frame["own_loans"].tolist() == [True, True, True, False]
    assert frame["relative_grid_bp"].tolist() == approx([-27.5, -2.5, 47.5, 147.5])
    assert frame["fair_upfront_bp"] @ frame["share_pct"] == approx(0, abs=1e-8)
    assert frame["fair_upfront_bp"][0] < 0 < frame["fair_upfront_bp"][2]
    gaps = (frame["relative_grid_bp"] - frame["fair_upfront_bp"]).to_numpy()
    assert frame["overpays_bp"].tolist() == approx(gaps)
    assert frame["rmse_bp"][0] == approx(math.sqrt(gaps**2 @ [0.5, 0.2, 0.3, 0]))
    assert frame["quadrant_rmse_bp"].tolist() == approx([*np.abs(gaps[:3]), np.nan], nan_ok=True)

    lines = tape.read_text().splitlines(keepends=True)
    tape.write_text("".join([HEADER, *lines[51:81]]))
    assert frame["fee_bp"][2] == approx(api.fee(tape, **SMALL)["fee_bp"][0])


def test_frames_give_what_their_files_do(tape):
    loans, grid = pd.read_csv(tape), pd.read_csv(io.StringIO(GRID))
    for function, of_files, of_frames in (
        (api.fee, {}, {}),
        (api.capital_fee, {}, {}),
        (api.fee_grid, {"grid": tape.with_name("grid.csv")}, {"grid": grid}),
    ):
        expected = function(tape, paths=200, loans=10, **of_files).drop(columns="pool", errors="ignore")
        found = function(loans, paths=200, loans=10, **of_frames)
        pd.testing.assert_frame_equal(found.drop(columns="pool", errors="ignore"), expected)
    assert found.attrs["notes"][0].startswith("Up-front fees of pool against grid")
    assert loans.equals(pd.read_csv(tape)) and grid.equals(pd.read_csv(io.StringIO(GRID)))


def test_an_economy_can_be_a_mapping(tape):
    economy = economy_at(12 * 49, {})[0].document()
    (file := tape.with_name("economy.json")).write_text(json.dumps(economy))
    fees = [api.fee(tape, economy=each, paths=4, loans=10) for each in (file, economy)]
    pd.testing.assert_frame_equal(*fees)


@pytest.mark.parametrize(
    "wrong",
    [{"pool": pd.DataFrame({"colour": [1]})}, {"grid": pd.DataFrame({"fico": ["high"]})}, {"economy": {}}],
)
def test_a_bad_value_is_named_by_its_parameter(tape, wrong):
    with pytest.raises(api.InputError) as refusal:
        api.fee_grid(**{"pool": tape} | wrong)
    assert str(refusal.value).lstrip("`").startswith(*wrong)


def test_a_purpose_can_be_named_as_grids_name_it(tape):
    found = api.fee_grid(tape, grid=tape.with_name("grid.csv"), purpose="Cash-out refi", paths=4, loans=10)
    assert found["grid_bp"].tolist() == [100, 300]


def test_the_heat_map_shows_names_as_text(surveil, tape):
    named = tape.rename(tape.with_name("<b>tape.csv"))
    done = surveil(f"fee-grid --grid grid.csv --purpose cash-out --heat-map map.html {QUICK}", named)
    page = tape.with_name("map.html").read_text(encoding="utf-8")
    assert "Who overpays" in done.out
    assert "low FICO, low LTV" in done.out
    assert "&lt;b&gt;tape.csv" in page
    assert "<b>" not in page
    assert "http:" not in page.replace("https:", "http:")


def test_the_capital_table_rises_with_risk_and_adds_the_other_fees(tape):
    frame = api.capital_fee(tape, fico=[620, 800], ltv=[40, 80], operations_bp=7, wrap_bp=12, **SMALL)
    assert (frame["total_bp"] - frame["insurance_bp"]).tolist() == approx([19] * 12)
    fees = frame[frame["method"] == "multi-period"].set_index(["fico", "ltv_pct"])["insurance_bp"]
    assert fees[620, 80] > max(fees[620, 40], fees[800, 80]) > fees[800, 40]


@pytest.mark.parametrize(
    ("line", "shown"),
    [("fee 2019-dna1 2014-dn2", "Assumed, not documented"), ("capital-fee 2019-dna1", "one-period"),
     ("capital-fee 2019-dna1 --fico 700 --ltv 70,80", "FICO \\ LTV")],
)  # fmt: skip
def test_a_deals_pool(surveil, loaded, line, shown):
    assert shown in surveil(f"{line} {QUICK}").out


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("fee tape.csv 2019-dna1", "not both"),
        ("fee-grid 2019-dna1 2014-dn2", "one deal"),
        ("fee 2019-dna1 --vintage 2018", "leave them out"),
        ("fee tape.csv --vintage 2007", "the files have 2018, 2019"),
        ("fee tape.csv --balances current", "no current balances"),
        ("fee tape.csv --as-of closing", "takes a month"),
        ("fee tape.csv --as-of 2000-01", "no state before"),
        ("fee tape.csv --tail nan", "--tail takes a number from 0 to 100"),
        ("fee tape.csv --estimate", "leave it out for loan files"),
        ("fee 2026-dna1 --sheet loans", "no file is read"),
        ("fee undated.csv", "give the month"),
        ("fee mixed.csv", "too far apart"),
        ("fee-grid tape.csv --grid grid.csv --purpose refinance", "has no fees for refinance"),
        ("fee-grid tape.csv --heat-map map.png", "ends in .html"),
        ("fee-grid undated.csv --as-of 2020-01", "no loan has a credit score"),
        ("capital-fee tape.csv --confidence 99.9", "needs --paths 10000"),
        ("capital-fee tape.csv --ltv 0.8", "--ltv takes a number from 5 to 200"),
    ],
)
def test_bad_input(surveil, loaded, tape, line, message):
    tape.write_text("".join(dict.fromkeys(tape.read_text().splitlines(keepends=True))))  # One loan of a kind.
    tape.with_name("undated.csv").write_text("balance,rate_pct\n1000,4\n")
    loans = "".join(f"1000,4,360,700,80,40,purchase,{year}-01-01\n" for year in (2010, 2020))
    tape.with_name("mixed.csv").write_text(HEADER + loans)
    done = surveil(line)
    assert done.status == 2
    assert message in " ".join(done.err.split())
