"""The manual's commands run, its examples load, its links lead somewhere and its references are current."""

import re
import runpy
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from surveil import api

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", (ROOT / page).read_text(encoding="utf-8"), re.M | re.S)


def run_all(surveil, page):
    """Run a page's `surveil` lines in order, and return what each printed."""
    printed = {}
    for line in "".join(blocks(page, "sh")).splitlines():
        if line.startswith("surveil "):
            command = line.removeprefix("surveil ").partition("  #")[0].strip()
            result = surveil(command)
            assert result.status == 0, f"{line}\n{result.err}"
            printed[command] = result.out
    return printed


def test_the_readme(surveil, tmp_path):
    printed = run_all(surveil, "README.md")
    assert "Which tests fail" in printed["demo"]
    assert "Who loses what" in printed["demo"]
    assert (tmp_path / "surveil-report.html").exists()


def test_the_tutorial(surveil, tmp_path):
    (tmp_path / "months.csv").write_text(blocks("docs/tutorial.md", "csv")[0])
    printed = run_all(surveil, "docs/tutorial.md")
    assert api.breaches(2).query("test == 'delinquency'")["first_payment"].tolist() == [15]
    assert "2 of 2 reported class figures tie" in printed["tie-out 2026-dna1"]
    assert (tmp_path / "surveil-report.html").exists()


def test_the_example_files_load(loaded, tmp_path):
    months, holdings = blocks("docs/surveillance.md", "csv")
    files = {"deal.yaml": blocks("docs/deal-files.md", "yaml")[0], "months.csv": months}
    files["state.yaml"] = blocks("docs/surveillance.md", "yaml")[0]
    for name, text in (files | {"held.csv": holdings}).items():
        (tmp_path / name).write_text(text)
    assert set(api.load([tmp_path / name for name in files])["status"]) == {"new"}
    assert len(api.replay("example-1")) == 6
    assert set(api.tie_out("2026-dna1", as_of="2026-04")["status"]) == {"ties"}
    assert api.watch(holdings=tmp_path / "held.csv")["loss"].notna().all()


def test_the_python_and_sql_examples(db, capsys):
    exec(blocks("docs/api.md", "python")[0], {})
    assert "Basis: to clean-up" in capsys.readouterr().out
    with closing(sqlite3.connect(db)) as connection:
        rows = connection.execute(blocks("docs/database.md", "sql")[0]).fetchall()
    assert ("STACR-2026-DNA1", "B-3H", 56_953_878) in rows


@pytest.mark.parametrize("name", ["commands", "api", "database"])
def test_the_references_are_current(name):
    path, text = runpy.run_path(str(ROOT / "tools" / "reference.py"))["rewritten"](name)
    assert path.read_text(encoding="utf-8") == text, f"run: python docs/generate.py {name}"


def test_links_lead_to_pages_and_headings_and_the_readme_lists_every_page():
    for page in PAGES:
        for target, anchor in re.findall(
            r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", page.read_text(encoding="utf-8")
        ):
            linked = page.parent / target if target else page
            assert linked.exists(), f"{page.name}: {target}"
            if anchor:
                headings = re.findall(r"^#+ (.*)", linked.read_text(encoding="utf-8"), re.M)
                slugs = [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]
                assert anchor in slugs, f"{page.name}: {target}#{anchor}"
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []
