"""The steps of "Adding a collateral model" are all there is: they are followed here, in a copy of the project."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PAGE = (ROOT / "docs" / "adding-a-model.md").read_text(encoding="utf-8")


def blocks(language):
    return re.findall(rf"^```(?:{language})\n(.*?)^```", PAGE, re.M | re.S)


def follow_the_steps(project):
    for block in blocks("python|yaml"):
        heading, _, text = block.partition("\n")
        file = project / heading.removeprefix("# ")
        file.parent.mkdir(exist_ok=True)
        file.write_text(text, encoding="utf-8")
    for block in blocks("diff"):
        heading, _, hunks = block.partition("\n")
        file = project / heading.removeprefix("--- ")
        text = file.read_text(encoding="utf-8")
        for hunk in hunks.split("@@\n"):
            before, after = (
                "\n".join(line[1:] for line in hunk.splitlines() if line[0] != other) for other in "+-"
            )
            assert text.count(before) == 1, before
            text = text.replace(before, after)
        file.write_text(text, encoding="utf-8")


@pytest.mark.slow
def test_a_model_added_by_the_manual_replays_prices_and_passes_the_registrys_tests(tmp_path):
    project = tmp_path / "project"
    for folder in ("surveil", "db", "scenarios", "tests"):
        shutil.copytree(ROOT / folder, project / folder, ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copy(ROOT / "pyproject.toml", project)
    follow_the_steps(project)
    environment = os.environ | {"PYTHONPATH": str(project), "NUMBA_CACHE_DIR": str(tmp_path / "cache")}

    def python(*arguments):
        done = subprocess.run(
            [sys.executable, "-m", *arguments], cwd=project, env=environment, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    printed = [python(*line.split()) for line in blocks("sh")[0].splitlines()]
    assert "Model: toy." in printed[1]
    assert "Model: toy; 40 paths" in printed[2]
    assert "of run 2" in printed[3]
    assert "2 passed" in python("pytest", "tests/models/test_registry.py", "-k", "toy")
