"""CBO's VAR around a central path, and the logit model as a world of the pricer."""

import numpy as np
import pytest
from pydantic import ValidationError

from surveil import api
from surveil.collateral.pool import to_flows
from surveil.core.errors import InputError
from surveil.core.sampling import sample_of
from surveil.economy import cbo
from surveil.economy.cbo_fit import fit_var, quarterly
from surveil.economy.history import history_of
from surveil.engine.projection.plan import plan
from surveil.engine.projection.simulation import simulation_of
from surveil.models.interface import Bump, Request
from surveil.models.logit.bins import at_most, scored
from surveil.models.logit.hazards import run_off
from surveil.models.logit.world import BINS, logit_world
from surveil.readers.documents.read import read_document
from surveil.start import at_closing
from surveil.terms.scenario.logit import Shift, Var
from surveil.terms.scenario.pricing import Pricing
from surveil.terms.scenario.scenario import Scenario
from tests.models.logit.test_logit import CALIBRATED, PUBLISHED, economy, mixed_pool
from tests.shipped import deal_file

SAMPLE = sample_of(200, 3)


def world_of(measure="risk-neutral", **changes):
    start = at_closing(read_document(deal_file("STACR-2019-DNA1")))
    scenario = Scenario(name="x", model="logit", **changes)
    return simulation_of(start, scenario, "maturity", Pricing(), measure, "calibrated")


def test_the_shift_reaches_each_variable_through_table_1():
    shift = Shift(first_quarter_pct=-1, every_quarter_pct=-0.5)
    first, second = 100 * cbo.departures(Var(), shift, np.zeros((1, 2, 3)))[0]
    assert first == pytest.approx([-1.5, 0.075, -0.21])
    assert second[1] == pytest.approx(0.135 * 1.5 + 0.956 * 0.075 - 0.0138 * 0.21 + 0.025)


def test_the_published_shift_gives_the_path_that_the_paper_describes():
    """From 3% growth and a yield of 3.7%: growth near -5%, more unemployment, and rates near zero by 2027."""
    path = cbo.around(
        economy(120, prices=1.03 ** (np.arange(1, 121) / 12)),
        cbo.departures(Var(), Shift(), np.zeros((1, 40, 3))),
    )
    assert path.house_prices[0, 108] / path.house_prices[0, 96] - 1 == pytest.approx(-0.05, abs=0.005)
    assert path.unemployment[0, 108] > 0.08
    assert path.ten_year[0, 108] < 0.005
    assert path.mortgage_rate[0, 108] - path.ten_year[0, 108] == pytest.approx(0.015)


def test_the_var_is_recovered_from_its_own_paths():
    true = Var(
        lags=((0.6, -0.1, 0.05), (-0.2, 0.9, 0), (0.1, 0.03, 0.8)),
        sd_pct=(1, 0.3, 0.5),
        correlations=(-0.4, 0.2, 0.1),
    )
    means = np.array([0.01, 0.06, 0.04])
    fitted = fit_var(
        means + cbo.departures(true, None, np.random.default_rng(1).normal(size=(1, 20_000, 3)))[0]
    )
    wanted = np.column_stack([true.lags, means - np.array(true.lags) @ means])
    assert np.abs((fitted.coefficients - wanted) / fitted.errors).max() < 3.5
    assert fitted.errors.max() < 0.02
    assert fitted.var.sd_pct == pytest.approx(true.sd_pct, rel=0.02)
    assert fitted.var.correlations == pytest.approx(true.correlations, abs=0.02)


def test_the_default_covariance_is_that_of_the_shipped_series():
    fitted = fit_var(quarterly(history_of({}), 1991, 2017)).var
    assert (*Var().sd_pct, *Var().correlations) == pytest.approx(
        (*fitted.sd_pct, *fitted.correlations), abs=0.005
    )


def test_a_var_that_cannot_be_fitted_or_simulated_names_its_cause():
    noise = np.random.default_rng(1).normal(size=(60, 3)) / 100
    for variables, cause in (
        (noise[:12], "too little data"),
        (noise[:, [0, 1, 1]], "collinear.*lagged unemployment, lagged ten_year"),
        (noise + np.outer(1.1 ** np.arange(60), [0, 0.01, 0]), "explosive"),
    ):
        with pytest.raises(InputError, match=cause):
            fit_var(variables)
    with pytest.raises(InputError, match="HPIPONM226S runs from 1991-01"):
        quarterly(history_of({}), 1990, 2017)
    with pytest.raises(ValidationError, match=r"(?s)explosive.*not positive definite"):
        Var(lags=np.eye(3).tolist(), correlations=(0.9, 0.9, -0.9))


