"""A mapping or a DataFrame reads as the equal file does."""

import copy
import io
import json
import pickle
from datetime import date
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
from ruamel.yaml import YAML

from surveil import api
from surveil.core.errors import InputError
from surveil.core.shipped import scenario_files
from surveil.readers.documents.read import read_document, read_economy
from surveil.readers.fee_grid import read_fee_grid
from surveil.readers.loans.files import read_loan_files
from surveil.readers.loss_series import read_loss_series
from surveil.readers.rate_card import read_rate_card
from surveil.readers.raw.options import DETECT, ReadOptions
from surveil.readers.raw.sources import Given
from surveil.readers.reported import read_reports
from surveil.readers.routing import kind_of_table
from surveil.readers.series.fred import read_series
from surveil.readers.tables.columns import Column
from surveil.readers.tables.table import read_table
from tests.readers.loans.rows import closing, fannie, origination, performance, write
from tests.shipped import deal_file

COLUMNS = (
    Column("month", "month", ("date",)),
    Column("name", "text", required=False),
    Column("rate_pct", "percent", required=False, low=0, high=30, fractions_below=0.3),
    Column("balance", "money", required=False),
)
MONTHS = ["2026-01", "2026-02"]


def scenario(**keys):
    return read_document(Given(keys, "scenario"))


def table(frame, options=DETECT):
    return read_table(Given(frame, "months"), COLUMNS, options)


def headerless(path, **options):
    return Given(pd.read_csv(path, sep="|", header=None, low_memory=False, **options), "files")


def assert_same_loans(found, expected):
    for name in ("tape", "origination", "months", "rolls"):
        left, right = (getattr(each, name) for each in (found, expected))
        if "loan_id" in left:
            left, right = (each.assign(loan_id=each["loan_id"].str.lstrip("0")) for each in (left, right))
        pd.testing.assert_frame_equal(left, right, check_exact=True)
    assert found.notes == expected.notes


@pytest.mark.parametrize(
    "path", [deal_file("STACR-2026-DNA1"), *scenario_files().values()], ids=lambda p: p.stem
)
def test_a_loaded_document_has_the_digest_of_its_file(path):
    expected = read_document(path)
    loaded = {"name": path.stem} | YAML(typ="safe").load(path)
    before = copy.deepcopy(loaded)
    assert read_document(Given(loaded, "files")).digest() == expected.digest()
    assert loaded == before
    assert read_document(Given(json.loads(json.dumps(loaded, default=str)), "files")) == expected


@pytest.mark.parametrize(
    "curve",
    [
        (5, 6.1),
        np.array([5, 6.1], np.float32),
        pd.Series([5, 6.1], [7, 8]),
        [np.int64(5), Decimal("6.1")],
        "5 6.1",
    ],
)
def test_forms_of_a_vector(curve):
    assert scenario(cpr=curve, format=1, description="") == scenario(name="custom", cpr=[5.0, 6.1])


def test_ramps_dates_and_every_digit():
    ramps = [{1: 5, np.int64(24): 1 / 3}, pd.Series([5, 1 / 3], [1, 24])]
    assert [scenario(cpr={"ramp": ramp}).cpr.ramp for ramp in ramps] == [{1: 5, 24: 1 / 3}] * 2
    deal = read_document(deal_file("STACR-2026-DNA1"))
    key = next(key for key, value in deal if isinstance(value, date))
    day = getattr(deal, key)
    for form in (
        day,
        pd.Timestamp(day),
        pd.Timestamp(day, tz="UTC"),
        np.datetime64(day, "ns"),
        pd.Period(day, "D"),
    ):
        assert read_document(Given(deal.document() | {key: form}, "files")) == deal


def test_a_mapping_finds_files_in_the_working_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "base.yaml").write_text("cdr: 2\nseverity_pct: 40\n")
    (tmp_path / "speeds.csv").write_text("cpr\n5\n6\n")
    found = scenario(template="base.yaml", cpr={"csv": "speeds.csv"}, severity_pct=None)
    assert found == scenario(cdr=2, cpr=[5, 6])


def looped():
    value = []
    value.append(value)
    return value


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"cpr": 500}, "scenario: cpr: 500 is out of range"),
        ({"cpr": [5, "fast"]}, "scenario: cpr[1]: write a number"),
        ({"cpr": [5, np.nan]}, "scenario: cpr[1]: is nan"),
        ({"name": pd.NaT}, "scenario: name: is NaT"),
        ({"cpr": np.inf}, "scenario: cpr: write a finite number"),
        ({"cpr": 10**5000}, "scenario: cpr: write a smaller number"),
        ({"cpr": np.True_}, "scenario: cpr: write a number, not true or false"),
        ({"cpr": {1, 2}}, "scenario: cpr: is of type set"),
        ({"cpr": pd.DataFrame({"a": [1]})}, "scenario: cpr: is of type DataFrame"),
        ({"cpr": {"ramp": {1: 5, "1": 6}}}, "scenario: cpr.ramp: 1 is given twice"),
        ({"cpr": looped()}, "scenario: is nested more than"),
        ({"cpr": range(10**9)}, "scenario: cpr: has a list of more than"),
        ({"cpr": [[0] * 1000] * 1000}, "scenario: holds or expands to more than"),
        ({"format": 2}, "scenario: format 2 is unknown"),
    ],
)
def test_a_fault_in_a_mapping_names_its_parameter_and_no_line(keys, message):
    with pytest.raises(InputError) as refusal:
        scenario(**keys)
    (problem,) = pickle.loads(pickle.dumps(refusal.value)).problems
    assert str(problem).startswith(message)
    assert (problem.parameters, problem.line) == (["scenario"], None)


