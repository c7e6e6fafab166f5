"""The transition model's fit to margins, through `price`."""

import re

import pytest

from surveil import api
from surveil.analysis.pricing.market import terms
from surveil.analysis.pricing.market.liquidity import transition_quotes
from surveil.core.shipped import library_files
from surveil.core.workers import workers
from surveil.readers.documents.yaml_tree import to_yaml
from surveil.start import at_closing
from tests.shipped import DNA1, deal_file, library_deal
from tools.rebuild_market import transition_spreads

QUICK = {"model": "transition", "paths": 100, "to": "call", "measure": "risk-neutral", "threads": 1}
PARTS = ["index_basis_bp", "expected_loss_bp", "risk_premium_bp", "liquidity_bp"]


def priced(deal=DNA1, **options):
    return api.price(deal, **QUICK | options).set_index("tranche")


def said(frame):
    return " ".join(frame.attrs["notes"])


def load_changed(tmp_path, name, change):
    """Load 2019-DNA1 under another name, with `change` applied to each of its classes."""
    deal = library_deal("STACR-2019-DNA1")
    own = deal.replace(name=name, aliases=(), classes=[change(x) for x in deal.classes], provenance={})
    (tmp_path / "deal.yaml").write_text(to_yaml(own.document()))
    api.load(tmp_path / "deal.yaml")
    return name


_STALE = "the shipped quotes are stale: run `python -m tools.rebuild_market`"


def test_the_shipped_quotes_have_the_librarys_deals_and_margins():
    quoted = {(quote.deal, quote.tranche): quote.margin_bp for quote in transition_quotes()[0]}
    assert {deal for deal, _ in quoted} == {
        name for name in library_files() if re.match(r"STACR.*\d$", name)
    }, _STALE
    for name in ("STACR-2014-DN2", DNA1):
        for layer in library_deal(name).classes:
            if (name, layer.name) in quoted:
                assert quoted[name, layer.name] == round(100 * layer.margin_pct), _STALE


def test_the_shipped_quotes_are_still_the_models():
    deal = library_deal("STACR-2023-DNA1")
    with workers() as run:
        spreads = next(transition_spreads(at_closing(deal), run))
    quoted = {x.tranche: x.model_bp[0] for x in transition_quotes()[0] if x.deal == deal.name}
    # The quotes are whole basis points, and on another processor a path or two may be called differently.
    assert quoted == pytest.approx({name: spreads[name] for name in quoted}, rel=0.02, abs=1), _STALE


def test_by_default_a_new_issue_is_near_par_and_its_spread_is_the_sum_of_its_parts(loaded):
    frame = api.price(DNA1, model="transition", measure="risk-neutral").set_index("tranche")
    assert list(frame.loc[["A-1", "M-1", "M-2"], "price"]) == pytest.approx([100] * 3, abs=1.25)
    assert list(frame["fair_spread_bp"]) == pytest.approx(list(frame[PARTS].sum(axis=1)))
    assert (frame["fair_spread_bp"] > frame["expected_loss_bp"]).all()
    assert "closed 2013-07-26 to 2025-10-29" in said(frame)


def test_a_worse_pool_costs_more(loaded):
    worse = {"name": "worse", "transition": {"defaults_multiple": 3}, "economy": {}}
    usual, bad = priced("2019-dna1", paths=1000), priced("2019-dna1", paths=1000, scenario=worse, model=None)
    assert (bad["fair_spread_bp"] >= bad["expected_loss_bp"]).all()
    for name in ("M-2", "B-1", "B-2"):
        assert bad["fair_spread_bp"][name] > usual["fair_spread_bp"][name] + 10
        assert bad["price"][name] < usual["price"][name]


