import os
import shlex
import shutil
from pathlib import Path
from types import SimpleNamespace

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

# Set here and not in a fixture, so that it also holds for session fixtures and for child processes.
os.environ["SURVEIL_TODAY"] = "2026-05-01"

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"


@pytest.fixture(scope="session")
def data():
    """The folder of third parties' files, which cannot be shipped with the project."""
    if not DATA.is_dir():
        reason = "needs third-party data in ../shared/data"
        pytest.fail(reason) if os.environ.get("CI") else pytest.skip(reason)
    return DATA


@pytest.fixture(autouse=True)
def db(tmp_path, monkeypatch):
    """Every test has a database of its own, which does not exist yet."""
    path = tmp_path / "surveil.db"
    monkeypatch.setenv("SURVEIL_DB", str(path))
    return path


@pytest.fixture(scope="session")
def library_db(tmp_path_factory):
    """A database that holds the whole library, which takes seconds to load. Copy it before use."""
    from surveil import api

    path = tmp_path_factory.mktemp("library") / "surveil.db"
    api.load(library=True, db=path)
    return path


@pytest.fixture(scope="session")
def _loaded(tmp_path_factory):
    from surveil import api
    from tests.shipped import deal_file

    path = tmp_path_factory.mktemp("loaded") / "surveil.db"
    names = ("STACR-2026-DNA1", "STACR-2026-DNA2", "STACR-2019-DNA1", "STACR-2014-DN2")
    api.load([deal_file(name) for name in names], db=path)
    return path


@pytest.fixture
def loaded(_loaded, db):
    """The test's database, holding 2026-DNA1, 2026-DNA2, 2019-DNA1 and 2014-DN2."""
    shutil.copy(_loaded, db)
    return db


@pytest.fixture
def surveil(capsys, tmp_path, monkeypatch):
    """Run a command line in this process, in the test's folder. Gives `status`, `out` and `err`."""
    from surveil.cli import run

    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("SURVEIL_DEBUG", "1")

    def call(line, *more):
        status = run([*shlex.split(line), *map(str, more)])
        out, err = capsys.readouterr()
        return SimpleNamespace(status=status, out=out, err=err)

    return call
