"""Guarantees, insurance and equation 5, against sums worked by hand and known shifts."""

import numpy as np
import pandas as pd
import pytest

from surveil import api
from surveil.analysis.studies.fair_value import guarantee
from surveil.analysis.studies.fair_value.calibration import adjustments
from surveil.analysis.studies.fair_value.insurance import Insurance, Rate, cells_of, value_insurance
from surveil.analysis.studies.fair_value.pools import CBO_MONTH, cbo_borrowers, pool_of
from surveil.core.errors import InputError
from surveil.core.sampling import sample_of
from surveil.core.workers import workers
from surveil.readers.rate_card import read_rate_card
from surveil.terms.scenario.scenario import Scenario
from tests.models.logit.test_logit import borrowers

CARD = "ltv,coverage_pct,760+,700-759,<700\n95.01-97,35,{},{},{}\n90.01-95,30,{},{},{}\n<=90,25,{},{},{}\n"
PREMIUMS = (0.6, 0.9, 1.4, 0.4, 0.7, 1.2, 0.3, 0.5, 0.8)
FEW = {"paths": 20}


def figures(frame):
    return frame.set_index("figure")["value"]


def level_pool(**terms):
    """A pool in a still economy at 4%, with constant quarterly odds of 0.01 and 0.05 and a severity of 40%."""
    flat = {"cohort": 0, "age": [0] * 4, "ltv": [0] * 7, "fico": [0] * 5, "dti": [0] * 4, "unemployment": 0}
    hazard = flat | {
        "size": [0] * 4,
        "original_ltv": [0] * 5,
        "quarter": [0] * 3,
        "origination_spread": 0,
        "owner": 0,
    }
    equations = {
        "purchase_default": hazard | {"constant": np.log(0.01)},
        "purchase_prepayment": hazard | {"constant": np.log(0.05), "premium": [0] * 4, "burnout": 0},
        "severity": flat | {"constant": 0.4, "appreciation": 0, "uninsured": 0},
    }
    logit = {"var": {"sd_pct": [1e-9] * 3}, "coefficients": equations}
    scenario = Scenario(name="x", economy={"ten_year_pct": 4}, lag_months=12, logit=logit)
    pool = pool_of(borrowers(**terms), CBO_MONTH, scenario, "published", {})
    pool.economies.central.ten_year[:] = 0.04
    return pool


def by_hand(months=360):
    """The present values of that pool's defaults, when they resolve, and of its paying balance."""
    staying, month = 1.06 ** (-1 / 3), np.arange(months)
    default, discount = (1 - staying) / 6, (1 + 0.04 / 12) ** -(month + 1.0)
    opening = staying**month * (1 - 1.005 ** (month - 360.0)) / (1 - 1.005**-360)
    return default * opening @ discount / (1 + 0.04 / 12) ** 12, (1 - default) * opening @ discount


def test_a_guarantee_is_its_losses_less_its_fees():
    with workers(1) as run:
        found = guarantee.value_guarantee(
            level_pool().shifted(None), 0.005, sample_of(4, 1), run, lambda *_: None
        )
    defaults, balance = by_hand()
    cost = 0.4 * defaults - 0.005 / 12 * balance
    assert found.cost.value == pytest.approx(cost, rel=1e-6)
    assert guarantee.backstop(found, 0.01).value == pytest.approx(cost - 0.01, rel=1e-6)
    assert guarantee.backstop(found, 0.1).value == 0
    # The loans are worth par, plus 2 points of interest over the Treasury rate, less what defaults forgo.
    defaulted_then = defaults * (1 + 0.04 / 12) ** 12
    worth = 1 + 0.02 / 12 * balance - defaulted_then * (1 + 0.04 / 12) + 0.6 * defaults
    assert found.loans.sum(axis=1) == pytest.approx(worth, rel=1e-6)
    assert guarantee.implied_premium(found, found.cost.shifted(5)) is None


def test_insurance_runs_until_the_loan_is_due_to_reach_78():
    pool = level_pool(ltv=0.9, mi_cover=0.24)
    card = [Rate(85.01, 90, 700, 739, cover, premium) for cover, premium in ((12, 0.3), (25, 0.5))]
    (cell,) = cells_of(pool, [*card, Rate(90.01, 95, 700, 739, 24, 0.7), Rate(85.01, 90, 740, 759, 24, 0.4)])
    assert (cell.rate, cell.months) == (card[1], 103)  # A 6% loan has 86.7% left after 102.2 payments.
    with workers(1) as run:
        found = value_insurance(pool.shifted(None), [cell], sample_of(4, 1), run)
    defaults, balance = by_hand(103)
    assert found.claims == pytest.approx(0.25 * defaults, rel=1e-6)
    assert found.premiums == pytest.approx(0.005 / 12 * balance, rel=1e-6)


