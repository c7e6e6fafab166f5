"""The reading that gives the paper's junior spreads."""

import numpy as np
import pytest

from surveil import api
from surveil.core.errors import InputError
from surveil.models.household.searched import as_searched
from tests.models.household.pools import borrowers, past
from tests.shipped import deal_file

POOL = borrowers(balance=[1e8, 3e8], rate=[0.04, 0.06], age=[10, 20], ltv=0.95, cover=[0.3, np.nan])
HQA = "STACR-2019-HQA1"


def test_at_closing_houses_have_gained_nothing_and_the_market_rate_is_the_pools():
    pool, path = as_searched(POOL, past(60, house_growth=0.01, mortgage_rate=0.03), 0)
    assert path.house_prices.tolist() == [1] * 61
    assert path.mortgage_rate[-1] == pytest.approx(0.055)
    assert pool.mi_cover.tolist() == [0, 0]


def test_what_has_happened_since_closing_still_counts():
    real = past(60, house_growth=0.01)._replace(mortgage_rate=0.03 + 0.001 * np.arange(61))
    _, path = as_searched(POOL, real, 6)
    assert np.log(path.house_prices[-1] / path.house_prices[[0, 40, 54, 57]]) == pytest.approx(
        [0.06] * 3 + [0.03]
    )
    assert path.mortgage_rate[-1] == pytest.approx(0.055 + 0.006)


@pytest.mark.slow
def test_an_insured_pool_loses_more_in_a_replay_and_a_price_and_both_say_why(db):
    api.load(deal_file(HQA))
    stress = {"name": "fall", "model": "household", "economy": {"house_prices_pct": {"ramp": {24: -20}}}}
    losses, spreads = [], []
    for reading, shipped in ("literal", "household"), ("searched", "household-searched"):
        replayed = api.replay(HQA, scenario=stress | {"household": {"reading": reading}})
        losses.append(api.payments()["cumulative_net_loss"].iloc[-1])
        priced = api.price(HQA, scenario=shipped, paths=20, loans=300, measure="risk-neutral")
        spreads.append(priced["fair_spread_bp"].iloc[-1])
        for frame in replayed, priced:
            assert sum("found by search" in note and "A.2" in note for note in frame.attrs["notes"]) == (
                reading == "searched"
            )
    assert losses[1] > 1.5 * losses[0]
    assert spreads[1] > 1.5 * spreads[0]


def test_the_market_calibration_is_refused_since_it_was_fitted_to_the_literal_reading(db):
    api.load(deal_file(HQA))
    with pytest.raises(InputError, match="searched reading"):
        api.price(HQA, scenario="household-searched", calibration="market")
