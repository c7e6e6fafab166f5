"""Dips and trifling write-downs are shown as what they are, and head nothing."""

import re

import openpyxl
import pandas as pd
import pytest

from surveil import api
from tests.builders import layer, small_deal


@pytest.fixture
def reported(tmp_path):
    """Tie out the small deal, which closes on a minimum enhancement of 4%, after these losses and prepayments."""

    def run(losses, prepaid, **terms):
        api.load(small_deal(tests={"credit_enhancement": {"minimum_pct": 4}}, **terms).document())
        flows = {"credit_event_balance": losses, "losses": losses, "prepaid_principal": prepaid}
        months = pd.DataFrame(flows).assign(scheduled_principal=0, distressed_balance=0)
        api.load(months.assign(payment=months.index + 1), deal="SMALL")
        api.tie_out("SMALL")
        return " ".join(api.report(out=tmp_path / "report.html")["finding"])

    return run


def figure(page, name):
    return re.search(rf"<dt>{name}</dt><dd>(\d+)", page.read_text(encoding="utf-8"))[1]


def test_a_dip_is_told_but_not_counted(reported, tmp_path):
    # $100 lost leaves 39,900 / 999,900 = 3.99040%, so the notes miss 3.9904% of the next $100,000.
    said = reported(losses=[100, 0, 0], prepaid=[0, 100_000, 0])
    assert api.breaches()[["first_payment", "status", "kind"]].to_numpy().tolist() == [[2, "breached", "dip"]]
    assert "No test is in lasting, deep or recurring breach." in said
    assert "1 dip, of at most 1 payment and 0.00960 points, which diverts $3,990 of principal" in said
    assert figure(tmp_path / "report.html", "deals in serious breach") == "0"
    api.report(out=tmp_path / "report.xlsx")
    totals = dict(zip(*openpyxl.load_workbook(tmp_path / "report.xlsx")["breach totals"].values, strict=True))
    assert (totals["grade"], totals["principal_diverted"]) == ("dip", 3990.4)


def test_the_same_breach_is_no_dip_while_it_is_open(reported, tmp_path, surveil):
    assert "still breached when the figures stop" in reported(losses=[100, 0], prepaid=[0, 100_000])
    assert figure(tmp_path / "report.html", "in breach at the end") == "1"
    assert "Breached when the figures stop" in surveil("summary").out


def test_a_deep_breach_of_one_payment_is_serious(reported, tmp_path):
    # 39,000 / 999,000 = 3.9039%, which is 2.4% of the threshold short.
    said = reported(losses=[1_000, 0, 0], prepaid=[0, 100_000, 0])
    assert "serious breach. The first such breach is in May 2025" in said
    assert figure(tmp_path / "report.html", "deals in serious breach") == "1"


def test_a_trifle_is_shown_in_dollars_and_hits_no_class(reported, tmp_path):
    said = reported(losses=[1.5], prepaid=[0], classes=(layer("A-H", 0, 960_000), layer("B", 40_000, 0, 5)))
    assert "No sold class is materially written down. Losses under 0.01% of the class come to $2." in said
    assert figure(tmp_path / "report.html", "sold classes hit") == "0"


def test_the_crisis_is_dated_by_neither_its_dip_nor_its_first_five_dollars(loaded, surveil):
    printed = surveil("replay 2026-dna1 --scenario crisis").out
    serious, dips = printed.partition("Who loses what")[0].split("Dips")
    assert "2026-07-27" in dips and "2026-07-27" not in serious and "2030-07-25" in serious
    lowest, ledger = api.summary().iloc[-1], api.ledger(tranche="B-3H")
    assert (lowest["first_writedown"], ledger["writedown"][0]) == (pd.Timestamp("2026-03-25"), 5.33)
    # A cent in $100 of $56,953,878.
    assert (
        lowest["first_material_writedown"] == ledger["date"][ledger["writedown"].cumsum() >= 5_695.39].iloc[0]
    )
    assert "Smaller amounts first reach B-3H in 2026-03." in printed
    assert max(map(len, (printed + surveil("breaches --lockouts").out).splitlines())) <= 120


def test_a_calm_market_has_no_serious_breach_but_a_slump_makes_a_test_flicker(loaded):
    api.replay(["2019-dna1", "2026-dna1"], as_of="closing")
    assert set(api.breaches()["kind"]) == {"dip"}
    api.replay("2026-dna1", scenario="house-prices-10", model="logit")
    spells = api.breaches().query("test == 'credit_enhancement'")
    assert spells["payments"].max() < 6 and set(spells["kind"]) == {"dip", "recurring"}


def test_no_runs_is_not_the_latest_run(loaded, tmp_path):
    api.replay("2026-dna1", stop_after=1)
    with pytest.raises(api.InputError, match="is empty"):
        api.report([], out=tmp_path / "report.html")


def test_a_seasoned_price_run_sets_its_losses_against_the_stack_at_its_start(reported):
    # The loss ends B-2H and leaves $5,000 of B-1H. 4% of the prepayment repays $8,000 of M-1's $20,000.
    reported(losses=[5_000], prepaid=[200_000])
    api.price("SMALL", model="jump", paths=16, threads=1)
    bands = [(shape.y0, shape.y1) for shape in api.plot(chart="losses").layout.shapes]
    assert bands and bands == [(0, 0.5), (0.5, 1.5), (1.5, 2.7)][: len(bands)]
