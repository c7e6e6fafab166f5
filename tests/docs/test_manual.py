"""The manual's commands print what it shows, its examples load, its links work and its references are current.

A page shows output in a `console` block: a line that starts with `$` is a command, and the lines below are what it
prints, with `...` for lines left out. A block that follows the words "as `NAME`:" is saved under that name.
"""

import re
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pandas as pd
import pytest

from surveil import api
from surveil.report.validation import by_source
from tests.examples import assert_examples_hold
from tools import reference

ROOT = Path(__file__).resolve().parents[2]
DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]
BLOCK = re.compile(r"(?:as\s+`(?P<file>[\w.-]+)`:\n\n)?^```(?P<language>\w*)\n(?P<body>.*?)^```", re.M | re.S)


def text_of(page):
    return (ROOT / page).read_text(encoding="utf-8")


def blocks(page, language):
    return [block["body"] for block in BLOCK.finditer(text_of(page)) if block["language"] == language]


def commands_in(page):
    """Return the `surveil` lines of a page's `sh` blocks, without the program's name or a comment."""
    lines = "".join(blocks(page, "sh")).splitlines()
    return [
        line.removeprefix("surveil ").partition("  #")[0].strip()
        for line in lines
        if line.startswith("surveil ")
    ]


def is_excerpt(shown, printed):
    """Say whether `shown` is all of `printed`, in order, except where it has a line of `...`."""
    pattern = "".join(r"(?:.*\n)+?" if line == "..." else re.escape(line) + r" *\n" for line in shown)
    return re.fullmatch(pattern, printed) is not None


@pytest.mark.slow
@pytest.mark.parametrize(
    "page", [page.relative_to(DOCS).as_posix() for page in PAGES[1:] if blocks(page, "console")]
)
def test_a_page_shows_what_its_commands_print(page, surveil, library_db, db, tmp_path):
    for block in BLOCK.finditer(text_of(DOCS / page)):
        if block["file"]:
            (tmp_path / block["file"]).write_text(block["body"], encoding="utf-8")
        if block["language"] != "console":
            continue
        before, *examples = re.split(r"^\$ surveil ", block["body"], flags=re.M)
        assert not before, "a console block must start with a surveil command"
        for command, *shown in map(str.splitlines, examples):
            if command == "load --library" and not shown and not db.exists():
                shutil.copy(library_db, db)
                continue
            result = surveil(command)
            assert result.status == 0, f"surveil {command}\n{result.err}"
            if shown:
                assert is_excerpt(shown, result.out), f"surveil {command} now prints:\n{result.out}"


@pytest.mark.parametrize(
    ("shown", "expected"),
    [
        (["a", "b 1", "c"], True),
        (["...", "b 1", "..."], True),
        (["a", "...", "c"], True),
        (["a", "c"], False),
        (["a", "b 1"], False),
        (["...", "b 2", "..."], False),
        (["...", "b", "..."], False),
        (["...", "c", "...", "a"], False),
    ],
)
def test_stale_output_is_noticed(shown, expected):
    assert is_excerpt(shown, "a\nb 1\nc\n") is expected


def test_every_guide_to_the_commands_shows_output():
    # One guide is of the API, and the other needs the agencies' loan files, which cannot ship.
    guides = [
        page for page in (DOCS / "guides").glob("*.md") if page.name not in ("notebooks.md", "refit.md")
    ]
    assert [page.name for page in guides if not blocks(page, "console")] == []


@pytest.mark.slow
def test_the_notebook_guide_shows_what_its_code_prints(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = "\n".join(blocks("docs/guides/notebooks.md", "pycon"))
    assert_examples_hold(text, {}, "notebooks.md")


@pytest.mark.slow
def test_the_readme(surveil, tmp_path):
    printed = {}
    for command in commands_in("README.md"):
        result = surveil(command)
        assert result.status == 0, f"surveil {command}\n{result.err}"
        printed[command] = result.out
    assert "Serious breaches" in printed["demo"]
    assert "Who loses what" in printed["demo"]
    assert (tmp_path / "surveil-report.html").exists()


def test_commands_that_need_your_own_files_use_real_flags(surveil, monkeypatch):
    monkeypatch.setenv("COLUMNS", "200")
    used = {}
    for name, *words in (command.split() for page in PAGES for command in commands_in(page)):
        used.setdefault(name, set()).update(word for word in words if word.startswith("--"))
    for name, flags in used.items():
        result = surveil(f"{name} --help")
        assert result.status == 0, name
        assert flags - {"--help"} <= set(re.findall(r"--[\w-]+", result.out)), name


def test_the_example_deal_loads_and_replays(tmp_path):
    (tmp_path / "deal.yaml").write_text(blocks("docs/reference/deal-files.md", "yaml")[0])
    assert set(api.load(tmp_path / "deal.yaml")["status"]) == {"new"}
    assert len(api.replay("example-1")) == 6


@pytest.mark.parametrize("model", ["logit", "jump"])
def test_a_models_example_scenario_loads(model, tmp_path):
    (tmp_path / "scenario.yaml").write_text(blocks(f"docs/models/{model}.md", "yaml")[0])
    assert set(api.load(tmp_path / "scenario.yaml")["status"]) == {"new"}


def test_the_sql_example(db):
    exec(blocks("docs/reference/api.md", "python")[0], {})
    api.replay("2026-dna1", scenario="crisis")
    with closing(sqlite3.connect(db)) as connection:
        rows = connection.execute(blocks("docs/reference/database.md", "sql")[0]).fetchall()
    assert ("STACR-2026-DNA1", "B-3H", 56_953_878) in rows


@pytest.mark.parametrize("name", ["commands", "api", "database", "parameters"])
def test_the_references_are_current(name):
    for path, text in reference.rewritten(name).items():
        assert text_of(path) == text, "run: make docs"


def test_the_api_page_has_every_public_name():
    page = text_of("docs/reference/api.md")
    assert [name for name in api.__all__ if f"### `{name}`" not in page and f"| `{name}` |" not in page] == []


def test_the_counts_of_validate_are_those_on_record():
    checks = pd.concat(map(pd.read_csv, (ROOT / "tests" / "record").glob("validate-*.csv.gz")))
    counts = pd.crosstab(checks["source"], checks["status"])[["ok", "differs", "needs data"]]
    for source, ok, differs, needs_data, _ in by_source(checks.reset_index()).to_numpy():
        assert f"| {source} | {ok} | {differs} | {needs_data} |" in text_of("docs/evidence/validation.md")
    ok, differs, needs_data = counts.sum()
    readme = " ".join(text_of("README.md").split())
    assert f"{len(checks):,} published figures" in readme
    assert f"{ok:,} agree, {differs} differ and {needs_data} need data" in readme


def links_of(page):
    """Return the file and the anchor of each link to another part of the repository."""
    found = re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", text_of(page))
    return [((page.parent / target).resolve() if target else page, anchor) for target, anchor in found]


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", BLOCK.sub("", text_of(page)), re.M)
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def test_links_lead_to_pages_and_headings():
    broken = [
        f"{page.relative_to(ROOT)}: {linked.name}#{anchor}"
        for page in PAGES
        for linked, anchor in links_of(page)
        if not linked.exists() or (anchor and anchor not in anchors_of(linked))
    ]
    assert broken == []


def test_the_index_lists_every_page():
    listed = {linked for linked, _ in links_of(DOCS / "index.md")} | {DOCS / "index.md"}
    assert [page.name for page in PAGES[1:] if page not in listed] == []
