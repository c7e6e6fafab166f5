"""Default cost and retained share at closing."""

import json

import pytest

from surveil import api
from surveil.analysis.studies.transfer_cost.layers import layer_costs, transfer_cost, unpriced_spread
from surveil.core.errors import InputError
from tests.builders import layer, small_deal


@pytest.mark.parametrize(("senior", "cost", "share"), [(0, 16.35924, 40.76838), (10, 25.93424, 62.63687)])
def test_the_library_deal_gives_table_2_but_for_its_rounding_of_b3h(loaded, senior, cost, share):
    row = api.cost("2019-dna1", senior_spread_bp=senior).iloc[0]
    assert row["default_cost_bp"] == pytest.approx(cost, abs=0.001)
    assert round(row["retained_share_pct"], 2) == round(share, 2)
    assert row["premium_cost_bp"] == pytest.approx(300 * 714 / 24_607.756165)
    assert row["sizes"] == "documented"


def test_a_worked_case():
    # 200 + 300 + 360 a year on the priced layers; B-2H is 1,000 at 25% and 3,000 at B-1H's 6%.
    layers = layer_costs(small_deal(), 0.001, {})
    assert [x.cost for x in layers] == pytest.approx([960, 200, 300, 360, 430])
    assert [x.source for x in layers] == ["senior spread", "margin", "margin", "deemed margin", "rule"]
    total = transfer_cost(layers)
    assert (total.default_cost, total.investor_cost) == pytest.approx((2250e-6, 475e-6))
    assert (total.retained_share, total.average_margin) == pytest.approx((1775 / 2250, 475 / 28_500))


def test_a_named_spread_beats_the_general_one_and_neither_touches_a_sold_class():
    spreads = [x.spread for x in layer_costs(small_deal(), 0, {"*": 0.1, "B-2H": 0.0, "M-1": 0.5})]
    assert spreads == [0, 0.01, 0.03, 0.1, 0]


def test_the_rule_never_goes_below_the_layer_above():
    assert (unpriced_spread(0, 0.001, 0.3), unpriced_spread(0.002, 0.01, 0.05)) == (0.3, 0.05)


def test_a_deal_that_costs_nothing_has_no_shares():
    deal = small_deal(classes=[layer("A-H", 0, 900), layer("B-H", 0, 100, 0)])
    assert transfer_cost(layer_costs(deal, 0, {})) == (0,) * 6


def test_classes_add_up_and_say_what_is_assumed(loaded):
    given = {"senior_spread_bp": 5, "retained_spreads_bp": {"b2h": 900}}
    classes = api.cost("2026-dna1", table="classes", **given).set_index("tranche")
    deal = api.cost("2026-dna1", **given)
    assert classes["default_cost_bp"].sum() == pytest.approx(deal["default_cost_bp"].item())
    assumed = classes[classes["spread"] == "assumed"]
    assert list(assumed.index) == ["A-H", "B-2H", "B-3H"]
    share = assumed["annual_cost"].sum() / classes["annual_cost"].sum()
    assert deal["assumed_spreads_pct"].item() == pytest.approx(100 * share)
    assert "B-2H 900 bp (given), B-3H 1,540 bp (rule)" in " ".join(deal.attrs["notes"])


@pytest.mark.parametrize(
    ("closed", "count"), [("2019", 1), (":2019-01", 2), ("2019-02:", 2), ("2014:2026-02", 3), (2026, 2)]
)
def test_deals_are_chosen_by_closing_date(loaded, closed, count):
    assert len(api.cost(all_deals=True, closed=closed)) == count


def test_years_are_plain_means(loaded):
    costs = api.cost(all_deals=True)["default_cost_bp"]
    years = api.cost(all_deals=True, table="years")
    assert list(years["year"]) == ["2014", "2019", "2026", "all"]
    assert list(years["default_cost_bp"]) == pytest.approx([*costs[:2], costs[2:].mean(), costs.mean()])


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--senior-spread nan", "--senior-spread takes a number from 0 to 10,000"),
        ("--retained-spread -5", "--retained-spread takes a number from 0 to 10,000"),
        ("--retained-spread M-1=100", "wholly retained classes (B-3H), not M-1"),
        ("--closed 2019-13", "--closed takes"),
        ("--closed 2020:", "none of these deals closed"),
        ("--run 1", "--run does nothing for --table deals"),
        ("--lag-days 5", "--lag-days needs --series"),
        ("--series UNRAT", "Did you mean UNRATE"),
        ("--table regression", "needs --series"),
        ("--table returns", "needs --corporate-spread"),
        ("--table coupon", "surveil replay STACR-2019-DNA1"),
    ],
)
def test_bad_input_says_what_to_change(loaded, surveil, flags, message):
    result = surveil(f"cost 2019-dna1 {flags}")
    assert (result.status, result.out) == (2, "")
    assert message in " ".join(result.err.split())


def test_all_faults_come_at_once(loaded):
    with pytest.raises(InputError) as raised:
        api.cost("2019-dna1", senior_spread_bp="ten", issue_premium_pct=500)
    assert len(raised.value.problems) == 2


def test_the_command_prints_the_cost(loaded, surveil):
    assert "16.360" in surveil("cost 2019-dna1").out
    [row] = json.loads(surveil("cost 2019-dna1 --issue-premium 0 --format json").out)
    assert (round(row["retained_share_pct"], 2), row["premium_cost_bp"]) == (40.77, 0)