@pytest.mark.parametrize("parameters", [PUBLISHED, CALIBRATED])
def test_paths_run_together_as_alone_and_few_bins_do_for_many_loans(parameters):
    central = economy(120, 24)
    paths = cbo.around(
        central, cbo.departures(Var(), Shift(), np.random.default_rng(2).normal(size=(11, 40, 3)))
    )
    loans = scored(mixed_pool(2000), central, parameters)
    together, bins = np.array(run_off(loans, paths, parameters)), at_most(loans, BINS)
    alone = run_off(
        loans, central._replace(**{name: getattr(paths, name)[5] for name in paths._fields[2:6]}), parameters
    )
    np.testing.assert_allclose(together[:, 5], alone, rtol=1e-9)
    assert len(bins.age) == BINS
    np.testing.assert_allclose(
        np.sum(run_off(bins, paths, parameters), axis=(1, 2)), together.sum(axis=(1, 2)), rtol=0.05
    )


def test_a_path_totals_to_its_row_to_the_cent():
    world = world_of(delinquency_pct=1).world.bumped(Bump(house_prices=-0.1, rates=0.01))
    draws = world.draw(SAMPLE, 1)
    for row in (0, 37, 99):
        collections, index = world.path(SAMPLE, 100 + row)
        np.testing.assert_array_equal(to_flows(collections, 1), np.array(draws.flows)[:, row])
        np.testing.assert_array_equal(index, draws.market_index[row])


def test_a_pool_with_no_performing_loan_has_a_severity_and_no_flows():
    whole = world_of()
    empty = whole.start._replace(loans=whole.start.loans.scaled(0))
    world, _ = logit_world(Request(empty, whole.scenario, Pricing(), "physical", "calibrated"))
    assert world.severity == pytest.approx(whole.world.severity, abs=0.02)
    assert not np.any(world.draw(SAMPLE, 0).flows)


def test_with_no_shocks_the_world_is_the_replay():
    still = world_of(
        "physical", economy={"house_prices_pct": {"ramp": {24: -20}}}, logit={"var": {"sd_pct": [1e-9] * 3}}
    )
    replayed = to_flows(plan(still.start, still.scenario, "maturity").collections, 1)
    flows = still.world.draw(SAMPLE, 0).flows
    for kind in ("prepaid_principal", "credit_event_balance", "losses"):
        assert getattr(flows, kind)[0].sum() == pytest.approx(getattr(replayed, kind).sum(), rel=0.02)


def test_the_measure_and_each_bump_move_what_they_should():
    world = world_of("physical").world
    base = world.draw(SAMPLE, 0)

    def ratio(other, kind):
        return (
            getattr(other.draw(SAMPLE, 0).flows, kind)[:, : 12 if kind == "prepaid_principal" else None].sum()
            / getattr(base.flows, kind)[:, : 12 if kind == "prepaid_principal" else None].sum()
        )

    assert ratio(world_of().world, "losses") > 3
    assert ratio(world_of(logit={"shift": {"every_quarter_pct": 0}}).world, "losses") == 1
    assert ratio(world.bumped(Bump(house_prices=-0.1)), "losses") > 1.3
    assert 1.1 < ratio(world.bumped(Bump(prepayment=1.2)), "prepaid_principal") < 1.2
    assert 1.8 < ratio(world.bumped(Bump(defaults=2)), "credit_event_balance") < 2
    assert ratio(world.bumped(Bump(rates=0.01)), "prepaid_principal") < 0.7
    np.testing.assert_allclose(
        world.bumped(Bump(rates=0.01)).draw(SAMPLE, 0).market_index, base.market_index + 0.01
    )
    assert np.ptp(base.market_index[:, 0]) == 0
    assert base.market_index.min() == 0


def test_a_stored_path_replays_to_the_batch_ledger_on_any_threads(loaded):
    one, two = (api.price("2019-dna1", model="logit", paths=200, threads=threads) for threads in (1, 2))
    assert one.drop(columns="run").equals(two.drop(columns="run"))
    stored = (
        api.risk(table="distributions").set_index(["measure", "figure", "subject", "percentile"]).sort_index()
    )
    number, lost = stored.loc[("risk-neutral", "writedown_pct", "M-2", 70), ["path", "value"]]
    api.replay(run=2, path=int(number), measure="risk-neutral")
    ledger = api.ledger()
    mezzanine = ledger[ledger["tranche"].isin(["M-2A", "M-2B"])]
    assert 0 < lost < 100
    assert mezzanine["writedown"].sum() == pytest.approx(
        lost / 100 * mezzanine.groupby("tranche")["opening"].first().sum(), abs=0.005
    )


def test_a_stress_is_the_central_path(surveil, loaded):
    calm, stressed = (
        api.price("2026-dna1", scenario=name, model="logit", paths=100, measure="physical").set_index(
            "tranche"
        )
        for name in ("logit", "severely-adverse")
    )
    assert stressed.loc["M-2", "expected_writedown_pct"] > 5 * calm.loc["M-2", "expected_writedown_pct"]
    assert "Central path" in surveil("price 2026-dna1 --model logit --paths 20").out
