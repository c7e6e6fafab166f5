"""Every printed cell of the STACR 2026-DNA1 offering memorandum's tables."""

import pandas as pd
import pytest

from surveil import api

HALF = 0.5 + 1e-6


def printed(data, table):
    frame = pd.read_csv(data / "memorandum" / f"stacr_2026_dna1_{table}.csv")
    names = {
        "class": "tranche",
        "cpr_pct": "cpr",
        "cer_pct": "cdr",
        "rm_pct": "rate_cut",
        "payment_number": "payment",
    }
    return frame.rename(columns=names).astype({"cpr": float} if "cpr_pct" in frame else {})


def beside(cells, table, keys):
    """Return the printed cells with ours beside them, one grid for each basis and rate cut."""
    parts = []
    for (basis, cut), group in cells.groupby(["basis", "rate_cut"]):
        speeds = {name: group[name].unique() for name in ("cpr", "cdr")}
        ours = api.grid("2026-dna1", table=table, to=basis, rate_cut=cut, **speeds)
        parts.append(group.merge(ours, on=keys, suffixes=("_printed", ""), validate="1:1"))
    return pd.concat(parts)


def test_average_lives(data, loaded):
    both = beside(printed(data, "wal"), "wal", ["tranche", "cpr", "cdr"])
    assert len(both) == 468
    assert (both["wal_years"] - both["wal_years_printed"]).abs().max() <= HALF / 100


def test_declining_balances(data, loaded):
    cells = printed(data, "declining_balances").assign(basis="maturity", rate_cut=0, cdr=0)
    both = beside(cells, "balances", ["tranche", "cpr", "payment"])
    assert len(both) == 366
    assert (both["balance_pct"] - both["pct_outstanding"]).abs().max() <= HALF
    assert (both["date"] == pd.to_datetime(both["date_printed"])).all()


def test_cumulative_credit_events(data, loaded):
    both = beside(printed(data, "cum_credit_events").assign(rate_cut=0), "credit-events", ["cpr", "cdr"])
    assert len(both) == 96
    assert (both["credit_events_pct"] - both["cum_credit_events_pct_of_cutoff"]).abs().max() <= HALF / 10


def test_principal_windows(loaded):
    ours = api.grid("2026-dna1", cpr=10, table="windows", to="call").set_index("tranche")
    windows = {"A-1": (1, 37, 1.59), "M-1": (1, 45, 1.75), "M-2A": (45, 53, 4.11), "M-2B": (53, 60, 4.79)}
    for name, expected in windows.items():
        assert tuple(ours.loc[name, ["first_payment", "last_payment", "wal_years"]]) == pytest.approx(
            expected, abs=0.005
        )


def test_the_replay_pays_the_principal_behind_the_tables(loaded):
    api.replay("2026-dna1", cpr=10, to="call")
    paid = api.ledger(tranche="M-1")
    years = (30 * paid["payment"] + 8) / 360
    assert (paid["principal"] * years).sum() / 275_900_000 == pytest.approx(1.75, abs=0.005)
