import numpy as np
import pandas as pd
import pytest

from surveil import api
from surveil.economy.history import history_of
from surveil.economy.states import INDEXES, SHARES, shipped_indexes, state_gaps, typical_shares
from surveil.store.series import StoredSeries
from surveil.terms.us_states import INDEXED, STATES

FLORIDA, TEXAS, PUERTO_RICO = map(STATES.index, ("FL", "TX", "PR"))


def months(*names):
    return np.array(names, dtype="datetime64[M]").astype(np.int64)


def moves(gaps, first, last):
    return np.diff(gaps.at(months(first, last)))[:, 0]


def test_one_state_moves_against_another_as_fhfa_publishes():
    moved = moves(state_gaps({}), "2006-08", "2011-08")
    # FHFA's figures for the third quarters of 2006 and 2011.
    assert moved[FLORIDA] - moved[TEXAS] == pytest.approx(np.log(270.22 / 476.82) - np.log(219.82 / 211.48))
    assert moved[PUERTO_RICO] == 0


def test_a_typical_pool_follows_the_national_index_although_the_states_indexes_turned_later():
    assert typical_shares() @ moves(state_gaps({}), "2006-08", "2008-11") == pytest.approx(0, abs=1e-12)


def test_after_its_index_ends_a_state_moves_with_the_nation():
    gaps = state_gaps({})
    assert gaps.known_to[FLORIDA] == months("2024-12")
    assert not moves(gaps, "2024-11", "2026-11").any()


def test_a_newer_file_on_another_base_extends_the_indexes(tmp_path, db):
    rows = [f"{code},2024,4,200\n{code},2025,1,{180 if code == 'FL' else 200}\n" for code in INDEXED]
    (tmp_path / "hpi_at_state.csv").write_text("".join(rows))
    loaded = api.load(tmp_path / "hpi_at_state.csv")
    assert len(loaded) == 51 and not loaded.attrs["notes"]
    assert list(StoredSeries(db)["AKSTHPI"].values) == [200, 200]  # The first row is no header.
    gaps = state_gaps(StoredSeries(db))
    moved = moves(gaps, "2024-11", "2025-02")
    assert moved[FLORIDA] - moved[TEXAS] == pytest.approx(np.log(0.9))
    assert gaps.known_to[FLORIDA] == months("2025-03")
    assert moves(gaps, "2006-08", "2024-11") == pytest.approx(moves(state_gaps({}), "2006-08", "2024-11"))


def test_one_states_newer_quarters_are_measured_against_the_national_index(db):
    api.load(pd.Series([200, 180], pd.to_datetime(["2024-10-01", "2025-01-01"]), name="FLSTHPI"))
    moved = moves(state_gaps(StoredSeries(db)), "2024-11", "2025-02")
    before, after = history_of({}).house_prices.at(months("2024-11", "2025-02"))
    assert moved[[FLORIDA, TEXAS]] == pytest.approx([np.log(0.9 * before / after), 0])


@pytest.mark.parametrize(
    ("row", "fault"),
    [
        ("Flrida,2025,1,100", r"a.csv:3: 'Flrida' is not a state. Did you mean Florida"),
        ("FL,2024,4,101", "a.csv:3: 2024-10-01 is given twice"),
        ("FL,2025,5,100", "a.csv:3"),
    ],
)
def test_a_bad_row_of_the_states_file_is_named(tmp_path, row, fault):
    (tmp_path / "a.csv").write_text(f"state,yr,qtr,index\nFL,2024,4,100\n{row}\n")
    with pytest.raises(api.InputError, match=fault):
        api.load(tmp_path / "a.csv")


@pytest.mark.slow
def test_the_shipped_files_are_what_the_tool_writes(data):
    from tools.rebuild_regional import indexes, shares

    assert indexes(data / "regional" / "hpi_at_state.csv") == INDEXES.read_text()
    assert list(shipped_indexes()) == list(INDEXED)
    samples = (
        "fannie/Acquisition_2007Q3.txt",
        "freddie/orig_2006_16col.derived.parquet",
        "freddie/historical_data_2020Q1.first9572.txt",
    )
    assert shares([data / "loans" / name for name in samples]) == SHARES.read_text()
