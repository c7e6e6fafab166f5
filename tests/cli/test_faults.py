"""Faults of the machine, met by real processes."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

import surveil
from surveil import api
from tests import processes
from tests.shipped import DNA1, deal_file

# Root writes anywhere, unless it gives up that power.
AS_A_USER = ("setpriv", "--bounding-set=-dac_override") if os.geteuid() == 0 else ()


@pytest.fixture
def replayed(loaded):
    api.replay(DNA1)
    return loaded


def test_a_disk_that_fills_during_a_run_leaves_the_store_whole(replayed):
    before = api.ledger()
    result = processes.run("replay 2026-dna1", processes.limited("RLIMIT_FSIZE", 100_000))
    assert result.returncode == 1
    assert "free some disk space" in result.stderr
    assert api.runs()["run"].tolist() == [1]
    assert api.ledger().equals(before)


@pytest.mark.parametrize(
    "line", ["ledger --out kept.csv", "ledger --out kept.xlsx", "report --out kept.html"]
)
def test_a_disk_that_fills_during_output_leaves_the_old_file(replayed, tmp_path, line):
    (kept := tmp_path / line.split()[-1]).write_text("last month's")
    result = processes.run(line, processes.limited("RLIMIT_FSIZE", 20_000), cwd=tmp_path)
    assert result.returncode == 1
    assert f"{kept.name} was not written" in result.stderr
    assert kept.read_text() == "last month's"
    assert len(api.runs()) == 1  # This also clears away the database's empty log.
    assert sorted(path.name for path in tmp_path.iterdir()) == [kept.name, "surveil.db"]


def test_a_full_stdout_is_a_failure(loaded):
    with Path("/dev/full").open("w") as full:
        result = processes.run("deals", stdout=full)
    assert (result.returncode, result.stderr.count("\n")) == (1, 1)
    assert "No space left" in result.stderr


def test_a_closed_pipe_is_quiet(replayed):
    with processes.start("ledger") as process:
        assert process.stdout.readline().startswith("Run 1")
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == ("", 0)


def test_an_unwritable_output_is_refused_before_the_run(loaded, tmp_path):
    (folder := tmp_path / "closed").mkdir(mode=0o555)
    result = processes.run(f"replay 2026-dna1 --out {folder / 'run.csv'}", launcher=AS_A_USER)
    assert result.returncode == 2
    assert "may not be written" in result.stderr
    assert api.runs().empty


def test_a_read_only_database_can_be_read_but_not_written(loaded):
    loaded.chmod(0o444)
    assert DNA1 in processes.run("deals", launcher=AS_A_USER).stdout
    result = processes.run(f"load {deal_file('CAS-2014-C01')}", launcher=AS_A_USER)
    assert result.returncode == 1
    assert "a file that you may write" in result.stderr
    assert [file.name for file in loaded.parent.iterdir()] == [loaded.name]


def test_a_database_in_a_read_only_folder_can_be_read(loaded):
    loaded.parent.chmod(0o555)
    try:
        assert DNA1 in processes.run("deals", launcher=AS_A_USER).stdout
    finally:
        loaded.parent.chmod(0o755)


@pytest.mark.parametrize(
    ("offset", "message"), [(0, "is not a database"), (4096, "restore it from a backup")]
)
def test_a_corrupt_database_is_named_and_left_alone(replayed, surveil, offset, message):
    whole = replayed.read_bytes()
    replayed.write_bytes(damaged := whole[:offset] + b"\xa5" * (len(whole) - offset))
    for line in ("ledger", f"load {deal_file()}"):
        result = surveil(line)
        assert (result.status, message in result.err) == (2, True)
    assert replayed.read_bytes() == damaged


def test_a_read_only_install_with_no_home_still_runs(loaded, tmp_path):
    project, install = Path(surveil.__file__).parent.parent, tmp_path / "install"
    for folder in ("surveil", "db", "scenarios"):
        shutil.copytree(project / folder, install / folder, ignore=shutil.ignore_patterns("__pycache__"))
    subprocess.run(["chmod", "-R", "a-w", install], check=True)
    environment = {"PATH": os.environ["PATH"], "HOME": str(install / "nobody"), "SURVEIL_DB": str(loaded)}
    here = f"import surveil; assert surveil.__file__.startswith({str(install)!r})"
    try:
        result = processes.run("replay 2026-dna1", here, launcher=AS_A_USER, cwd=install, env=environment)
    finally:
        subprocess.run(["chmod", "-R", "u+w", install], check=True)
    assert result.returncode == 0
    assert "Compiling the engine" in result.stderr
    assert not list(install.rglob("__pycache__"))
    assert len(api.runs()) == 1
