import pytest

from surveil import api
from surveil.analysis.pricing.market import terms as market
from surveil.analysis.pricing.market.calibration import calibrate
from surveil.analysis.pricing.market.quotes import GRID, place_of, setting_of, shipped_quotes
from surveil.readers.documents.yaml_tree import to_yaml
from surveil.start import at_closing
from surveil.terms.scenario.pricing import Premia
from tests.shipped import deal_file, library_deal

DEAL = "STACR-2019-DNA1"
QUICK = {"model": "household", "paths": 40, "measure": "risk-neutral", "threads": 1}


def quotes_of(deal):
    return [quote for quote in shipped_quotes() if quote.deal == deal]


def test_an_exchangeable_class_is_placed_as_golding_and_lucas_print_it():
    start = at_closing(library_deal(DEAL))
    assert place_of(start, "M-2") == pytest.approx((1.1, 3.0), abs=1e-3)
    assert setting_of(start).subordinate_pct == pytest.approx(4.25, abs=1e-3)
    assert not setting_of(start).high_ltv
    assert setting_of(at_closing(library_deal("STACR-2019-HQA1"))).high_ltv


@pytest.mark.parametrize("point", [0, len(GRID) - 1])
@pytest.mark.parametrize("deal", ["STACR-2014-DN2", DEAL])
def test_the_shipped_spreads_are_still_the_models(loaded, deal, point):
    """If not, run `python -m tools.rebuild_market household`."""
    frame = api.price(deal, premia=dict(GRID[point]), **QUICK | {"paths": 400}).set_index("tranche")
    for quote in quotes_of(deal):
        row = frame.loc[quote.tranche]
        assert abs(row["fair_spread_bp"] - quote.model_bp[point]) < 4 * row["fair_spread_se_bp"] + 1


def test_a_calibrated_spread_is_the_models_at_the_fitted_premia_plus_liquidity(loaded):
    frame = api.price(DEAL, calibration="market", liquidity_bp=10, **QUICK)
    fit = calibrate(shipped_quotes(), quotes_of(DEAL)[0].setting)
    plain = api.price(DEAL, premia=dict(fit.premia), **QUICK)
    assert list(frame["fair_spread_bp"] - frame["liquidity_bp"]) == pytest.approx(
        list(plain["fair_spread_bp"])
    )
    assert ((frame["price"] < plain["price"]) == (frame["liquidity_bp"] > 0)).all()
    spreads = frame.set_index("tranche")["liquidity_bp"]
    for quote in quotes_of(DEAL):
        model = plain.set_index("tranche")["fair_spread_bp"][quote.tranche]
        expected = 10 + fit.liquidity_bp(quote.setting, quote.place, model, 0)
        assert spreads[quote.tranche] == pytest.approx(expected, abs=0.5)
    assert spreads["M-2A"] == spreads["M-2B"] == spreads["M-2"]
    assert any(
        "before 2019-01-30" in note and "closed 2013-07-26 to 2018-" in note for note in frame.attrs["notes"]
    )


def test_a_users_deal_that_pays_its_calibrated_spreads_is_worth_par(db, tmp_path):
    deal = library_deal("STACR-2024-DNA1")

    def priced(name, margins):
        classes = [x.replace(margin_pct=margins.get(x.name, x.margin_pct)) for x in deal.classes]
        file = tmp_path / f"{name}.yaml"
        file.write_text(
            to_yaml(deal.replace(name=name, aliases=(), classes=classes, provenance={}).document())
        )
        api.load(file)
        return api.price(name, calibration="market", **QUICK).set_index("tranche")

    fair = priced("MINE", {})["fair_spread_bp"]
    assert list(priced("FAIR", (fair / 100).round(4).to_dict())["price"]) == pytest.approx(
        [100] * 3, abs=0.05
    )


def test_the_command_reads_no_margin_of_the_deal_itself_or_a_later_one(loaded, monkeypatch):
    before = api.price(DEAL, calibration="market", **QUICK)
    closing = library_deal(DEAL).closing_date
    spoiled = [x if x.setting.day < closing else x._replace(margin_bp=9999) for x in shipped_quotes()]
    monkeypatch.setattr(market, "shipped_quotes", lambda: spoiled)
    after = api.price(DEAL, calibration="market", **QUICK)
    assert list(after["fair_spread_bp"]) == list(before["fair_spread_bp"])


def test_a_path_replays_with_the_premia_that_its_deal_was_priced_with(loaded, monkeypatch):
    wanted = {DEAL: Premia(housing=0.1), "STACR-2014-DN2": Premia(rates=0)}
    monkeypatch.setattr(
        "surveil.commands.pricing.price_terms.market_terms",
        lambda start: market.MarketTerms(wanted[start.deal.name], lambda *_: {}, []),
    )
    run = int(api.price(list(wanted), calibration="market", **QUICK)["run"].iloc[0])
    monkeypatch.undo()

    def ledger(deal, priced):
        api.replay(deal, run=priced, path=7, db=loaded)
        return api.ledger(db=loaded)[["interest", "principal", "writedown"]]

    for deal, premia in wanted.items():
        same, other = (api.price(deal, premia=given, db=loaded, **QUICK) for given in (dict(premia), {}))
        replayed = ledger(deal, run)
        assert replayed.equals(ledger(deal, int(same["run"].iloc[0])))
        assert not replayed.equals(ledger(deal, int(other["run"].iloc[0])))


def test_a_seasoned_deal_is_fitted_to_the_deals_before_its_start(loaded, surveil, tmp_path):
    (tmp_path / "months.csv").write_text("deal,month,pool_balance\nSTACR-2019-DNA1,2021-06,9000000000\n")
    api.load(tmp_path / "months.csv")
    found = surveil("price 2019-dna1 --calibration market --estimate --paths 40 --threads 1")
    assert found.status == 0, found.err
    said = " ".join((found.out + found.err).split())
    assert "before 2021-06-25" in said
    assert "to 2021-0" in said
    assert "A seasoned class" in said


def test_all_leaves_out_the_first_deal_and_naming_it_is_refused(db):
    api.load([deal_file("STACR-2013-DN1"), deal_file("STACR-2013-DN2")])
    frame = api.price(all_deals=True, calibration="market", **QUICK)
    assert set(frame["deal"]) == {"STACR-2013-DN2"}
    assert frame.attrs["notes"][1].startswith(
        "LEFT OUT: STACR-2013-DN1 cannot be run: no library deal closed"
    )
    with pytest.raises(api.InputError, match="no library deal closed before"):
        api.price("2013-dn1", calibration="market", **QUICK)


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ("--premia housing=0 --to call", "leave out --premia and --to call"),
        ("--measure physical", "leave out --measure physical"),
        ("--parameters calibrated", "leave out --parameters calibrated"),
        ("--model jump", "belongs to the transition or household model"),
    ],
)
def test_settings_that_the_fit_does_not_cover_are_refused(loaded, surveil, flags, said):
    found = surveil(f"price 2019-dna1 --calibration market {flags}")
    assert found.status == 2
    assert said in " ".join(found.err.split())
