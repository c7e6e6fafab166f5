"""The refit recovers the parameters that loan histories were simulated with, and moves nothing else."""

import numpy as np
import pandas as pd
import pytest

from surveil import api
from surveil.core.errors import InputError
from surveil.models.transition.parameters import NAMES, shipped_values
from surveil.models.transition.refit import moves
from surveil.models.transition.refit.priors import PRIORS
from tests.models.transition.simulated_loans import simulated_files
from tests.readers.loans.rows import origination, performance, snapshot, write
from tests.shipped import DNA1, deal_file

STRESSED = [name for name, prior in PRIORS.items() if prior.needs]
ROUND = dict(  # noqa: C408
    late_decade=0.25, underwater_share=0.6, refinancing_before_2009=1.5,
    late_pct=0.33, late_score=1.4, late_dti=0.25, late_cash_out=0.35, late_ltv=0.17, late_unemployment=0.03,
    late_unemployment_rise=0.06, late_ramp_months=15, relapse_pct=3.4, roll_30_pct=17, cure_30_pct=38,
    roll_60_pct=35, cure_60_pct=24, roll_90_pct=50, cure_90_pct=20, cure_180_pct=5, liquidation_pct=1.3,
    roll_ltv=0.07, liquidation_ltv=0.1, liquidation_fall=2, cure_fall=-1.5, sale_pct=1.5, modified_pct=30,
    modified_in_crash_pct=70, least_rate_cut_pct=0.5, modified_exit_pct=1, sale_discount_pct=36,
    house_deviation_pct=35, price_pass_through=0.84, costs_pct=7.6, unpaid_months=18, insurance_paid=0.93,
    regional_deviation_pct=5, regional_fall=0.8, curtailment_pct=0.06, turnover_pct=0.7,
    turnover_ramp_months=12, lock_in=0.2, refinance_pct=5, refinance_midpoint_pct=0.9, refinance_width_pct=0.3,
    refinance_ramp_months=5, burnout_pct=2, prepay_score=0.4, prepay_ltv=-0.15, prepay_fall=-1,
    prepay_growth=0.3, reperforming_prepay=0.5, forborne_2020_pct=5, liquidation_before_2009=1.5,
)  # fmt: skip


@pytest.fixture(scope="module", autouse=True)
def _round_priors():
    """Stand in for the shipped parameters, so that a new fit of those does not redraw these tests' luck."""
    with pytest.MonkeyPatch.context() as patch:
        for name, value in ROUND.items():
            patch.setitem(shipped_values(), name, value)
        yield


def moved(name, deviations):
    prior, shipped = PRIORS[name], shipped_values()[name]
    change = deviations * prior.deviation
    return shipped * np.exp(change) if prior.in_logs else shipped + change


def truth():
    """Each parameter is one prior deviation from the shipped one, so that its error should be one standard error."""
    down = (
        "cure_30_pct",
        "cure_60_pct",
        "roll_90_pct",
        "insurance_paid",
        "reperforming_prepay",
        "turnover_pct",
    )
    down += (
        "late_score",
        "late_unemployment",
        "late_ramp_months",
        "cure_fall",
        "prepay_ltv",
        "refinance_pct",
    )
    return shipped_values() | {name: moved(name, -1 if name in down else 1) for name in PRIORS}


def scores(fitted, true):
    rows = fitted.set_index("parameter").dropna()
    return (rows["refitted"] - pd.Series(true)[rows.index]) / rows["standard_error"]


@pytest.fixture(scope="module")
def crisis_files(tmp_path_factory):
    return simulated_files(tmp_path_factory.mktemp("crisis"), truth(), 6000, (2003, 2008), 2014)


@pytest.fixture(scope="module")
def calm_files(tmp_path_factory):
    """Loans just as shipped, of which a fifth stop paying in April 2020 for up to 19 months."""
    return simulated_files(tmp_path_factory.mktemp("calm"), shipped_values(), 1200, (2016, 2019), 2023, 0.2)


@pytest.mark.slow
@pytest.mark.parametrize("kept", [None, 3000], ids=["all events", "sampled"])
def test_every_parameter_is_recovered_within_its_error(crisis_files, db, monkeypatch, kept):
    if kept:
        monkeypatch.setattr(moves, "MOST_QUIET", 5 * kept)
        monkeypatch.setattr(moves, "MOST_OTHERS", kept)
    fitted = api.fit_transition(crisis_files)
    found = scores(fitted, truth())
    assert set(found.index) == set(PRIORS)
    assert found.abs().max() < 3.5
    assert 0.6 < np.sqrt((found**2).mean()) < 1.4
    # The files can tell these parameters from the shipped ones.
    assert (scores(fitted, shipped_values()).abs() > 3).sum() > 12
    assert "does better" in fitted.attrs["notes"][1]
    check = pd.DataFrame(fitted.attrs["held_out"])
    assert check["refitted_pct"].to_numpy() == pytest.approx(check["actual_pct"], rel=0.15)


