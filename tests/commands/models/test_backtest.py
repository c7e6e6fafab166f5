"""The logit model on real loans, beside Fannie Mae's figures for their vintages."""

import pandas as pd
import pytest

from surveil import api
from surveil.models.backtest import VINTAGES


def results(data, files, against):
    frame = api.backtest([data / "loans" / file for file in files], model="logit")
    return frame[frame["against"] == against].set_index("parameters")


def test_the_vintage_figures_are_fannie_maes(data):
    path = data / "history" / "fannie_performance_by_vintage.utf16.tsv"
    table = pd.read_csv(path, sep="\t", encoding="utf-16", index_col=0)
    figures = table[["% TPS", "% Short Sale", "% REO", "% NPL", "Net Loss Rate"]].map(
        lambda cell: float(cell[:-1])
    )
    assert {year: (round(row.iloc[:4].sum(), 2), row.iloc[4]) for year, row in figures.iterrows()} == VINTAGES


def test_2007_is_met_by_the_calibrated_parameters_and_not_by_the_published(data):
    found = results(data, ["fannie/Acquisition_2007Q3.txt"], "2007 vintage")
    assert found.loc["calibrated", ["credit_events_pct", "loss_pct"]].tolist() == pytest.approx(
        [8.5, 3.7], rel=0.2
    )
    assert found.loc["published", "loss_pct"] < 3.7 / 2


def test_2006_was_not_fitted_and_is_met_as_well(data):
    found = results(data, ["freddie/orig_2006_16col.derived.parquet"], "2006 vintage").loc["calibrated"]
    assert [found["credit_events_pct"], found["loss_pct"]] == pytest.approx([7.87, 3.73], rel=0.2)


@pytest.mark.parametrize(
    ("file", "year"),
    [("fannie/2017Q1.part_a.csv", 2017), ("freddie/historical_data_2020Q1.first9572.txt", 2020)],
)
def test_calm_vintages_are_overstated_but_calibration_adds_nothing(data, file, year):
    found = results(data, [file], f"{year} vintage")
    assert found["credit_events_gap"].between(0, 0.5).all() and found["loss_gap"].between(0, 0.05).all()
    assert found.loc["calibrated", "loss_pct"] == pytest.approx(found.loc["published", "loss_pct"], rel=0.01)


def test_monthly_files_are_compared_on_their_own_loans(data):
    folder = data / "loans" / "fannie"
    loans, rows = (
        pd.read_csv(folder / f"{name}_2007Q3.txt", sep="|", header=None, low_memory=False)
        for name in ("Acquisition", "Performance")
    )
    original = loans.set_index(0).loc[rows[0].unique(), 4]
    events = rows[4].groupby(rows[0]).ffill()[rows[12].isin([2, 3, 9, 15])]
    found = results(data, ["fannie/Acquisition_2007Q3.txt", "fannie/Performance_2007Q3.txt"], "monthly files")
    assert found["loans"].tolist() == [176, 176]
    assert found["actual_credit_events_pct"].iloc[0] == pytest.approx(
        100 * events.sum() / original.sum(), rel=0.01
    )


def test_a_users_own_tape_of_a_year_with_no_record(tmp_path):
    tape = tmp_path / "tape.csv"
    tape.write_text(
        "loan_id,first_payment,original_balance,rate_pct,fico,ltv_pct\n1,2023-06,300000,6.5,700,80\n"
    )
    found = api.backtest(tape, parameters="published").iloc[0]
    assert found["against"] == "no record (2023)" and pd.isna(found["loss_gap"])
    assert 0 < found["loss_pct"] < found["credit_events_pct"] < 2
    with pytest.raises(api.InputError, match="`model` takes transition or logit"):
        api.backtest(tape, model="assumed")
