"""The script that fits the shipped parameters, and that what it shipped is what it gives."""

import numpy as np
import pytest

from surveil.models.backtest import VINTAGES
from surveil.models.transition.parameters import shipped_values
from surveil.validation.vintage_pools import CELL_COLUMNS, PoolMonths, fit_file, record_of
from tools.transition.__main__ import FOLDS
from tools.transition.evidence import Observation
from tools.transition.fit import FREE, Evidence, best_step, fitted
from tools.transition.pools import fannie_table, reference_pools, vintage_pools


class Straight(Evidence):
    """Made-up evidence that is linear in the first parameter. Its last figure is an outlier, of the year 2007."""

    def __init__(self):
        self.rows = [Observation("made-up", "", 1, 1, 0.01, of=(year,)) for year in (2001, 2002, 2007)]

    def gaps(self, scores):
        return scores[0] - np.array([1.0, 1.0, 4.0])


@pytest.mark.parametrize(("left_out", "mean"), [((), 2), ((2007,), 1)])
def test_the_fit_is_the_mean_of_what_is_not_left_out(left_out, mean):
    evidence = Straight()
    scores = fitted(evidence, evidence.point(np.zeros(len(FREE))), left_out).scores
    assert scores[0] == pytest.approx(mean, abs=1e-3) and not scores[1:].round(9).any()


def test_a_free_level_takes_out_what_its_figures_share():
    evidence = Straight()
    evidence.rows = [row._replace(level="counted") for row in evidence.rows]
    assert evidence.weighing(evidence.without(())) @ [5, 5, 8] == pytest.approx([-100, -100, 200])


def test_a_pools_record_is_measured_as_the_real_ones_were():
    series = ([1000, 980], [20, 22], [10, 11], [10, 11], [12], [4], [2], [19.6])
    record = record_of(PoolMonths._make(np.array(each, float) for each in series), 1, curtailment_pct=1)
    # Six of the 30-day loans and two later ones cure, of 40. Curtailments are 9.6, which leaves payoffs of 1%.
    assert record == pytest.approx(
        (1.25, 20, 20, 4400 / 980, 2200 / 980, 1100 / 980, 100 * (1 - 0.99**12), 98)
    )


def test_there_are_parameters_for_each_test_that_leaves_data_out():
    assert fit_file("left-out").keys() == FOLDS.keys()
    assert all(values.keys() == shipped_values().keys() for values in fit_file("left-out").values())


def test_each_years_pool_has_the_published_means(data):
    printed = fannie_table(data, "origination")
    for year in VINTAGES:
        cells = dict(zip(CELL_COLUMNS, np.transpose(fit_file("pools")[str(year)]["cells"]), strict=True))
        means = [np.average(cells[name], weights=cells["share_pct"]) for name in CELL_COLUMNS[1:5]]
        wanted = printed.loc[year, ["Average Borrower FICO", "Average LTV", "Average DTI", "% Cashout"]]
        assert means == pytest.approx(wanted.tolist(), abs=0.5)


@pytest.mark.slow
def test_the_shipped_files_are_what_the_script_gives(data):
    assert vintage_pools(data) == fit_file("pools") and reference_pools(data) == fit_file("reference-pools")
    evidence = Evidence(data)
    point = evidence.point_at(shipped_values())
    weighing = evidence.weighing(evidence.without(()))
    step = best_step(point, weighing)
    # What another step would gain, of a sum of squares of several hundred.
    assert np.sum((weighing @ point.slopes @ step) ** 2) + step @ step < 2
    crash = evidence.without(FOLDS["crash"])
    kept = {(row.series, row.label) for row, is_kept in zip(evidence.rows, crash, strict=True) if is_kept}
    assert ("Fannie loss", "2004") in kept and not any(label[:4] in ("2007", "2008") for _, label in kept)
