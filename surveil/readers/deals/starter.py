"""The term sheet from which a user starts a deal of their own."""

from surveil.core import shipped
from surveil.readers.deals.eras import program_in
from surveil.readers.documents.yaml_tree import to_yaml


def starter_sheet(name: str) -> str:
    """Return the text of the shipped example under another name, and of the program that the name tells."""
    text = (shipped.DB / "term-sheet.yaml").read_text(encoding="utf-8")
    if program := program_in(name):
        text = text.replace("program: STACR", f"program: {program:<5}", 1)
    # Beside a list, the name is written on a line of its own, and in quotes if it needs them.
    line = to_yaml({"name": " ".join(name.split()), "classes": [{}]}).splitlines()[0]
    return text.replace("name: MY-DEAL", line, 1)
