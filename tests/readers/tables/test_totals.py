"""Rows of totals are left out and named, whatever they are called; real rows that resemble them are kept."""

import io

import numpy as np
import pandas as pd
import pytest

from surveil import api

HEAD = "state,loan_id,balance,rate,seller"
CA = ["CA,L1,300000,4.25,Acme", "CA,L2,200000,4.75,Total Mortgage"]
NY = ["NY,L3,100000,5,Acme", "NY,L4,150000,6,Zenith"]

# The states' sums are 500,000 and 250,000, and their rates by balance 4.45 and 5.6; together, 4.8333.
LAYOUTS = {
    "after": [*CA, "CA Total,,500000,,", *NY, "NY Total,,250000,,"],
    "nested": [*CA, "CA,,500000,4.45,", *NY, "NY,,250000,5.6,", ",,750000,4.83,"],
    "above": ["All,,750000,,", "CA,,500000,,", *CA, "NY,,250000,,", *NY],
    "whole above and parts below": [",,750000,,", *CA, ",,500000,,", *NY, ",,250000,,"],
    "at the foot": [CA[0], NY[0], CA[1], NY[1], "CA,,500000,,", "NY,,250000,,", "Sum,,750000,,"],
    "names as ids": [*CA, "CA,California,500000,4.45,x", *NY, "NY,New York,250000,5.6,x"],
    "pivot": [*CA, "California,2,500000,4.45,x", *NY, "New York,2,250000,5.6,x"],
    "unread column": [*CA, *NY, ",,750000,,Gesamt"],
    "unknown word": [*CA, *NY, ",Yhteensä,750000,,"],
    "unusual ids": [*CA, "CA,Group 1,500000,4.45,x", *NY, "NY,Group 2,250000,5.6,x"],
    "counts": [*CA, *NY, ",Anzahl,4,,", "Number of loans,,4,,"],
    "summed rates": [*CA, *NY, ",,750000,20,"],
    "rounded": [*CA, *NY, ",,750001,,"],
    "does not tie": [*CA, *NY, "Grand Total,,990000,,"],
    "statistics": [
        *CA,
        *NY,
        "Average,,187500,5,",
        "Count,4,4,4,4",
        "Max,,300000,6,",
        "Total,4 loans,750000,,",
    ],
    "bare mean": [*CA, *NY, ",,750000,,", ",,187500,5,"],
    "in a column of numbers": [*CA, *NY, ",,750000,Total,"],
}


def summary(tmp_path, lines, form="csv"):
    text = "\n".join(lines)
    given = tmp_path / f"tape.{form}"
    if form == "csv":
        given.write_text(text, encoding="utf-8")
    else:
        frame = pd.read_csv(io.StringIO(text))
        if form == "frame":
            given = frame
        else:
            (frame.to_excel if form == "xlsx" else frame.to_parquet)(given, index=False)
    found = api.tape(given)
    return found.loc[0, ["loans", "balance"]].tolist(), " ".join(found.attrs["notes"])


@pytest.mark.parametrize("form", ["csv", "xlsx", "parquet", "frame"])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_totals_are_left_out_and_counted(tmp_path, layout, form):
    figures, notes = summary(tmp_path, [HEAD, *LAYOUTS[layout]], form)
    assert figures == [4, 750_000]
    assert f"not counted: {len(LAYOUTS[layout]) - 4}, at " in notes


@pytest.mark.parametrize(
    "lines",
    [
        ["balance,rate,region", "300000,4.25,W", "200000,4.75,W", "250000,5,E", "750000,4.63,All"],
        ["balance,rate", "300000,4.25", "200000,4.75", "250000,5", "750000,"],
        ["state,balance", "CA,300000", "CA,200000", "California,500000", "NY,250000", "New York,250000"],
        ["region,balance", "West,300000", "West,200000", "West Total,500000", "E,250000", "E Total,250000"],
        ["state;balance;rate", "CA;300.000,50;4,25", "CA;199.999,50;4,75", ";500.000,00;", "NY;250.000,00;5"],
        ["id,balance,rate", "1,300000,4", "2,200000,4", "3,250000,5", "Total,750000"],
    ],
)
def test_other_shapes_of_table(tmp_path, lines):
    assert summary(tmp_path, lines)[0] == [3, 750_000]


@pytest.mark.parametrize(
    "lines",
    [
        ["id,balance,rate", "1,100000,4", "2,100000,6", "3,200000,5"],
        ["id,balance,fico", "3,200000,", "1,100000,700", "2,100000,720"],
        ["id,balance,rate", "A,100000,4", "B,100000,4", "C,200000,4"],
        ["id,balance,rate", "1,100000,4", "2,100000,6", ",200000,6.5"],
        ["balance,rate", "100000,6", "100000,6", "200000,6"],
        ["balance,rate,fico", "100000,6,700", "100000,6,720", "200000,7,"],
        ["seller,id,balance,fico", "Acme,1,100000,700", "Acme,2,100000,720", "Total Mortgage,3,200000,"],
        ["seller,id,balance", "Acme,1,160000", "Total,2,50000", "Sum,3,190000"],
        ["servicer,balance,rate", "Acme,150000,4", "Total Mortgage,50000,5", "Zenith,200000,6"],
    ],
)
def test_real_loans_that_resemble_totals_are_kept(tmp_path, lines):
    figures, notes = summary(tmp_path, lines)
    assert figures == [3, 400_000]
    assert "totals" not in notes
    assert "add up" not in notes


def test_a_row_that_could_be_either_is_refused_or_named(tmp_path):
    with pytest.raises(api.InputError, match=r"csv:4: adds up the rows"):
        summary(tmp_path, ["balance,fico", "100000,700", "200000,720", "300000,"])
    figures, notes = summary(tmp_path, ["balance,rate", "100000,4", "300000,6", "400000,5.5"])
    assert figures == [3, 800_000]
    assert "are counted: line 4." in notes


def test_a_long_tape_with_gaps_loses_only_its_total():
    random = np.random.default_rng(1)
    count = 20_000
    tape = pd.DataFrame({"balance": 1000.0 * random.integers(30, 700, count), "fico": 700.0})
    tape.loc[random.random(count) < 0.2, "fico"] = np.nan
    whole = tape["balance"].sum()
    with_total = pd.concat([tape, pd.DataFrame({"balance": [whole], "fico": 700.0})])
    for given in (tape, with_total):
        assert api.tape(given).loc[0, ["loans", "balance"]].tolist() == [count, whole]


def test_reported_months_lose_their_totals_and_keep_a_month_that_equals_two(loaded, db):
    months = pd.DataFrame(
        {
            "month": ["2026-03", "2026-04", "2026-05", "Spring"],
            "pool_balance": [22.4e9, 22.3e9, 22.2e9, 22.2e9],
            "credit_event_balance": [1e5, 2e5, 3e5, 6e5],
            "losses": [1e4, 2e4, 3e4, 6e4],
        }
    )
    assert "not counted: 1, at row 3." in " ".join(api.load(months, deal="2026-dna1").attrs["notes"])
    assert api.reported("2026-dna1")["losses"].tolist() == [1e4, 2e4, 3e4]