def test_a_value_of_the_wrong_sort():
    with pytest.raises(InputError, match=r"files\[1\]: is a DataFrame") as refusal:
        read_document(Given(pd.DataFrame(), "files[1]"))
    assert refusal.value.problems[0].parameters == ["files"]
    with pytest.raises(InputError, match="months: is a dict"):
        table({"month": MONTHS})
    with pytest.raises(InputError, match="economy: is not an economy"):
        read_economy(Given({"cpr": 5}, "economy"))


@pytest.mark.parametrize(
    "months",
    [
        pd.Index(MONTHS),
        pd.Index([202601, 202602.0]),
        pd.to_datetime(MONTHS),
        pd.to_datetime(["2026-01-31 23:30", "2026-02-28 23:30"]).tz_localize("America/New_York"),
        pd.PeriodIndex(MONTHS, freq="M"),
        pd.Index([date(2026, 1, 25), date(2026, 2, 25)]),
        pd.CategoricalIndex(pd.to_datetime(MONTHS)),
    ],
)
def test_forms_of_a_month_as_a_column_or_the_index(months):
    frame = pd.DataFrame({"month": months, "balance": [1, 2]})
    for form in (frame, frame.set_index("month"), frame.set_index("month", drop=False)):
        before = form.copy()
        assert table(form)["month"].tolist() == pd.to_datetime(MONTHS).tolist()
        pd.testing.assert_frame_equal(form, before)


@pytest.mark.parametrize(
    "dtype", ["float64", "float32", "Float32", "float64[pyarrow]", "category", "object", "str"]
)
def test_forms_of_a_number(dtype):
    frame = pd.DataFrame(
        {"month": MONTHS, "rate_pct": pd.Series([6.125, None]).astype(dtype), "name": [10.0, None]}
    )
    found = table(frame)
    np.testing.assert_array_equal(found["rate_pct"], [6.125, np.nan])
    assert found["name"].iloc[0] == "10"


def test_floats_keep_every_digit_whatever_the_decimal_mark():
    frame = pd.DataFrame({"month": MONTHS, "balance": [1.234, 1e6 / 3], "rate_pct": ["6,5", "7"]})
    for options in (DETECT, ReadOptions(decimal="comma")):
        assert table(frame, options)[["balance", "rate_pct"]].to_numpy().tolist() == [
            [1.234, 6.5],
            [1e6 / 3, 7],
        ]


@pytest.mark.parametrize(
    "text",
    [
        'Date,Name,Rate (%),Balance\n1/25/2026,a,6.5%,"$1,234"\n,,,\n2/25/2026,b,7,5\n',
        "My months,,\n,,\nmonth,balance,\n2026-01,1.234,\n2026-02,5,\n",
        ",month,balance\n0,2026-01,1\n1,2026-02,\n",
    ],
)
@pytest.mark.parametrize("options", [{}, {"header": None}, {"dtype": str}, {"dtype_backend": "pyarrow"}])
def test_what_pandas_reads_from_a_file_equals_the_file(tmp_path, text, options):
    (path := tmp_path / "months.csv").write_text(text)
    expected = read_table(path, COLUMNS).reset_index(drop=True)
    pd.testing.assert_frame_equal(table(pd.read_csv(path, **options)).reset_index(drop=True), expected)


@pytest.mark.parametrize(
    ("frame", "message"),
    [
        (
            pd.DataFrame({"month": MONTHS, "rate_pct": [50, 5]}, [8, 9]),
            "months, row 0: rate_pct: '50' is out of",
        ),
        (
            pd.DataFrame({"month": MONTHS, "balance": [1, True]}),
            "months, row 1: balance: 'TRUE' is not a number",
        ),
        (
            pd.DataFrame({"month": MONTHS, "balance": [1, [2]]}),
            "months, row 1: balance: '[2]' is not a number",
        ),
        (
            pd.DataFrame({"month": MONTHS, "balance": [1, np.inf]}),
            "months, row 1: balance: 'inf' is not a number",
        ),
        (
            pd.DataFrame({"month": MONTHS, "rate_pct": 0.05}),
            "months, row 0: rate_pct: '0.05' and the values below",
        ),
        (pd.DataFrame({"month": [pd.NaT], "balance": 1}), "months, row 0: month: has no value"),
        (pd.DataFrame({"month": [2026.10]}), "months, row 0: month: '2026.1' may be January, or October"),
        (pd.DataFrame({"balance": [1]}), "months: no column is headed month"),
        (pd.DataFrame(), "months: is empty"),
        (pd.DataFrame(columns=["month"]), "months: has no values below its header"),
        (pd.DataFrame([MONTHS], columns=["month", "month"]), "months: 2 columns are headed month"),
        (pd.DataFrame({("month", "first"): MONTHS}), "months: has a MultiIndex"),
    ],
)
def test_a_fault_in_a_frame_names_its_parameter_and_position(frame, message):
    with pytest.raises(InputError) as refusal:
        table(frame)
    assert str(refusal.value).startswith(message)
    assert refusal.value.problems[0].parameters[0] == "months"


