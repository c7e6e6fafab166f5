"""Writes the generated part of a page, below its marker: `python docs/generate.py commands api database`.

`validation` takes minutes, and uses the series loaded in $SURVEIL_DB.
"""

import inspect
import sys
from pathlib import Path
from typing import Literal, get_args, get_origin

from typer.main import get_command

from surveil import api
from surveil.cli.app import PANELS, build_app
from surveil.report.validation import condensed, with_footnotes
from surveil.store.tables import metadata

MARKER = "<!-- Below this line, written by docs/generate.py. -->\n"
SHARED = {"--db", "--format", "--out", "--date-order", "--decimal", "--rates", "--sheet"}


def table(header, rows):
    lines = [header, ["---"] * len(header), *rows]
    return "".join(
        "| " + " | ".join(str(cell).replace("|", "\\|") for cell in line) + " |\n" for line in lines
    )


def option_row(flag, parameter):
    kind, info = get_args(parameter.annotation)[:2]
    kinds = [kind, *get_args(kind)]
    choices = "|".join(choice for each in kinds if get_origin(each) is Literal for choice in get_args(each))
    value = (
        ""
        if bool in kinds
        else " " + (info.metavar or choices or ("N" if {int, float} & {*kinds} else "TEXT"))
    )
    stated = parameter.default is None or parameter.default is False or parameter.default is parameter.empty
    return (
        f"`{flag}{value}`",
        f"{info.help or ''}{'' if stated else f' Default: {parameter.default}.'}".strip(),
    )


def commands():
    found, text = get_command(build_app()).commands, ""
    for panel, functions in PANELS.items():
        text += f"\n## {panel}\n"
        for command in (found[function.__name__.replace("_", "-")] for function in functions):
            declared = inspect.signature(command.callback).parameters
            arguments = [
                each.metavar or each.name.upper() for each in command.params if each.opts[0][0] != "-"
            ]
            options = [
                option_row(each.opts[0], declared[each.name])
                for each in command.params
                if each.opts[0][0] == "-" and each.opts[0] not in SHARED
            ]
            text += f"\n### `{' '.join(['surveil', command.name, *arguments])}`\n\n{inspect.cleandoc(command.help)}\n"
            text += "\n" + table(("Option", "Meaning"), options) if options else ""
    return text


def parameter_text(parameter):
    if parameter.kind is parameter.VAR_KEYWORD:
        return f"**{parameter.name}"
    return parameter.name + ("" if parameter.default is parameter.empty else f"={parameter.default!r}")


def functions():
    text = ""
    for name in api.__all__:
        if inspect.isfunction(function := getattr(api, name)):
            parameters = list(inspect.signature(function).parameters.values())
            words = [parameter_text(each) for each in parameters]
            keywords = [each.kind is each.KEYWORD_ONLY for each in parameters]
            if any(keywords):
                words.insert(keywords.index(True), "*")
            text += f"\n### `{name}`\n\n`{name}({', '.join(words)})`\n\n{inspect.getdoc(function)}\n"
    return text


def columns():
    def names(columns):
        return ", ".join(f"`{column.name}`" for column in columns)

    rows = [
        (f"`{each.name}`", names(each.primary_key), names(c for c in each.c if not c.primary_key))
        for each in metadata.tables.values()
    ]
    return "\n" + table(("Table", "Key", "Other columns"), rows)


def validation():
    checks = api.validate()
    counts = checks.groupby("source", sort=False)["status"].value_counts().unstack(fill_value=0)
    counts = counts.reindex(
        index=checks["source"].unique(), columns=["ok", "differs", "needs data"], fill_value=0
    )
    text = "\n" + table(("Source", *counts.columns), counts.itertuples())
    for source, group in condensed(checks).groupby("source", sort=False):
        rows, reasons = with_footnotes(group)
        text += f"\n## {source}\n\n" + table(
            [name.capitalize() for name in rows.columns[1:]], rows.iloc[:, 1:].to_numpy()
        )
        text += "\n" * bool(reasons) + "".join(f"{reason}\n" for reason in reasons)
    return text


PAGES = {"commands": commands, "api": functions, "database": columns, "validation": validation}


def rewritten(name):
    """Return a page's path, and its text with the generated part made anew."""
    path = Path(__file__).parents[1] / "docs" / f"{name}.md"
    return path, path.read_text(encoding="utf-8").partition(MARKER)[0] + MARKER + PAGES[name]()


if __name__ == "__main__":
    for path, text in map(rewritten, sys.argv[1:]):
        path.write_text(text, encoding="utf-8")
