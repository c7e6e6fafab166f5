"""A run's notes keep their kinds, and a deal's notes are shown beside it."""

import gzip
import html
import re
from pathlib import Path

from surveil import api
from surveil.commands.shared.notes import stored_notes
from surveil.core.notes import ESTIMATE, START
from surveil.store.connection import reading
from surveil.store.runs import load_run

RELEASED = Path(__file__).parents[1] / "releases" / "0.1.0" / "surveil.db.gz"


def beside_the_deal(run, db, folder):
    api.report(run, out=folder / "report.html", db=db)
    page = (folder / "report.html").read_text(encoding="utf-8")
    return [html.unescape(note) for note in re.findall(r'<p class="quiet note">(.*?)</p>', page)]


def test_a_released_run_which_has_no_kinds_still_shows_a_deals_notes_beside_it(db, tmp_path):
    db.write_bytes(gzip.decompress(RELEASED.read_bytes()))
    with reading(db) as connection:
        settings = load_run(connection, 2).settings
    assert "note_kinds" not in settings
    (shown,) = beside_the_deal(2, db, tmp_path)
    assert shown.startswith("TEST-2026-1 starts after payment") and shown in settings["notes"]


def test_a_new_runs_kinds_survive_the_store(store, tmp_path):
    with reading(store) as connection:
        own = {note.kind: note.text for note in stored_notes(load_run(connection, 5)) if note.deal == "SMALL"}
    assert {ESTIMATE, START} <= own.keys()
    assert beside_the_deal(5, store, tmp_path) == list(own.values())
