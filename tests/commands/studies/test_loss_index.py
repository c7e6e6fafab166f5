import pandas as pd
import pytest

from surveil import api
from tests.readers.loans.rows import closing, origination, performance, snapshot, write


def sold(number, period, loss):
    return closing(number, period, "09", 90000, {15: 90000 - loss, 17: 0, 22: -loss, 28: 0})


@pytest.fixture
def files(tmp_path):
    """Of 2010: $100,000 and $300,000 in CT, and $100,000 in FL. Of 2009: $100,000 in CT."""
    terms = write(
        tmp_path,
        "orig.txt",
        origination(1),
        origination(2, {11: 300000}),
        origination(3, {17: "FL"}),
        origination(4, {2: 201002}),
        origination(5),
    )
    early = write(tmp_path, "early.txt", *(performance(number, 201101, 90000) for number in (1, 2, 3, 4, 9)))
    late = write(
        tmp_path,
        "late.txt",
        sold(1, 201102, 40000),
        closing(2, 201104, "01", 90000),
        sold(3, 201103, 10000),
        closing(4, 201102, "09", 90000),
    )
    return [late, terms, early]


def test_losses_are_divided_by_the_original_balance_of_their_vintage_and_state(files):
    found = api.loss_index(files, notional=1e6)
    series = dict(list(found.groupby(["vintage", "state"])))
    assert {key: rows["loss_pct"].tolist() for key, rows in series.items()} == {
        (2009, "CT"): [0, 0],
        (2010, "CT"): [0, 10, 0, 0],
        (2010, "FL"): [0, 0, 10],
    }
    assert series[2010, "CT"]["payment"].tolist() == [0, 100000, 0, 0]
    assert series[2010, "CT"]["age"].tolist() == [11, 12, 13, 14]
    assert series[2009, "CT"]["unsettled"].tolist() == [0, 1]
    notes = " ".join(found.attrs["notes"])
    assert "count as no loss: 1." in notes
    assert "first payment date or state: 1." in notes


@pytest.mark.parametrize(
    ("by", "last"), [("none", [50 / 6]), ("vintage", [0, 10]), ("state", [8, 10]), ("both", [0, 10, 10])]
)
def test_each_grouping(files, by, last):
    found = api.loss_index(files, by=by)
    ends = found["month"].diff(-1) != -pd.to_timedelta(found["month"].dt.days_in_month, "D")
    assert found["cumulative_loss_pct"][ends].tolist() == pytest.approx(last)


def test_an_index_loads_into_hedge(surveil, files):
    assert surveil("loss-index --out states.csv", *files).status == 0
    assert surveil("loss-index --by vintage --out all.xlsx", *files).status == 0
    done = surveil("hedge states.csv --index all.xlsx --vintage 2010 --state ct --using index --out fit.csv")
    assert done.status == 0
    # Losses of 0, 10, 0, 0 on an index of 0, 8, 2, 0: the slope is 55 / 43.
    assert pd.read_csv("fit.csv")["index_notional"][0] == pytest.approx(400000 * 55 / 43, abs=0.01)


def test_an_index_goes_straight_into_hedge(files):
    states, whole = api.loss_index(files), api.loss_index(files, by="vintage")
    found = api.hedge(states, index=whole, vintage=2010, state="ct", using="index")
    assert found["index_notional"][0] == pytest.approx(400000 * 55 / 43, abs=0.01)


def test_frames_give_what_their_files_do(files):
    frames = [pd.read_csv(file, sep="|", header=None, dtype=str) for file in files]
    pd.testing.assert_frame_equal(api.loss_index(frames), api.loss_index(files))


def test_files_that_cannot_make_an_index_are_refused(files, tmp_path):
    pool = write(tmp_path, "pool.txt", snapshot(1, 202503, 98000))
    for given, message in (
        (files[1], "add the performance"),
        (files[2], "add the origination"),
        (pool, "pool"),
    ):
        with pytest.raises(api.InputError, match=message):
            api.loss_index(given)


def test_real_losses_add_up_to_the_tape_s(data):
    files = sorted((data / "loans" / "fannie").glob("*_2007Q3.txt"))
    index, months = api.loss_index(files), api.tape(files, table="months").set_index("month")
    assert index.groupby("month")["losses"].sum().tolist() == pytest.approx(
        (months["losses"] - months["recoveries"]).tolist()
    )
    assert index.groupby(["vintage", "state"])["loans"].first().sum() == 176
