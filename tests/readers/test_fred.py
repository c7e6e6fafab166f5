"""FRED's files, and fetching them from a server that the test runs."""

import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from types import SimpleNamespace

import pytest

from surveil import api
from surveil.cli import run
from surveil.readers.series import download
from surveil.readers.series.fred import is_series_header, read_series

ANSWERS = {
    "UNRATE": (200, b"observation_date,UNRATE\n2090-01-01,4.5\n2090-02-01,\n2090-03-01,4.7\n"),
    "PAGE": (200, b"<html><body>Down for maintenance</body></html>"),
    "OTHER": (200, b"observation_date,GS10\n2090-01-01,4.5\n"),
    "CUT": (200, b"observation_date,CUT\n2090-01-01,4"),
    "BUSY": (503, b""),
    "GS10": (200, b"observation_date,GS10\n2090-01-01,463\n"),
}
REFUSALS = []
"""The status and the Retry-After of the next answers, whatever is asked for."""


class Fred(BaseHTTPRequestHandler):
    def do_GET(self):
        name = self.path.removeprefix("/graph.csv?id=")
        status, body = ANSWERS.get(name, (404, b""))
        status, wait = REFUSALS.pop(0) if REFUSALS else (status, None)
        self.send_response(status)
        if wait:
            self.send_header("Retry-After", wait)
        self.send_header("Content-Length", str(len(body) + 3 * (name == "CUT")))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@pytest.fixture(autouse=True)
def waits(monkeypatch):
    """The seconds that `fetch` would have slept, on a clock that stands at the start of 2030."""
    slept = []
    REFUSALS.clear()
    monkeypatch.setattr(download, "time", SimpleNamespace(sleep=slept.append, time=lambda: 1893456000))
    return slept


@pytest.fixture(autouse=True)
def local_fred(monkeypatch):
    with HTTPServer(("127.0.0.1", 0), Fred) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        monkeypatch.setenv("SURVEIL_FRED_URL", f"http://127.0.0.1:{server.server_port}/graph.csv")
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        yield
        server.shutdown()


@pytest.mark.parametrize(
    ("file", "text"),
    [
        ("a.csv", "observation_date,GS10\n2020-01-01,1.76\n2020-02-01,\n2020-03-01,0.87\n"),
        ("a.csv", "DATE,GS10\n2020-01-01,1.76\n2020-02-01,.\n2020-03-01,0.87\n"),
        ("gs10 (1).csv", "date,value\n2020-03-01,0.87\n2020-01-01,1.76\n"),
    ],
)
def test_each_layout(tmp_path, file, text):
    (tmp_path / file).write_text(text)
    dates, values = read_series(tmp_path / file)["GS10"]
    assert is_series_header(text.split()[0].split(","))
    assert (dates.astype(str).tolist(), values.tolist()) == (["2020-01-01", "2020-03-01"], [1.76, 0.87])


def test_reported_balances_are_no_series():
    assert not is_series_header(["date", "pool_balance"])


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("2020-01-01,1\n2020-01-01,2", r"a\.csv:3: 2020-01-01 is given twice"),
        ("2020-01-01,1\n2020-02-01,high", r"a\.csv:3: "),
        ("2020-01-01,.", "GS10 has no values"),
    ],
)
def test_faults_name_their_line(tmp_path, rows, message):
    (tmp_path / "a.csv").write_text(f"DATE,GS10\n{rows}\n")
    with pytest.raises(api.InputError, match=message):
        read_series(tmp_path / "a.csv")


def test_every_real_download_reads(data):
    files = sorted(data.glob("fred*/*.csv"))
    assert len(files) > 20
    assert [list(read_series(file)) for file in files] == [[file.stem] for file in files]


def test_a_fetched_series_is_stored_once_and_extends_the_shipped_one():
    assert [api.fetch("unrate")["status"].item() for _ in range(2)] == ["loaded", "unchanged"]
    last = api.series("unrate").tail(3)
    assert last["source"].tolist() == ["shipped", "loaded", "loaded"]
    assert last["value"].tolist()[1:] == [4.5, 4.7]


@pytest.mark.parametrize(
    ("name", "status", "message"),
    [
        ("NONE", 2, "has no series NONE"),
        ("OTHER", 2, "answered with GS10"),
        ("A&B", 2, "is not a FRED name"),
        ("PAGE", 1, "did not answer with a table"),
        ("CUT", 1, "cut short"),
        ("BUSY", 1, "on each of 4 tries"),
        ("GS10", 1, "463 looks like basis points"),
    ],
)
def test_a_failed_fetch_says_why_and_stores_nothing(capsys, name, status, message):
    assert run(["fetch", "UNRATE", name]) == status
    said = " ".join(capsys.readouterr().err.split())
    assert message in said
    assert ("Nothing was stored; `surveil fetch UNRATE`" in said) == (name != "A&B")
    assert set(api.series()["source"]) == {"shipped"}


def test_a_busy_server_is_tried_again_after_the_wait_that_it_asks_for(waits):
    REFUSALS.extend([(429, "7"), (503, "Tue, 01 Jan 2030 00:00:20 GMT"), (429, "soon")])
    assert api.fetch("UNRATE")["latest"].item() == 4.7
    assert waits == [7, 20, 4]


def test_a_long_wait_is_not_sat_out_and_every_failure_is_named(waits):
    REFUSALS.append((429, "3600"))
    with pytest.raises(api.SurveilError, match=r"(?s)UNRATE.*wait of 3,600 seconds.*has no series NONE"):
        api.fetch(["UNRATE", "NONE"])
    assert not waits
