import sys

import pytest

from surveil import api
from tests.shipped import DNA1


@pytest.mark.parametrize("line", ["summary", "breaches", "compare 1 1", "explain --payment 15", "value"])
def test_tables_fit_eighty_columns_and_lose_no_figure(loaded, surveil, monkeypatch, line):
    api.replay(DNA1, scenario="crisis", to="call")
    piped = surveil(line).out
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.setenv("NO_COLOR", "1")
    narrow = surveil(line).out
    assert max(map(len, narrow.splitlines())) <= 80 < max(map(len, piped.splitlines()))
    assert {word for word in piped.split() if word[-1].isdigit()} <= set(narrow.split())
