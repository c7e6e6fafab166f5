import io
import json
import subprocess
import sys
from datetime import datetime

import pandas as pd
import pytest
from openpyxl import load_workbook

from surveil import api
from tests.shipped import DNA1

CONTRACT = {
    "deals": "deal",
    "show 2026-dna1": "tranche attach_pct detach_pct margin_pct",
    "scenarios": "scenario",
    "runs": "run",
    "summary": "deal tranche",
    "compare 1 1": "deal tranche",
    "ledger": "deal payment date tranche opening interest principal writedown writeup closing",
    "triggers 1": "deal payment date test value threshold headroom passed status",
    "breaches": "deal test first_payment last_payment",
    "events": "deal payment date kind",
    "payments": "deal payment date pool_closing",
    "explain --payment 40": "step item amount",
    "grid 2026-dna1 --cpr 5,10 --cdr 0,1 --rate-cut 0,0.01": "tranche cpr cdr rate_cut wal_years",
    **{
        f"grid 2026-dna2 --cpr 10 --table {table}": "cpr"
        for table in ("balances", "credit-events", "windows", "yields")
    },
    "value --dm 150": "tranche clean_price dirty_price dm_bp yield_pct rate_duration spread_duration",
    "breakeven 2014-dn2": "tranche cdr cumulative_loss_pct",
}


def test_every_command_gives_its_columns_in_every_format(surveil, loaded):
    assert surveil("replay 2026-dna1 --cpr 15 --cdr 2 --severity 40 --lag 12 --to call").status == 0
    for line, columns in CONTRACT.items():
        table, csv, as_json = (surveil(line, "--format", form) for form in ("table", "csv", "json"))
        assert (table.status, csv.status, as_json.status) == (0, 0, 0), line
        frame, records = pd.read_csv(io.StringIO(csv.out)), json.loads(as_json.out)
        assert set(columns.split()) <= set(frame), line
        assert (len(records), list(records[0])) == (len(frame), list(frame)), line
        assert "---" in table.out, line


def test_a_projection_states_its_basis_and_assumed_terms_without_spoiling_csv(surveil, loaded):
    table, csv = surveil("replay 2019-dna1"), surveil("replay 2019-dna1 --to maturity --format csv")
    assert "to clean-up" in table.out
    assert "Assumed terms of STACR-2019-DNA1" in table.out
    assert "to maturity" in csv.err
    assert "Assumed terms" in csv.err
    assert csv.out.startswith("run,deal,tranche")


def test_a_workbook_holds_real_numbers_and_dates(surveil, loaded, tmp_path):
    surveil("replay 2026-dna1")
    assert surveil("ledger --tranche A-1 --out ledger.xlsx").out == ""
    header, first, *_ = load_workbook(tmp_path / "ledger.xlsx").active.values
    row = dict(zip(header, first, strict=True))
    assert (row["date"], row["opening"]) == (datetime(2026, 3, 25), 275_900_000)


def test_every_way_of_giving_a_curve_gives_the_same_run(surveil, loaded, tmp_path):
    (tmp_path / "speeds.csv").write_text("month,cpr\n1,4\n2,8\n3,12\n")
    (tmp_path / "pasted.yaml").write_text("cpr: |\n  4\n  8\n  12\n")
    (tmp_path / "column.json").write_text('{"cpr": {"csv": "speeds.csv", "column": "cpr"}}')
    ways = [
        "--cpr 4,8,12",
        "--cpr 1:4,3:12",
        "--cpr speeds.csv:cpr",
        "--scenario pasted.yaml",
        "--scenario column.json",
    ]
    for way in ways:
        assert surveil(f"replay 2026-dna1 --stop-after 6 {way}").status == 0
    prepaid = [api.payments(run)["prepaid_principal"].tolist() for run in range(1, 6)]
    assert prepaid == [prepaid[0]] * 5
    assert prepaid[0][1] / api.payments()["pool_opening"][1] == pytest.approx(1 - 0.88 ** (1 / 12))


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("replay 2026-dna9", "Did you mean STACR-2026-DNA"),
        ("replay", "name one or more deals"),
        ("replay 2026-dna1 --scenario crsis", "Did you mean crisis"),
        ("replay 2026-dna1 --cpr 150", "--cpr: 150 is out of range"),
        ("replay 2026-dna1 --cdr nan", "--cdr"),
        ("replay 2026-dna1 --cdr 100PSA", "PSA is for prepayments"),
        ("replay 2014-dn2 --fail delinquency", "has no delinquency test"),
        ("replay 2026-dna1 --out nowhere/x.csv", "does not exist"),
        ("replay 2026-dna1 --out surveil.db", "is a database"),
        ("replay 2026-dna1 --as-of 2026-09", "has no reported month"),
        ("ledger", "there is no run yet"),
        ("ledger 99999999999999999999", "there is no run"),
        ("grid 2026-dna1 --cpr ten", "--cpr takes numbers"),
        ("breakeven 2026-dna1 --cdr 1", "leave out --cdr"),
        ("load missing.yaml", "missing.yaml"),
    ],
)
def test_bad_input_exits_2_and_leaves_the_database_alone(surveil, loaded, line, message):
    before = loaded.read_bytes()
    result = surveil(line)
    assert (result.status, result.out) == (2, "")
    assert message in result.err
    assert loaded.read_bytes() == before


def test_a_bad_file_gets_all_its_errors_and_nothing_is_loaded(surveil, loaded, tmp_path):
    text = (
        surveil("show 2026-dna1 --as-file")
        .out.replace("maturity_payment", "maturity_paymnt")
        .replace("3.525", "high", 1)
    )
    (tmp_path / "bad.yaml").write_text(text)
    (tmp_path / "good.yaml").write_text("cpr: 5\n")
    before, result = loaded.read_bytes(), surveil("load good.yaml bad.yaml")
    line = next(n for n, words in enumerate(text.splitlines(), 1) if "paymnt" in words)
    assert result.status == 2
    assert (
        f"bad.yaml:{line}: maturity_paymnt: is not a known key. Did you mean maturity_payment" in result.err
    )
    assert "minimum_pct" in result.err
    assert loaded.read_bytes() == before


def test_db_may_come_before_or_after_the_command(surveil, loaded, monkeypatch):
    monkeypatch.setenv("SURVEIL_DB", "elsewhere.db")
    assert DNA1 not in surveil("deals").out
    assert DNA1 in surveil("deals --db", loaded).out
    assert DNA1 in surveil("--db", f"sqlite:///{loaded}", "deals").out


def test_help_imports_no_heavy_library():
    script = "import sys; from surveil.cli import run; run(['--help']); run(['replay', '--help']); print(*sys.modules)"
    output = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    assert "--scenario" in output
    assert not {"numpy", "pandas", "numba", "sqlalchemy", "pydantic", "simpy", "scipy"} & set(output.split())


def test_every_public_name_can_be_imported():
    assert all(callable(getattr(api, name)) for name in api.__all__)