def test_cbos_bins_have_the_means_of_table_6():
    pool = cbo_borrowers()
    for purpose, loans, fico, ltv in ((0, 45_400, 747.119, 0.92542), (1, 1_679, 744.515, 0.87273)):
        count = pool.loan_count * (pool.refinance == purpose)
        assert count.sum() == pytest.approx(loans)
        assert np.average(pool.fico, weights=count) == pytest.approx(fico, abs=0.5)
        assert np.average(pool.ltv, weights=count) == pytest.approx(ltv, abs=0.002)


def test_the_premium_and_the_cost_at_a_premium_are_inverse(loaded):
    found = figures(api.fair_value("2019-dna1", fee_bp=30, **FEW))
    again = figures(
        api.fair_value("2019-dna1", fee_bp=30, risk_premium_bp=found["implied_premium_bp"], **FEW)
    )
    assert again["cost_at_premium_bp"] == pytest.approx(found["fair_value_cost_bp"])
    assert found["fair_value_cost_bp"] > found["treasury_rate_cost_bp"]
    # With no fee, a backstop from zero is the whole guarantee.
    costs = api.fair_value("2019-dna1", table="backstop", fee_bp=0, limits_pct=[0, 1, 2], **FEW)[
        "fair_value_cost_bp"
    ]
    assert costs[0] == pytest.approx(found["fair_value_losses_bp"])
    assert costs[0] - costs[1] > costs[1] - costs[2] > 0


def test_standard_errors_match_the_spread_across_seeds(loaded):
    runs = [api.fair_value(paths=40, seed=seed).set_index("figure") for seed in range(16)]
    for name in ("fair_value_cost_bp", "implied_premium_bp"):
        spread, stated = (
            np.std([run.loc[name, "value"] for run in runs], ddof=1),
            np.mean([run.loc[name, "standard_error"] for run in runs]),
        )
        assert 0.55 < spread / stated < 1.7


def test_equation_5_recovers_the_shift_and_adjustments_behind_prices_and_a_card(loaded, tmp_path):
    true, card = tmp_path / "true.yaml", tmp_path / "card.csv"
    true.write_text(
        "kind: scenario\nname: t\nmodel: logit\nlogit: {shift: {first_quarter_pct: -0.9, every_quarter_pct: -0.12}}"
    )
    card.write_text(CARD.format(*[1] * 9))
    cells = api.fair_value(table="insurance", rate_card=card, scenario=true, **FEW)
    rates = (25 + 1.3 * cells["claims_bp"]) / cells["premiums_bp"]
    card.write_text(CARD.format(*rates))
    prices = api.fair_value("2019-dna1", table="classes", scenario=true, **FEW).set_index("tranche")[
        "fair_value"
    ]
    assert prices.index.tolist() == ["M-1", "M-2A", "M-2B"]
    frame = api.fair_value(
        table="shift", calibrate="2019-dna1", prices=prices.to_dict(), rate_card=card, scenario="logit", **FEW
    )
    found = figures(frame)
    assert found.iloc[:2].tolist() == pytest.approx([-0.9, -0.12], rel=0.02)
    assert found[["insurer_fixed_bp", "insurer_multiple"]].tolist() == pytest.approx([25, 1.3], rel=0.02)
    assert found["net_value_pct"] == pytest.approx(0, abs=1e-3)


def test_the_pricer_finds_a_calibrated_class_at_its_price(surveil, loaded, tmp_path):
    (tmp_path / "own.yaml").write_text(
        surveil("fair-value --calibrate 2019-dna1 --price b1=104 --paths 20 --as-file").out
    )
    priced = api.price("2019-dna1", scenario="own.yaml", measure="risk-neutral", **FEW).set_index("tranche")
    assert priced.loc["B-1", "price"] == pytest.approx(
        104, abs=0.01
    )  # A test that flips moves 20 paths by a step.


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("--calibrate 2019-dna1 --price 150", "no solution: with no risk premium"),
        ("--calibrate 2026-dna1 --price A-1=5", "no solution: the classes are worth"),
        ("--calibrate 2019-dna1 --rate-card thin.csv", "too little data: the insured loans fall in 3"),
        ("2019-dna1 --table insurance --rate-card thin.csv", "no loan with insurance"),
        ("--table insurance", "needs --rate-card"),
        ("--table shift --risk-premium 5", "needs --calibrate"),
        ("--scenario household", "not one of the logit model"),
        ("--fee nan", "--fee takes"),
        ("--paths 0", "--paths"),
        ("--as-file", "needs --calibrate"),
        ("--calibrate 2019-dna1 --as-file --table backstop", "prints no table"),
        ("2019-dna1 --table classes --fee 30", "--fee does nothing for --table classes"),
        ("--estimate", "go with a deal"),
        ("2019-dna1 thin.csv", "but not both"),
    ],
)
def test_refusals_name_their_cause(surveil, loaded, tmp_path, line, cause):
    (tmp_path / "thin.csv").write_text("ltv,coverage_pct,760+,700-759,<700\n95.01-97,35,0.6,0.9,1.4\n")
    done = surveil(f"fair-value --paths 4 {line}")
    assert (done.status, done.out) == (2, "")
    assert cause in " ".join(done.err.split())