def test_series_from_an_index_of_dates_and_from_the_api():
    shown = api.series("UNRATE")
    indexed = pd.DataFrame({"UNRATE": shown["value"].to_numpy()}, pd.DatetimeIndex(shown["date"].to_numpy()))
    for frame in (shown, indexed, pd.concat([shown, shown.assign(series="OTHER")])):
        given = Given(frame, "files")
        assert kind_of_table(given, DETECT) == "series"
        assert read_series(given)["UNRATE"].values.tolist() == shown["value"].tolist()
    with pytest.raises(InputError, match="files: value is no series' name"):
        read_series(Given(shown[["date", "value"]], "files"))


def test_reported_months_from_the_api(loaded, tmp_path):
    deal = read_document(deal_file("STACR-2026-DNA1"))
    (path := tmp_path / "months.csv").write_text(
        f"payment,pool_balance,losses\n1,{deal.cutoff_balance - 1e8},0\n"
    )
    api.load(path, deal=deal.name)
    given = Given(api.reported(deal.name), "files")
    assert kind_of_table(given, DETECT) == "reported"
    found, expected = (read_reports(each, DETECT, lambda _: deal, deal)[0] for each in (given, path))
    assert found == expected


def test_a_loss_series_from_the_api():
    path = api.hedge_model(table="path", months=24, loans=50, pool_loans=100)
    found = read_loss_series(Given(path, "losses"), DETECT, {})
    assert found["house_price_index"].tolist() == path["house_price_index"].tolist()


@pytest.mark.parametrize(
    ("read", "text"),
    [
        (read_fee_grid, ",<=80,>80\n<=699,1.125,2.5\n>=700,0.25,\n"),
        (read_rate_card, "ltv,cover_pct,<700,700+\n85.01-90,25,0.9,0.4\n90.01-95,30,1.2,\n"),
    ],
)
@pytest.mark.parametrize("index", [None, 0])
def test_grids(tmp_path, read, text, index):
    (path := tmp_path / "grid.csv").write_text(text)
    assert read(Given(pd.read_csv(io.StringIO(text), index_col=index), "grid")) == read(path)


def test_a_tape_with_a_header_and_the_tape_that_was_read(tmp_path):
    path = write(
        tmp_path, "a.csv", "loan_id,upb,rate,fico,first_time,exit_code", "1,1e5,6.125,,Y,", "2,0,7,999,,01"
    )
    expected = read_loan_files([path])
    assert_same_loans(read_loan_files([Given(pd.read_csv(path), "files")]), expected)
    pd.testing.assert_frame_equal(read_loan_files([Given(expected.tape, "files")]).tape, expected.tape)


def test_agency_files_read_without_a_header(tmp_path):
    rows = performance(1, 201003, 99900.45), closing(1, 201004, "01", 99900.45)
    paths = [write(tmp_path, "orig.txt", origination(1)), write(tmp_path, "perf.txt", *rows)]
    assert kind_of_table(headerless(paths[1]), DETECT) == "loans"
    assert_same_loans(read_loan_files([headerless(path) for path in paths]), read_loan_files(paths))
    bad = headerless(paths[1])
    bad.value.loc[0, 2] = -5
    with pytest.raises(InputError, match=r"files, row 0: field 3 \(balance\): '-5'"):
        read_loan_files([bad])


def test_every_real_agency_file_equals_its_frame(data):
    paths = [*data.glob("loans/fannie/*"), *data.glob("loans/freddie/*.txt"), *data.glob("loans/crt/26*")]
    assert len(paths) > 5
    for path in paths:
        assert_same_loans(read_loan_files([headerless(path)]), read_loan_files([path]))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"sep": "|"}, "has a loan for its header"),
        ({"sep": "|", "header": None, "usecols": range(2, 40)}, "lacks some fields"),
        ({"header": None}, "has not been split"),
        ({}, "has not been split"),
        ({"sep": "|", "header": None}, "without their leading zeros"),
    ],
)
def test_what_pandas_has_destroyed_is_refused(tmp_path, options, message):
    first = write(tmp_path, "a.txt", fannie(1, "012017", 99900, 1))
    second = write(tmp_path, "b.txt", fannie(1, "022017", 99800, 2), fannie(1, "032017", 99700, 3))
    with pytest.raises(InputError, match=f"files: .*{message}"):
        read_loan_files([first, Given(pd.read_csv(second, **options), "files")])
