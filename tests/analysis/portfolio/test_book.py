from datetime import date

import numpy as np
import pytest

from surveil.analysis.portfolio.groups import seniority_of
from surveil.analysis.portfolio.one_economy import on_calendar
from surveil.analysis.portfolio.worth import carried_to
from surveil.economy.path import house_price_index
from surveil.readers.documents.read import read_document
from surveil.start import at_closing
from surveil.terms.scenario.scenario import Scenario
from tests.shipped import DNA1, deal_file


@pytest.fixture(scope="module")
def start():
    return at_closing(read_document(deal_file(DNA1)))


def test_classes_are_ranked_as_the_market_names_them():
    names = ["A-1", "M-1B", "1M-2", "2M-2A", "2B", "B-1A", "Mezz"]
    assert [seniority_of(name) for name in names] == ["A-1", "M-1", "M-2", "M-2", "B", "B-1", "Mezz"]


@pytest.mark.parametrize(
    ("late", "prices"),
    [(-2, [1, 1, 0.95, 0.9, 0.85, 0.8]), (0, [0.95, 0.9, 0.85, 0.8]), (2, [0.85 / 0.9, 0.8 / 0.9])],
)
def test_a_deal_that_starts_in_another_month_meets_the_same_house_prices(start, late, prices):
    scenario = Scenario(name="fall", economy={"house_prices_pct": [-5, -10, -15, -20], "growth_after_pct": 0})
    economy = on_calendar(scenario, start, start.month - late).economy
    assert house_price_index(economy, len(prices) + 1) == pytest.approx([*prices, prices[-1]])


def test_the_index_goes_by_the_month_of_the_payment(start):
    # The deal collects January and February for March's payment, which is the first of a book that starts in February.
    scenario = Scenario(name="rising", index_pct=[1, 2, 3])
    assert on_calendar(scenario, start, start.month + 1).index_pct == (1, 2, 3)
    assert on_calendar(scenario, start, start.month - 1).index_pct[:2] == (3, 3)


def test_a_premium_runs_off_as_the_coupon_accrues(start):
    # M-2 pays 130 bp. Discounted at that it stays at par, and at 30 bp it gives up 1% a year.
    day = date(2026, 3, 7)
    assert (day - start.day).days == 18
    carried = [carried_to(start, "M-2", 100, spread, day) for spread in (130, 30)]
    assert np.allclose(carried, [100, 100 - 18 / 360])
