"""What people do in notebooks, through the public functions: Series, documents' text and wrong values."""

import pandas as pd
import pytest

from surveil import api
from tests.shipped import DNA1

SPEEDS = [0.5, 3.0, 3.0, 0.2]


def losses(**arguments):
    return api.replay(DNA1, **arguments)["writedown"].tolist()


@pytest.mark.parametrize(
    "index",
    [
        None,
        range(1, 5),
        # The deal's first collections are January's.
        pd.period_range("2026-01", periods=4, freq="M"),
        pd.date_range("2026-01", periods=4, freq="ME"),
    ],
)
def test_a_monthly_series_is_the_list_of_its_values(index, loaded):
    series = pd.Series(SPEEDS, index)
    assert losses(cdr=series) == losses(scenario={"cpr": 10, "cdr": series}) == losses(cdr=SPEEDS)


@pytest.mark.parametrize(
    "index",
    [
        pd.Index([1, 2, 3, 4], name="year"),
        pd.Index([1, 12, 24, 36], name="month"),
        pd.period_range("2026", periods=4, freq="Y"),
        pd.date_range("2026-03", periods=4, freq="2MS"),
    ],
)
def test_a_series_that_is_not_monthly_is_refused(index, loaded):
    for parameter, value in {
        "cdr": pd.Series(SPEEDS, index),
        "scenario": {"cdr": pd.Series(SPEEDS, index)},
    }.items():
        with pytest.raises(api.InputError, match="month by month") as refusal:
            losses(**{parameter: value})
        assert refusal.value.problems[0].parameters == [parameter]


def test_an_unnamed_index_with_gaps_is_read_in_order_with_a_warning_and_under_ramp_as_months(loaded):
    series = pd.Series(SPEEDS, [1, 12, 24, 36])
    with pytest.warns(UserWarning, match="`cdr` is read as months 1, 2, 3"):
        assert losses(cdr=series) == losses(cdr=SPEEDS)
    assert losses(cdr={"ramp": series}) == losses(cdr="1:0.5, 12:3, 24:3, 36:0.2") != losses(cdr=SPEEDS)


def test_a_series_may_be_in_fractions_but_a_lag_is_still_in_months(loaded):
    given = losses(cdr=pd.Series([0.005, 0.03]), lag=pd.Series([6, 12]), rates="fraction")
    assert given == losses(cdr=[0.5, 3], lag=[6, 12])


def test_a_documents_text_can_be_given_back(loaded):
    assert api.load(api.as_file(DNA1))["status"].tolist() == ["unchanged"]
    assert losses(scenario=api.as_file("crisis", kind="scenario")) == losses(scenario="crisis")


@pytest.mark.parametrize(
    ("parameter", "wrong"),
    [
        ("holdings", lambda: api.watch(holdings="./absent.csv")),
        ("files", lambda: api.tape(["absent.csv"])),
        ("files", lambda: api.tape("a\0b")),
        ("cdr", lambda: api.replay(DNA1, cdr="absent.csv:cdr")),
        ("second", lambda: api.compare(1, 999)),
        ("pool", lambda: api.fee("nope")),
        ("version", lambda: api.show(DNA1, version=7)),
        ("out", lambda: api.report(out="absent/report.html")),
        ("db", lambda: api.deals(db="x" * 300)),
        ("dm_bp", lambda: api.value(dm_bp=-1e9)),
        ("settle", lambda: api.value(settle="1999-01-01")),
        ("prices", lambda: api.price(DNA1, prices=pd.Series([100.0, 101.0]))),
        ("prices", lambda: api.price(DNA1, prices={"M-1": 100, "m1": 90})),
        ("progress", lambda: api.replay(DNA1, progress=lambda done: None)),
        ("fico", lambda: api.capital_fee(DNA1, fico=0)),
        ("cpr", lambda: api.grid(DNA1, cpr=[10, None])),
    ],
)
def test_a_wrong_value_is_traced_to_its_parameter(parameter, wrong, loaded):
    api.replay(DNA1, progress=False, to="")
    with pytest.raises(api.InputError, match=f"^`{parameter}`") as refusal:
        wrong()
    assert refusal.value.problems[0].parameters[0] == parameter


def test_a_runs_notes_are_spelt_for_whoever_reads_them(loaded, surveil):
    api.price(DNA1, model="logit", paths=4, loans=5, measure="physical")
    printed = " ".join(surveil("summary").out.split())
    assert "no account of --loans." in printed and "`surveil fetch MORTGAGE30US`" in printed
    surveil(f"price {DNA1} --model logit --paths 4 --loans 5 --measure physical")
    notes = " ".join(api.summary(2).attrs["notes"])
    assert "no account of `loans`." in notes and "`fetch('MORTGAGE30US')`" in notes
