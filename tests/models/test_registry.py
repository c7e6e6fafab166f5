"""What must hold for every registered model."""

from typing import get_args

import pytest

from surveil import api
from surveil.models.registry import every_model
from surveil.terms.scenario.models import MODEL_FIELDS, ModelName
from surveil.terms.scenario.pricing import Pricing
from surveil.terms.scenario.scenario import Scenario
from tests.shipped import DNA1, library_deal

MODELS = every_model()


def test_every_name_has_an_entry_and_names_only_fields_that_exist():
    assert set(get_args(ModelName)) == set(MODELS) == set(MODEL_FIELDS)
    for name, model in MODELS.items():
        assert set(MODEL_FIELDS[name].reads) <= set(Scenario.model_fields)
        assert set(model.settings) <= set(Pricing.model_fields)
        assert (model.world is None) == (model.default_scenario is None)


@pytest.mark.parametrize("name", MODELS)
def test_every_cent_leaves_the_pool_once(name, loaded):
    api.replay(DNA1, model=name, to="maturity")
    paid = api.payments()
    left = paid[["scheduled_principal", "prepaid_principal", "credit_event_balance"]].to_numpy()
    assert left.min() >= 0 and left.sum() > 0
    assert left.sum() + paid["pool_closing"].iloc[-1] == pytest.approx(
        library_deal().cutoff_balance, abs=0.005
    )
    assert paid["pool_closing"].min() >= 0


@pytest.mark.parametrize("name", [name for name, model in MODELS.items() if model.world])
def test_a_priced_path_replays_to_the_same_loss(name, loaded):
    few = {"loans": 100} if "loans" in MODELS[name].settings else {}
    run = api.price(DNA1, model=name, paths=20, measure="physical", **few)["run"][0]
    worst_pct = api.risk(run, table="distributions").query("figure == 'net_loss_pct'")["value"].max()
    api.replay(run=run, path="worst")
    replayed = api.payments()["cumulative_net_loss"].iloc[-1]
    # The priced loss is stored to 1e-10 points, and half of that is 1.14 cents of this pool.
    assert replayed == pytest.approx(worst_pct / 100 * library_deal().cutoff_balance, abs=0.012)
    assert replayed > 0
