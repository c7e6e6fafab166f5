import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

from surveil import api
from surveil.analysis.studies.hedging.series import monthly_levels
from surveil.economy.series import Monthly


@pytest.fixture
def market():
    """Ages 0 to 120 of an index and of house prices, with every term worked out by pandas."""
    random = np.random.default_rng(3)
    frame = pd.DataFrame({"month": pd.date_range("2005-12", periods=121, freq="MS"), "age": range(121)})
    frame["hpi"] = 200 + 30 * np.sin(frame["age"] / 9) + random.normal(0, 1.5, 121)
    frame["loss_index_pct"] = random.uniform(0, 0.1, 121)
    index, house, age = frame["loss_index_pct"] / 100, frame["hpi"].pct_change(), frame["age"]
    young, fallen = age.where(age <= 25, 0), frame["hpi"].shift(3) < 0.99 * frame["hpi"][0]
    terms = {"intercept": 1.0, "index": index, "house": house, "age": age, "young_age": young}
    terms |= {
        "house_x_fallen": house * fallen,
        "house_x_age": house * age,
        "house_x_young_age": house * young,
    }
    terms |= {"index_x_age": index * age, "index_x_young_age": index * young}
    terms |= {f"{name}_lag{lag}": terms[name].shift(lag) for name in ("index", "house") for lag in (1, 2, 3)}
    return frame, pd.DataFrame(terms)


def save(folder, frame, name="losses.csv"):
    frame.to_csv(folder / name, index=False)
    return folder / name


TRUE = {
    "index": {"index": 1.3},
    "both-age": {"house": -0.004, "index": 0.8, "young_age": 2e-5, "age": -1e-6},
    "house-dynamic": {
        "house": -0.004,
        "house_x_fallen": -0.01,
        "house_x_age": 3e-5,
        "house_x_young_age": -2e-4,
    },
    "index-dynamic": {"index": 0.9, "index_x_age": 0.002, "index_x_young_age": -0.01},
    "index-lags": {"index": 0.2, "index_lag1": 0.5, "index_lag2": 0.3, "index_lag3": -0.1},
    "house-lags": {"house": -0.001, "house_lag1": -0.002, "house_lag2": -0.003, "house_lag3": -0.004},
}


@pytest.mark.parametrize("name", TRUE)
def test_known_coefficients_are_recovered_and_the_fit_matches_statsmodels(market, tmp_path, name):
    frame, terms = market
    true = pd.Series({"intercept": 1e-3} | TRUE[name])
    loss = terms[true.index] @ true + np.random.default_rng(1).normal(0, 1e-5, len(frame))
    path = save(tmp_path, frame.assign(loss_pct=100 * loss))
    found = api.hedge(path, using=name, table="coefficients").set_index("term")
    oracle = sm.OLS(loss, terms[true.index], missing="drop").fit()
    assert ((found["coefficient"] - true).abs() < 4 * oracle.bse).all()
    assert found["t_statistic"].to_dict() == pytest.approx(oracle.tvalues.to_dict())
    row = api.hedge(path, using=name).iloc[0]
    assert (row["months"], row["adjusted_r_squared"]) == pytest.approx((oracle.nobs, oracle.rsquared_adj))


def test_a_perfect_hedge_pays_all_but_the_constant(market, tmp_path):
    frame, terms = market
    ratio = -0.004 - 0.01 * (terms["house_x_fallen"] != 0)
    path = save(tmp_path, frame.assign(losses=2e6 * (0.001 + ratio * terms["house"])))
    flows = api.hedge(path, using="house-fall", table="cash-flows", balance=2e6)
    assert flows["house_ratio"].tolist() == pytest.approx(ratio[1:].tolist())
    assert flows["hedged_loss"].tolist() == pytest.approx([2000] * 120, abs=0.011)
    row = api.hedge(path, using="house-fall", balance=2e6).iloc[0]
    assert (row["house_notional"], row["effective"]) == (pytest.approx(2e6 * ratio.iloc[-1]), True)


def test_the_test_is_on_adjusted_r_squared(tmp_path):
    """A correlation of 0.9 on five points gives an R-squared of 0.81, and 1 - 0.19 x 4/3 adjusted."""
    months = [f"2010-0{month}" for month in range(1, 6)]
    frame = pd.DataFrame({"month": months, "loss_pct": [1, 2, 3, 5, 4], "loss_index_pct": [1, 2, 3, 4, 5]})
    row = api.hedge(save(tmp_path, frame), using="index").iloc[0]
    assert row[["index_ratio", "r_squared", "adjusted_r_squared"]].tolist() == pytest.approx(
        [0.9, 0.81, 0.56 / 0.75]
    )
    assert not row["effective"]


def test_passing_through_age_alone_is_pointed_out(market, tmp_path):
    frame, _ = market
    found = api.hedge(save(tmp_path, frame.assign(loss_pct=frame["age"] / 100)), using="index-age")
    assert found["effective"][0]
    assert found["variance_removed_pct"][0] == pytest.approx(0, abs=1e-6)
    assert any("only through the age terms" in note for note in found.attrs["notes"])


def test_an_index_is_matched_by_state_and_by_month(market, tmp_path):
    frame, _ = market
    own = frame[["month"]].assign(state="fl", loss_pct=2 * frame["loss_index_pct"].shift(2))[10:]
    index = pd.concat(
        frame[["month"]].assign(state=state, loss_pct=scale * frame["loss_index_pct"])
        for state, scale in (("CA", 5), ("FL", 1))
    )
    found = api.hedge(save(tmp_path, own[::-1]), index=save(tmp_path, index, "index.csv"), using="index-lags")
    assert (found["months"][0], found["index_ratio"][0]) == (111, pytest.approx(2))


