"""Default cost against series: alignment, and recovery of known coefficients."""

import numpy as np
import pandas as pd
import pytest

from surveil import api
from surveil.analysis.studies.transfer_cost.known_values import known_on
from surveil.core.errors import InputError
from surveil.economy.series import Observations
from surveil.store.connection import writing
from surveil.store.deals import save_deal
from tests.builders import layer, small_deal

QUARTERS = ["2019-01-01", "2019-04-01", "2019-07-01"]
QUARTER_ENDS = ["2019-03-31", "2019-06-30", "2019-09-30"]
DAYS = ["2019-01-28", "2019-01-29", "2019-01-30"]


@pytest.mark.parametrize(
    ("dates", "lag", "expected"),
    [
        (DAYS, None, {"2019-01-28": np.nan, "2019-01-30": 2, "2019-02-09": 3, "2019-02-10": np.nan}),
        (DAYS, 0, {"2019-01-30": 3}),
        (QUARTERS, None, {"2019-05-29": np.nan, "2019-05-30": 1, "2019-08-28": 1, "2019-08-29": 2}),
        (QUARTER_ENDS, None, {"2019-05-29": np.nan, "2019-05-30": 1, "2020-05-01": 3, "2020-07-01": np.nan}),
        (QUARTERS, 0, {"2019-06-29": 1, "2019-06-30": 2}),
    ],
)
def test_a_value_is_known_only_once_published_and_until_stale(dates, lag, expected):
    series = Observations(np.array(dates, "datetime64[D]"), np.array([1.0, 2, 3]))
    found = known_on(series, np.array(list(expected), "datetime64[D]"), lag)
    np.testing.assert_array_equal(found.values, list(expected.values()))


@pytest.fixture
def simulated(db, tmp_path):
    """60 deals whose cost is 5 + 3 SPREAD + 0.02 LATE + noise, with each series as known on the 15th."""
    random = np.random.default_rng(1)
    months = pd.date_range("2015-01-01", periods=63, freq="MS")
    table = pd.DataFrame(
        {"date": months, "SPREAD": random.uniform(2, 6, 63), "LATE": random.uniform(50, 300, 63)}
    ).round({"SPREAD": 4, "LATE": 4})
    table.assign(TWICE=2 * table["SPREAD"], FLAT=4).to_csv(tmp_path / "own.csv", index=False)
    api.load(tmp_path / "own.csv")
    # January's figure is published about 1 April, so mid-April's deal is the first to see it.
    known = table[:60].assign(
        cost=lambda x: 5 + 3 * x["SPREAD"] + 0.02 * x["LATE"] + random.normal(0, 0.3, 60)
    )
    known["cost"] = known["cost"].round(2)
    with writing(db) as connection:
        for month, cost in zip(months[3:], known["cost"], strict=True):
            deal = small_deal(
                name=f"D-{month:%Y-%m}",
                illustrative=False,
                closing_date=f"{month:%Y-%m}-15",
                first_payment_date=f"{month:%Y-%m}-25",
                classes=[layer("A-H", 0, 990_000), layer("M-1", 7_000, 3_000, cost)],
            )
            save_deal(connection, deal)
    return known


def test_the_regression_recovers_known_coefficients(simulated):
    fit = api.cost(all_deals=True, table="regression", series=["spread", "late"])
    assert list(fit["term"]) == ["intercept", "SPREAD", "LATE"]
    assert (abs(fit["coefficient"] - [5, 3, 0.02]) < 3 * fit["standard_error"]).all()
    assert (fit["standard_error"] < [0.25, 0.05, 0.001]).all()
    design = np.column_stack([np.ones(60), simulated["SPREAD"], simulated["LATE"]])
    assert list(fit["coefficient"]) == pytest.approx(np.linalg.lstsq(design, simulated["cost"])[0])

    alone = api.cost(all_deals=True, table="correlations", series="SPREAD").iloc[0]
    assert alone["correlation"] == pytest.approx(np.corrcoef(simulated["SPREAD"], simulated["cost"])[0, 1])
    early = api.cost(all_deals=True, table="correlations", series="SPREAD", lag_days=0).iloc[0]
    assert abs(early["correlation"]) < 0.4 < 0.8 < alone["correlation"]


def test_a_fit_that_cannot_be_made_names_its_cause(simulated):
    for given, cause in (
        ({"series": ["SPREAD", "TWICE"]}, "TWICE is collinear with intercept, SPREAD"),
        ({"series": "FLAT"}, "FLAT never changes"),
        ({"series": "LATE", "closed": "2015-04:2015-05"}, "needs 3 deals"),
        ({"series": "LATE", "lag_days": {"late": 3000}}, "LATE covers 0"),
    ):
        with pytest.raises(InputError, match=cause):
            api.cost(all_deals=True, table="regression", **given)
