import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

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
