"""Small made-up inputs, a folder for each in `files`, that are easy to get wrong. The tests hold the right results."""

import shutil
from pathlib import Path

import pytest

FILES = Path(__file__).parent / "files"


@pytest.fixture
def case(library_db, db, tmp_path, monkeypatch):
    """Call with a folder's name to work among a copy of its files, on a database that holds the library."""

    def enter(name):
        shutil.copy(library_db, db)
        shutil.copytree(FILES / name, tmp_path, dirs_exist_ok=True)
        monkeypatch.chdir(tmp_path)
        return tmp_path

    return enter