def test_cells_of_one_risk_cannot_separate_the_adjustments():
    with pytest.raises(InputError, match="collinear"):
        adjustments(Insurance(np.random.default_rng(0).random((2, 5)), np.ones((2, 5))), np.ones(5))


def test_a_tape_is_a_pool_and_every_table_prints(surveil, loaded, tmp_path):
    rows = "".join(
        f"{n},250000,6.5,360,2024-03,{660 + 15 * n},{(75, 88, 93, 96)[n % 4]},38,purchase\n"
        for n in range(12)
    )
    (tmp_path / "tape.csv").write_text(
        "loan_id,balance,rate,original_term,first_payment,fico,ltv,dti,purpose\n" + rows
    )
    (tmp_path / "card.csv").write_text(CARD.format(*PREMIUMS))
    for table, words in (
        ("cost", "12 loans, from 2024-03"),
        ("backstop", "limit_pct"),
        ("insurance --rate-card card.csv", "prices 75.0% of the balance"),
        ("classes --calibrate 2026-dna1", "calibrated to STACR-2026-DNA1"),
    ):
        assert words in " ".join(surveil(f"fair-value tape.csv --paths 8 --table {table}").out.split())


def test_values_give_what_their_files_do(tmp_path):
    terms = {"balance": 250_000, "rate": 6.5, "original_term": 360, "first_payment": "2024-03", "dti": 38}
    loans = pd.DataFrame({"fico": [680, 720, 780], "ltv": [88, 93, 96], **terms})
    loans.to_csv(tmp_path / "tape.csv", index=False)
    (card := tmp_path / "card.csv").write_text(CARD.format(*PREMIUMS))
    (file := tmp_path / "own.yaml").write_text("kind: scenario\nname: own\nmodel: logit\nlag_months: 6")
    scenario = {"kind": "scenario", "name": "own", "model": "logit", "lag_months": 6}
    untouched = loans.copy()
    expected = api.fair_value(
        tmp_path / "tape.csv", table="insurance", rate_card=card, scenario=file, paths=4
    )
    found = api.fair_value(loans, table="insurance", rate_card=pd.read_csv(card), scenario=scenario, paths=4)
    pd.testing.assert_frame_equal(found, expected)
    assert loans.equals(untouched)
    with pytest.raises(InputError, match=r"^`?rate_card"):
        api.fair_value(table="insurance", rate_card=loans)


def test_a_card_is_read_however_its_bands_are_written(tmp_path):
    card = tmp_path / "card.csv"
    card.write_text(
        "Rate type;LTV;Coverage;FICO >= 760;759-740\nFixed;97%-95,01%;35;0,58;\n"
        "Non-fixed;95,01-97;35;0,7;0,9\nfixed;85 and below;12;0,19;0,2\n"
    )
    assert read_rate_card(card) == [
        (95.01, 97, 760, 1000, 35, 0.58),
        (0, 85, 760, 1000, 12, 0.19),
        (0, 85, 740, 759, 12, 0.2),
    ]
    card.write_text("ltv,coverage,fico_700_759,<700,Remarks\n<=85,12,0.2,0.3,checked\n")
    assert read_rate_card(card) == [(0, 85, 700, 759, 12, 0.2), (0, 85, 0, 699, 12, 0.3)]
    card.write_text("ltv,coverage,760+,700-779,7x0\n90-95,30,1,1,1\n95-97,30,1,1,1\nhigh,30,1,1,1\n")
    with pytest.raises(
        InputError, match=r"(?s)'7x0' is no band.*overlap.*:3: has the same cover as line 2.*:4: 'high'"
    ):
        read_rate_card(card)


def test_the_published_card_prices_all_of_cbos_loans(data):
    card = read_rate_card(data / "fee-grids" / "mgic_monthly_2018.csv")
    assert (len(card), card[0], card[-1]) == (
        80,
        (95.01, 97, 760, 1000, 35, 0.58),
        (0, 85, 620, 639, 6, 0.42),
    )
    pool = pool_of(cbo_borrowers(), CBO_MONTH, Scenario(name="x", model="logit"), "published", {})
    assert sum(cell.balance for cell in cells_of(pool, card)) == pytest.approx(
        pool.borrowers.loans.balance.sum()
    )