def test_house_prices_come_from_the_shipped_index_or_a_loaded_series(tmp_path):
    prices = api.series("HPIPONM226S").set_index("date")["value"]["2004":"2012"]
    losses = (0.1 - 2 * prices.pct_change())["2005":].rename("loss_pct").reset_index()
    path = save(tmp_path, losses)
    assert api.hedge(path, using="house")[["months", "house_ratio"]].iloc[0].tolist() == pytest.approx(
        [96, -0.02]
    )
    inverse = pd.DataFrame({"observation_date": prices.index, "XXSTHPI": 1e4 / prices.to_numpy()})
    api.load([save(tmp_path, inverse, "XXSTHPI.csv")])
    assert api.hedge(path, using="house", house_prices="xxsthpi")["house_ratio"][0] == pytest.approx(
        0.02, rel=0.02
    )


def test_a_quarter_s_growth_is_spread_over_its_own_months():
    """The paper's example: 2% in the first quarter of 2007 is 0.66% in January, February and March."""
    january = 37 * 12
    quarterly = Monthly(np.array([january - 3, january]), np.array([100.0, 102.0]))
    levels = monthly_levels(quarterly, january + np.arange(-1, 4))
    assert (100 * (levels[1:4] / levels[:3] - 1)).round(2).tolist() == [0.66] * 3
    assert np.isnan(levels[4])


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_a_simulated_path_loads_and_gives_its_own_correlation(surveil, ending):
    assert surveil(f"hedge-model --table path --out path.{ending}").status == 0
    assert surveil(f"hedge path.{ending} --using index --out fit.csv").status == 0
    path = api.hedge_model(table="path")
    assert pd.read_csv("fit.csv")["r_squared"][0] == pytest.approx(
        path["loss_pct"].corr(path["loss_index_pct"]) ** 2
    )
    assert "house-dynamic" in surveil(f"hedge path.{ending}").out


def test_a_simulated_path_can_be_hedged_as_it_is(tmp_path):
    path = api.hedge_model(table="path", months=60)
    untouched = path.copy()
    pd.testing.assert_frame_equal(api.hedge(path), api.hedge(save(tmp_path, path)))
    assert path.equals(untouched)


def test_a_bad_frame_is_named_by_its_parameter(market):
    frame, _ = market
    with pytest.raises(api.InputError, match=r"^`?losses`?: has no losses"):
        api.hedge(frame)
    with pytest.raises(api.InputError, match=r"^`?index`?: has no index"):
        api.hedge(frame.assign(loss_pct=1.0), index=frame[["month", "hpi"]])


@pytest.mark.parametrize(
    ("text", "flags", "message"),
    [
        ("month,loss_pct 2010-01,1 2010-02,2", "", "too little data: 2 observations"),
        ("month,loss_pct 2010-01,0 2010-02,0 2010-03,0", "", "never changes"),
        ("month,loss_pct 2010-01,1 2010-03,2", "", "t.csv:3: 2010-03 follows 2010-01"),
        ("month,loss_pct 2010-01,1 2010-01,2", "", "t.csv:3: 2010-01 is repeated"),
        ("month,loss_pct 1950-01,1 1950-02,2", "", "covers none of the months"),
        ("month,loss_pct,age 2010-01,1,4 2010-02,2,4", "", "age must rise by 1"),
        ("month,loss 2010-01,1 2010-02,2", "", "has losses in dollars"),
        ("month,loss 2010-01,900 2010-02,2", "--balance 100", "exceeds the original balance"),
        ("month,loss,original_balance 2010-01,1,100 2010-02,2,90", "", "original_balance changes"),
        ("month,hpi 2010-01,100", "", "has no losses"),
        ("month,state,loss_pct 2010-01,CA,1 2010-01,FL,2", "", "('CA', 'FL'); give --state"),
        ("month,state,loss_pct 2010-01,CA,1", "--state TX", "has no state TX"),
        ("month,loss_pct 2010-01,1", "--state TX", "leave out --state"),
        ("month,loss_pct 2010-01,1", "--using house-lags --lags 0", "needs --lags of 1 or more"),
        ("month,loss_pct 2010-01,1", "--using index", "needs a loss index"),
        ("month,loss_pct 2010-01,1", "--house-prices CASTHPI", "surveil fetch CASTHPI"),
        ("month,loss_pct 2015-01,1 2015-02,2", "--using house-fall", "never more than 1% below"),
        ("month,loss_pct 2015-01,1 2015-02,2", "--using house-age", "one side of age 25"),
        (
            "month,loss_pct,loss_index_pct,hpi 2010-01,,,100 2010-02,1,10,110 2010-03,3,0,110 "
            "2010-04,2,20,132 2010-05,7,50,198",
            "--using both",
            "index is collinear with intercept, house",
        ),
    ],
)
def test_the_cause_of_a_refusal_is_named(surveil, tmp_path, text, flags, message):
    (tmp_path / "t.csv").write_text(text.replace(" ", "\n") + "\n")
    done = surveil(f"hedge t.csv {flags}")
    assert done.status == 2
    assert message in " ".join(done.err.split())


def test_recoveries_are_netted(tmp_path):
    path = tmp_path / "t.csv"
    path.write_text("month,losses,recoveries\n2010-01,100,\n2010-02,50,80\n2010-03,20,0\n")
    assert api.hedge(path, balance=1000, using="house", table="cash-flows")["loss"].tolist() == [100, -30, 20]