def test_a_thinner_class_costs_more(loaded, tmp_path):
    stack = {layer.name: layer for layer in library_deal("STACR-2019-DNA1").classes}

    def thinner(layer):
        """Move half of B-2B, the top of B-2, up into B-1A."""
        moved = {"B-2B": -0.5, "B-1A": 0.5}.get(layer.name, 0)
        sizes = ("note_balance", "retained_balance")
        changes = {
            size: getattr(layer, size) + moved * getattr(stack["B-2B"], size) for size in sizes if moved
        }
        return layer.replace(**changes)

    usual, thin = priced("2019-dna1"), priced(load_changed(tmp_path, "THIN", thinner))
    assert thin["expected_loss_bp"]["B-2"] > usual["expected_loss_bp"]["B-2"]
    assert thin["fair_spread_bp"]["B-2"] > usual["fair_spread_bp"]["B-2"]


def test_no_margin_of_the_deal_itself_or_a_later_one_is_read(loaded, monkeypatch):
    before, (quotes, habits) = priced("2019-dna1"), transition_quotes()
    closing = library_deal("STACR-2019-DNA1").closing_date
    spoiled = [x if x.setting.day < closing else x._replace(margin_bp=9999) for x in quotes]
    monkeypatch.setattr(terms, "transition_quotes", lambda: (spoiled, habits))
    assert list(priced("2019-dna1")["fair_spread_bp"]) == list(before["fair_spread_bp"])


def test_the_premium_can_be_given_and_the_fit_switched_off(loaded):
    fitted, dear = priced("2019-dna1", calibration="market"), priced("2019-dna1", house_premium_pct=5)
    assert list(dear["liquidity_bp"]) == pytest.approx(list(fitted["liquidity_bp"]))
    assert dear["risk_premium_bp"]["M-2"] > fitted["risk_premium_bp"]["M-2"]
    assert "as given in place of the fitted" in said(dear)
    bare = priced(calibration="none", house_premium_pct=0)
    assert not bare[["risk_premium_bp", "liquidity_bp"]].to_numpy().any()
    assert "nothing is fitted" in said(bare)


def test_a_seasoned_deal_takes_the_market_of_its_start_and_its_classes_stay_in_order(loaded):
    new, seasoned = priced("2019-dna1"), priced("2019-dna1", as_of="2025-12", estimate=True)
    assert "to 2025-10-29" in said(seasoned)
    assert seasoned["liquidity_bp"][["B-1", "B-2"]].is_monotonic_increasing
    assert 0 < seasoned["fair_spread_bp"]["B-1"] < new["fair_spread_bp"]["B-1"]


def test_the_first_deal_is_priced_with_a_warning(db):
    api.load(deal_file("STACR-2013-DN1"))
    frame = priced("2013-dn1")
    assert not frame["liquidity_bp"].any()
    assert "WARNING: no library deal closed before 2013-07-26" in said(frame)


@pytest.mark.parametrize(
    ("flags", "fault"),
    [
        ("--model logit --house-premium 1", "--house-premium belongs to the transition model"),
        ("--model transition --house-premium -1", "--house-premium: "),
        ("--model transition --house-premium nan", "--house-premium"),
        ("--index forwards.csv", "--index: name the table's column too, as forwards.csv:COLUMN"),
    ],
)
def test_a_bad_premium_or_curve_is_refused_by_name(loaded, surveil, flags, fault):
    found = surveil(f"price 2026-dna1 {flags}")
    assert found.status == 2
    assert fault in " ".join(found.err.split())


@pytest.mark.parametrize("view", [{"defaults_multiple": 2}, {"to": "maturity", "index": 6}])
def test_a_view_of_ones_own_leaves_liquidity_as_in_a_default_run(loaded, view):
    usual, own = priced("2019-dna1", to=None), priced("2019-dna1", **{"to": None} | view)
    junior = ["M-2", "B-1", "B-2"]
    assert usual["liquidity_bp"][junior].min() > 0
    assert list(own["liquidity_bp"][junior]) == pytest.approx(list(usual["liquidity_bp"][junior]))
    assert "Liquidity stays" in said(own)
    assert "Liquidity stays" not in said(usual)


def test_liquidity_does_not_leap_at_the_first_payment(loaded):
    new, seasoned = priced(to=None, paths=400), priced(to=None, paths=400, as_of="2026-03", estimate=True)
    assert seasoned["liquidity_bp"]["M-2"] == pytest.approx(new["liquidity_bp"]["M-2"], abs=20)
