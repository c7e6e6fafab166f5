import numpy as np
import pytest

from surveil import api
from surveil.core.threshold import first_levels
from tests.shipped import DNA1

POOL = 22_781_151_551.84


def test_the_ledger_rolls_forward_and_adds_up_to_the_pool(loaded):
    api.replay(["2026-dna1", "2014-dn2"], scenario="crisis")
    ledger = api.ledger()
    rolled = ledger["opening"] - ledger["principal"] - ledger["writedown"] + ledger["writeup"]
    np.testing.assert_allclose(rolled, ledger["closing"], atol=0.001, rtol=0)
    before = ledger.groupby(["deal", "tranche"])["closing"].shift().dropna()
    assert before.equals(ledger["opening"][before.index].rename("closing"))
    stack = ledger.groupby(["deal", "payment"], sort=False)["opening"].sum()
    np.testing.assert_allclose(stack, api.payments()["pool_opening"], atol=0.001, rtol=0)


def test_the_crisis_is_the_size_that_it_claims(loaded):
    api.replay(DNA1, scenario="crisis")
    last = api.payments().iloc[-1]
    assert 100 * last["cumulative_credit_events"] / POOL == pytest.approx(8.5, abs=0.25)
    assert 100 * last["cumulative_net_loss"] / POOL == pytest.approx(3.7, abs=0.15)


def test_the_delinquency_spike_breaches_and_cures_without_loss_to_the_notes(loaded):
    summary = api.replay(DNA1, scenario="delinquency-spike")
    episode = api.breaches().query("test == 'delinquency'")
    assert episode["cured"].tolist() == [True]
    assert not summary.loc[~summary["retained"], "writedown"].any()


def test_a_forced_breach_diverts_the_subordinate_share(loaded):
    api.replay(DNA1, cpr=10, fail="delinquency:13-13")
    (episode,) = api.breaches().itertuples()
    assert (episode.test, episode.first_payment, episode.last_payment, episode.forced) == (
        "delinquency",
        13,
        13,
        True,
    )
    assert episode.principal_diverted == pytest.approx(
        0.03525 * api.payments()["stated_principal"][12], abs=0.01
    )
    assert api.ledger(tranche="M-1")["principal"][12] == 0


def test_a_test_on_its_threshold_has_no_headroom_and_passes(loaded):
    api.replay(DNA1, cpr=10)
    first = api.triggers().query("payment == 1").set_index("test")
    assert first.loc["credit_enhancement", ["value", "threshold", "headroom", "passed"]].tolist() == [
        3.525,
        3.525,
        0,
        True,
    ]
    assert first.loc["delinquency", "threshold"] == pytest.approx(1.7625)
    assert first.loc["cumulative_loss", "headroom"] == 0.1


def test_a_test_not_yet_met_and_ssra_are_no_breaches(loaded):
    api.replay(["2019-dna1", "2026-dna1"], cpr=10, fail="cumulative_loss:200")
    assert api.breaches().query("first_payment < 200").empty
    api.replay(["2019-dna1", "2026-dna1"], cpr=20, fail="delinquency")
    episodes = api.breaches(lockouts=True).query("status != 'breached'").drop_duplicates("status")
    assert episodes[["test", "status"]].to_numpy().tolist() == [
        ["credit_enhancement", "not yet met"],
        ["ssra", "releasing"],
    ]
    assert episodes["principal_released"].iloc[1] > 0
    assert api.triggers(test="ssra")["passed"].all()


def test_explain_shows_the_contracts_first_payment(loaded):
    api.replay(DNA1, cpr=10)
    amount = api.explain(payment=1).set_index(["step", "item"])["amount"]
    assert amount["Interest", "M-1"] == round(275_900_000 * 0.0465786 * 36 / 360, 2)
    assert amount["Senior reduction", "A-1 Reduction Amount"] == 10_892_238.08
    assert amount["Closing balances"].sum() == pytest.approx(amount["Pool", "Closing balance"], abs=0.001)
    last = api.payments()["payment"].max()
    assert "Redemption" in set(api.explain(payment=last)["step"])


def test_an_exchangeable_class_is_the_sum_of_its_parts(loaded):
    api.replay(DNA1, cpr=10)
    whole, first, second = (api.ledger(tranche=name)["interest"] for name in ("m2", "M-2A", "M-2B"))
    np.testing.assert_allclose(whole, first + second, atol=0.001)


def test_compare_subtracts_the_first_run_from_the_second(loaded):
    api.replay(DNA1, cpr=10)
    api.replay(DNA1, scenario="crisis")
    row = api.compare(1, 2).set_index("tranche").loc["M-2B"]
    assert (row["writedown_pct_a"], row["writedown_pct_b"], row["writedown_change"]) == (0, 100, 37_850_000)


def test_a_loss_free_floater_is_at_par_at_its_own_margin_and_quotes_round_trip(loaded):
    api.replay(DNA1, cpr=10)
    assert api.value()["dm_bp"].tolist() == pytest.approx([85, 100, 130, 130, 130], abs=1e-3)
    priced = api.value(tranche="M-2", dm_bp=200, settle="2026-06-10").iloc[0]
    assert priced["accrued"] == pytest.approx(4.95786 * 15 / 360)  # Since 26 May, the day after Memorial Day.
    assert api.value(tranche="M-2", price=priced["clean_price"], settle="2026-06-10")["dm_bp"][
        0
    ] == pytest.approx(200)
    again = api.value(tranche="M-2", yield_pct=priced["yield_pct"], settle="2026-06-10")
    assert again["clean_price"][0] == pytest.approx(priced["clean_price"])
    assert api.value(tranche="M-2B", to="call")["last_principal"][0] == 60


def test_breakeven_is_where_losses_reach_the_attachment_point(loaded):
    found = api.breakeven(DNA1, cpr=10, severity=40).set_index("tranche")
    assert found.loc[["M-1", "M-2B", "B-2H"], "cumulative_loss_pct"].tolist() == pytest.approx(
        [2.25, 1.9, 0.25], abs=1e-3
    )
    for factor, hit in ((0.999, False), (1.0, True)):
        summary = api.replay(DNA1, cpr=10, severity=40, cdr=factor * found.loc["M-1", "cdr"]).set_index(
            "tranche"
        )
        assert (summary.loc["M-1", "writedown"] > 0) == hit


def test_the_search_finds_the_first_of_two_crossings():
    found = first_levels(lambda x: {"twice": 1.5 <= x <= 2.5 or x >= 9, "never": False}, range(11), 1e-6)
    assert (found["twice"].level, found["twice"].monotone) == (pytest.approx(1.5, abs=1e-6), False)
    assert found["never"].level is None
