import csv

import numpy as np
import pytest

from surveil.analysis.pricing.market.quotes import GRID, place_of, shipped_quotes
from surveil.start import at_closing
from surveil.terms.scenario.pricing import Premia
from surveil.validation import capponi
from surveil.validation.capponi_classes import as_in_paper, paper_classes, table_3
from tests.shipped import library_deal


@pytest.mark.parametrize(
    ("by_ltv", "printed", "r_squared"),
    [(False, [-149.3, 341.2], 0.201), (True, [-173.0, 182.3, 53.6, 382.7], 0.344)],
)
def test_the_papers_own_spreads_give_its_table_3(by_ltv, printed, r_squared):
    classes = paper_classes()
    fit = table_3(classes, np.array([row.model_bp for row in classes], dtype=float), by_ltv)
    assert fit.coefficients == pytest.approx(printed, abs=0.05)
    assert fit.r_squared == pytest.approx(r_squared, abs=0.0005)


def test_the_shipped_table_is_the_published_one(data):
    with (data / "deals" / "stacr_tranches_2013_2025.csv").open() as file:
        columns = ("attach_pct", "observed_spread_pct", "paper_model_spread_pct")
        rows = [
            (f"STACR-{row['deal']}", row["tranche"], *(round(100 * float(row[key])) for key in columns))
            for row in csv.DictReader(file)
        ]
    assert list(paper_classes()) == rows


def test_a_retained_first_loss_is_sold_for_the_comparison():
    deal = library_deal("STACR-2017-DNA3")
    assert "B-2" not in deal.offered
    assert place_of(at_closing(as_in_paper(deal)), "B-2") == pytest.approx((0, 0.5), abs=1e-3)
    assert as_in_paper(library_deal()) is library_deal()


def test_the_quotes_hold_every_sold_class_of_the_paper_near_its_senior_spreads():
    ours = {(quote.deal, quote.tranche): quote for quote in shipped_quotes()}
    pairs = [(row, ours[row[:2]]) for row in paper_classes() if row[:2] in ours]
    assert len(pairs) == 329 - 6
    assert all(row.margin_bp == quote.margin_bp for row, quote in pairs)
    point = GRID.index(Premia())
    assert (
        np.mean([abs(quote.model_bp[point] - row.model_bp) for row, quote in pairs if row.attach_bp >= 250])
        < 40
    )


def test_tolerances_add_the_classes_errors_whatever_their_signs():
    found, allowed = capponi._sampled(
        lambda x: np.array([x[0] - x[1]]), np.array([10.0, 4]), np.array([1.0, 2])
    )
    assert found == [6]
    assert allowed == pytest.approx([3 * (1 + 2) * np.sqrt(1 + 200 / 5000)])