@pytest.mark.slow
def test_forbearance_is_not_taken_for_default_and_calm_loans_leave_the_crash_alone(calm_files, db):
    fitted = api.fit_transition(calm_files)
    assert scores(fitted, shipped_values()).abs().max() < 3.5
    rows = fitted.set_index("parameter")
    assert rows.index[rows["status"] == "no stress"].tolist() == [name for name in NAMES if name in STRESSED]
    assert rows.loc["liquidation_before_2009", "status"] == "no data"
    assert rows.loc[STRESSED, "refitted"].tolist() == rows.loc[STRESSED, "shipped"].tolist()
    notes = " ".join(fitted.attrs["notes"])
    assert "Forbearance" in notes
    assert "does better" not in notes


@pytest.fixture
def never_late(tmp_path):
    """300 loans that pay for eleven months, and do nothing else."""
    months = [performance(n, 201001 + month, 99_100) for n in range(300) for month in range(2, 12)]
    return [write(tmp_path, "o.txt", *map(origination, range(300))), write(tmp_path, "p.txt", *months)]


def test_loans_that_are_never_late_say_nothing_of_cures_or_losses(never_late, db):
    rows = api.fit_transition(never_late).set_index("parameter")
    assert rows.index.tolist() == list(NAMES)
    assert rows.loc["late_pct", "refitted"] < rows.loc["late_pct", "shipped"]
    assert rows.loc["late_pct", "events"] == 0
    untouched = rows.loc[["roll_30_pct", "cure_180_pct", "sale_discount_pct", "late_cash_out", "late_score"]]
    assert (untouched["status"] == "no data").all()
    assert untouched["refitted"].tolist() == untouched["shipped"].tolist()


@pytest.mark.slow
def test_the_file_serves_replay_price_and_backtest(never_late, surveil, tmp_path):
    api.load(deal_file(DNA1))
    out = tmp_path / "own.yaml"
    files = " ".join(map(str, never_late))
    assert surveil(f"fit-transition {files} --scenario 2007-again --as-file --out {out}").status == 0
    assert "unnamed_model" not in out.read_text()
    losses = []
    for scenario in "2007-again", out:
        api.replay(DNA1, scenario=scenario)
        priced = api.price(DNA1, scenario=scenario, paths=8, measure="physical", to="clean-up")
        tested = api.backtest(never_late[0], scenario=scenario)
        lost = api.payments(priced["run"].iloc[0] - 1)["cumulative_net_loss"].iloc[-1]
        losses.append((lost, priced["mean_yield_pct"].iloc[-1], tested["loss_pct"].iloc[0]))
    assert (np.array(losses[0]) != losses[1]).all()


def test_a_pool_file_is_read_with_no_origination_file(tmp_path, db):
    late = {202504: "01", 202505: "02", 202506: "01"}
    rows = [
        snapshot(n, at, 98_000, {37: late.get(at, "00") if n < 3 else "00"})
        for at in range(202502, 202509)
        for n in range(9)
    ]
    check = api.fit_transition(write(tmp_path, "pool.txt", *rows), table="held-out").set_index("move")[
        "events"
    ]
    moved = ["current to 30 days", "30 to 60 days", "60 days to cure", "30 days to cure"]
    assert check[moved].tolist() == [6, 3, 3, 3]


def test_files_that_cannot_be_fitted_are_refused_by_name(never_late, tmp_path, db):
    with pytest.raises(InputError, match="add the performance files"):
        api.fit_transition(never_late[0])
    with pytest.raises(InputError, match="add the origination files"):
        api.fit_transition(never_late[1])
    with pytest.raises(InputError, match="two months running"):
        api.fit_transition([never_late[0], write(tmp_path, "one.txt", performance(1, 201005, 99_100))])
    two = write(tmp_path, "two.txt", performance(1, 201003, 99_100), performance(1, 201004, 99_000))
    with pytest.raises(InputError, match="would move no parameter"):
        api.fit_transition([never_late[0], two])
    with pytest.raises(InputError, match="not one of the transition model"):
        api.fit_transition(never_late, scenario="crisis")


def test_fannie_maes_loans_of_2007(data, db):
    folder = data / "loans" / "fannie"
    fitted = api.fit_transition([folder / "Acquisition_2007Q3.txt", folder / "Performance_2007Q3.txt"])
    rows = fitted.dropna()
    assert len(rows) > 25
    assert (rows["standard_error"] > 0).all()
    # So few losses cannot outweigh the prior, but hundreds of late payments can.
    weights = rows.set_index("parameter")["from_files_pct"]
    assert weights["house_deviation_pct"] < 50 < weights["cure_30_pct"]
