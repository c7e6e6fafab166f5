"""One store of runs on made-up deals, and a browser that opens local files."""

import json
import os
import shutil

import pytest

from surveil import api
from tests.report.cases import DEAL, REASON, SCENARIO, hostile_deal, plain_deal


@pytest.fixture(scope="session")
def store(tmp_path_factory):
    """Runs 1 (calm) and 2 (stress) of SMALL, 3 of the hostile deal, and 4, SMALL's reported months.

    Run 5 is projected from those months, and run 6 is one payment of a deal without tests.
    """
    folder = tmp_path_factory.mktemp("report")
    db = folder / "runs.db"
    documents = [
        plain_deal(),
        hostile_deal(),
        plain_deal() | {"name": "UNTESTED", "tests": {}},
        {"kind": "scenario", "name": "calm", "cpr": 20, "cdr": 0},
        {"kind": "scenario", "name": "stress", "cpr": 0, "cdr": 6, "severity_pct": 50},
        {"kind": "scenario", "name": SCENARIO, "description": REASON, "cpr": 0, "cdr": 6},
    ]
    for number, document in enumerate(documents):
        (folder / f"{number}.yaml").write_text(json.dumps(document))
    api.load(sorted(folder.glob("*.yaml")), db=db)
    for deal, scenario in (("SMALL", "calm"), ("SMALL", "stress"), (DEAL, SCENARIO)):
        api.replay(deal, scenario=scenario, db=db)
    months = folder / "months.csv"
    months.write_text(
        "deal,payment,pool_balance,M-2 tendered\nSMALL,1,995000,\nSMALL,2,990000,2000\nSMALL,4,980000,\n"
    )
    api.load(months, db=db)
    api.tie_out("SMALL", estimate=True, db=db)
    api.replay("SMALL", scenario="stress", estimate=True, db=db)
    api.replay("UNTESTED", scenario="stress", stop_after=1, db=db)
    return db


@pytest.fixture(scope="session")
def priced(store):
    """Add Monte Carlo runs to the store, and return their numbers. The hostile deal's is the latest.

    SMALL's starts from its reported months.
    """
    small = {"paths": 64, "loans": 64, "threads": 1, "db": store}
    frames = {
        "household": api.price("SMALL", prices={"M-2": 99}, sensitivities=True, estimate=True, **small),
        "neutral": api.price("UNTESTED", measure="risk-neutral", **small),
        "hostile": api.price(DEAL, scenario="golding-lucas-doubled", **small),
    }
    return {name: int(frame["run"].iloc[0]) for name, frame in frames.items()}


@pytest.fixture(scope="session")
def tab():
    """One offline tab for all tests, which compiles Plotly once, and the list of its faults."""
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        reason = "needs Chromium on the PATH"
        pytest.fail(reason) if os.environ.get("CI") else pytest.skip(reason)
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        page, faults = playwright.chromium.launch(executable_path=chromium).new_page(offline=True), []
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("pageerror", faults.append)
        page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
        page.on("request", lambda request: faults.append(request.url))
        yield page, faults


@pytest.fixture
def opened(tab, store, tmp_path):
    """Write a report and open it offline. The test fails on any other request, dialog or console error."""
    (page, faults), path = tab, tmp_path / "report.html"
    faults.clear()

    def open_report(runs, width=1280, db=store, **book):
        api.report(runs, out=path, db=db, **book)
        page.goto("about:blank")
        page.set_viewport_size({"width": width, "height": 900})
        page.goto(path.as_uri())
        return page

    yield open_report
    assert faults == [path.as_uri()]
