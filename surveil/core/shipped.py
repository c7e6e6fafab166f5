"""Finds the data folders that ship with the package."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent

# A wheel carries the folders inside the package; a checkout has them beside it.
_ROOT = _PACKAGE / "_data" if (_PACKAGE / "_data").is_dir() else _PACKAGE.parent

DB = _ROOT / "db"
LIBRARY = DB / "library"
TEMPLATES = DB / "templates"
MIGRATIONS = DB / "migrations"
SCENARIOS = _ROOT / "scenarios"


def library_files() -> dict[str, Path]:
    """Return the file of each shipped deal, by the deal's name and in that order."""
    return {file.stem: file for file in sorted(LIBRARY.rglob("*.yaml"), key=lambda file: file.name)}


def scenario_files() -> dict[str, Path]:
    """Return the file of each shipped scenario, by the scenario's name and in that order."""
    return {file.stem: file for file in sorted(SCENARIOS.glob("*.yaml"))}
