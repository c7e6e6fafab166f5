"""The CIRT policies against Fannie Mae's announcements, and as a reinsurer would use them."""

import shutil

import pandas as pd
import pytest

from surveil import api
from surveil.terms.deal.provenance import terms_of
from tests.db.test_library_sources import documented, rows
from tests.shipped import deal_file


@pytest.fixture(scope="module")
def policies(library):
    return [deal for deal in library.values() if deal.program == "CIRT"]


def test_every_announced_figure(library, data):
    announced = rows(data / "deals/cirt_layers.csv")
    assert [row["deal"] for row in announced if f"CIRT-{row['deal']}" not in library] == ["2022-3"]
    for row in (row for row in announced if row["limit_bp"]):
        deal = library[f"CIRT-{row['deal']}"]
        _, layer, retention = deal.tranches
        assert str(deal.closing_date) == row["effective_date"]
        assert 1e4 * layer.attach == pytest.approx(float(row["retention_bp"]), abs=1e-4)
        assert 1e4 * (layer.detach - layer.attach) == pytest.approx(float(row["limit_bp"]), abs=1e-4)
        assert layer.balance == pytest.approx(1e6 * float(row["limit_musd"]), abs=0.5)
        # Dollars are printed to the million at worst, and the pool to $100 million or to the billion.
        assert retention.balance / 1e6 == pytest.approx(float(row["retention_musd"]), abs=0.5)
        printed = float(row["pool_upb_musd"])
        assert deal.cutoff_balance / 1e6 == pytest.approx(printed, abs=50 if printed % 1000 else 500)
        low, high = map(float, row["ltv"].split("-"))
        assert all(low < bucket.ltv_pct <= high for bucket in deal.pool.credit_mix)
        for term, value, column in [
            ("maturity_payment", deal.maturity_payment / 12, "term_years"),
            ("calls.from_payment", deal.calls.from_payment, "cancellable_from_month"),
            ("pool.loan_count", deal.pool.loan_count, "loans"),
        ]:
            assert documented(deal, term) == bool(row[column]), (deal.name, term)
            assert not row[column] or value == float(row[column]), (deal.name, term)


def test_a_premium_is_assumed_and_follows_its_stated_rule(library, policies):
    for deal in policies:
        (term,) = (x for x in terms_of(deal.document()) if x.name == "classes.LAYER.margin_pct")
        assert not term.documented
        sold = [x for x in library["STACR-" + term.source.split()[-1]].tranches if not x.retained]
        layer = deal.tranches[1]
        # One margin for each tenth of a basis point of the layer. Beyond the sold classes, the nearest one's.
        points = [(step + 0.5) / 1e5 for step in range(round(1e5 * layer.attach), round(1e5 * layer.detach))]
        margins = [next((x for x in sold if x.attach < point), sold[-1]).margin_pct for point in points]
        assert term.value == pytest.approx(sum(margins) / len(margins), abs=0.0251), deal.name


def test_a_worked_claim():
    """CIRT 2016-8 keeps the first $20 million of loss, and covers the next $100 million for 6.25% a year."""
    losses = [15e6, 11e6, 90e6, 10e6]
    months = pd.DataFrame(
        {
            "month": ["2016-09", "2016-10", "2016-11", "2016-12"],
            "pool_balance": [3.96e9, 3.92e9, 3.70e9, 3.66e9],
            "credit_event_balance": [2 * loss for loss in losses],
            "losses": losses,
            "distressed_balance": 0,
        }
    )
    api.load([deal_file("CIRT-2016-8"), months], deal="cirt 2016 8")
    api.tie_out("cirt-2016-8")
    layer = api.ledger(tranche="layer")
    assert layer["writedown"].tolist() == [0, 6e6, 90e6, 4e6]
    # A twelfth of 6.25% on the limit left: $100, $100, $94 and $4 million.
    assert layer["interest"].tolist() == [520_833.33, 520_833.33, 489_583.33, 20_833.33]
    assert layer["principal"].sum() == 0


@pytest.mark.parametrize(("name", "month"), [("CIRT-2016-7", 36), ("CIRT-2020-1", 12), ("CIRT-2022-10", 12)])
def test_at_ten_cpr_the_limit_holds_until_about_its_first_step_down(name, month):
    api.load(deal_file(name))
    api.replay(name, cpr=10, cdr=0, stop_after=month + 6)
    layer = api.ledger(tranche="LAYER")
    assert month < layer.loc[layer["principal"] > 0, "payment"].min() <= month + 2


def test_value_and_cost_say_that_it_is_reinsurance_at_an_assumed_premium():
    api.load(deal_file("CIRT-2022-1"))
    api.replay("2022-1", cpr=10, cdr=0)
    value = api.value()
    assert value["dm_bp"].item() == pytest.approx(310, abs=0.5)
    assert value.attrs["notes"][0].startswith("ASSUMED MARGIN: CIRT-2022-1 LAYER")
    assert any("is reinsurance" in note for note in value.attrs["notes"])
    cost = api.cost("2022-1").iloc[0]
    assert cost["investor_cost_bp"] == pytest.approx(0.0295 * 310)
    assert (cost["premium_cost_bp"], cost["assumed_spreads_pct"]) == (0, 100)


def test_assumed_premiums_stay_out_of_the_means_of_all_deals():
    api.load([deal_file(name) for name in ("CIRT-2022-1", "STACR-2022-DNA1")])
    years = api.cost(all_deals=True, table="years")
    assert years["deals"].tolist() == [1, 1]
    assert any("left out: 1 of 2" in note for note in years.attrs["notes"])
    assert api.cost(["2022-1", "2022-dna1"], table="years")["deals"].tolist() == [2, 2]


@pytest.mark.slow
@pytest.mark.parametrize("model", ["transition", "logit", "household"])
def test_every_model_runs_every_policy(model, policies, library_db, db):
    shutil.copy(library_db, db)
    result = api.replay(
        [deal.name for deal in policies], scenario="severely-adverse", model=model, stop_after=60
    )
    assert (result.loc[result["tranche"] == "B-H", "writedown"] > 0).sum() == len(policies)
