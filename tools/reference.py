"""Writes the generated parts of the manual, below each page's marker: `python -m tools.reference commands api`.

The parts are `commands`, `api`, `database`, `parameters` and `validation`, which takes minutes.
"""

import inspect
import re
import sys
import textwrap
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Literal, get_args, get_origin

from typer.main import get_command

from surveil import api
from surveil.cli.app import PANELS, build_app
from surveil.commands.shared.arguments import annotations_of, described
from surveil.models.transition.parameters import shipped_values
from surveil.report.validation import by_source, condensed, with_footnotes
from surveil.store.tables import metadata
from surveil.terms.scenario.transition import TransitionCoefficients
from tools.transition.priors import PRIORS

DOCS = Path(__file__).parents[1] / "docs"
MARKER = "<!-- Below this line, written by tools/reference.py. -->\n"
SHARED_FLAGS = {"--db", "--format", "--out", "--date-order", "--decimal", "--rates", "--sheet"}
SUBJECTS = {
    "catalog": "Deals and scenarios",
    "runs": "Runs",
    "surveillance": "Surveillance",
    "portfolio": "A book of bonds",
    "stress": "Stress tables and searches",
    "pricing": "Valuing and pricing",
    "models": "Loans, series and fits",
    "studies": "Fees, costs and hedges",
    "validation": "Validation",
}
"""The heading for the functions of each package."""

Pages = dict[str, str]
"""The generated text of some pages, by their paths under docs/."""


def table(header: Sequence[str], rows: Iterable[Iterable[object]]) -> str:
    """Write a Markdown table."""
    lines = [header, ["---"] * len(header), *rows]
    return "".join(
        "| " + " | ".join(str(cell).replace("|", "\\|") for cell in line) + " |\n" for line in lines
    )


def commands() -> Pages:
    """Every command with its own flags, in the panels of `surveil --help`."""
    application: Any = get_command(build_app())
    text = ""
    for panel, functions in PANELS.items():
        text += f"\n## {panel}\n"
        for function in functions:
            command = application.commands[function.__name__.replace("_", "-")]
            declared = inspect.signature(command.callback).parameters
            words, options = ["surveil", command.name], []
            for each in command.params:
                if not each.opts[0].startswith("-"):
                    words.append(each.metavar or each.name.upper())
                elif each.opts[0] not in SHARED_FLAGS:
                    options.append(_option_row(each.opts[0], declared[each.name]))
            text += f"\n### `{' '.join(words)}`\n\n{inspect.cleandoc(command.help)}\n"
            if options:
                text += "\n" + table(("Option", "Meaning"), options)
    return {"reference/commands.md": text}


def _option_row(flag: str, parameter: inspect.Parameter) -> tuple[str, str]:
    kind, option = get_args(parameter.annotation)[:2]
    kinds = [kind, *get_args(kind)]
    if bool not in kinds:
        choices = "|".join(
            choice for each in kinds if get_origin(each) is Literal for choice in get_args(each)
        )
        flag += " " + (option.metavar or choices or ("N" if {int, float} & {*kinds} else "TEXT"))
    meaning = option.help or ""
    if not any(parameter.default is blank for blank in (None, False, parameter.empty)):
        meaning += f" Default: {parameter.default}."
    return f"`{flag}`", meaning.strip()


def functions() -> Pages:
    """Every public function by subject, and then the groups of options that they share."""
    public = [getattr(api, name) for name in dir(api)]
    text = ""
    for package, subject in SUBJECTS.items():
        own = [
            each for each in public if inspect.isfunction(each) and package in each.__module__.split(".")[:-1]
        ]
        text += f"\n## {subject}\n\n{', '.join(f'[`{each.__name__}`](#{each.__name__})' for each in own)}\n"
        text += "".join(map(_function, own))
    text += "\n## Shared options\n"
    for options in (api.Reading, api.Assumptions, api.FeeOptions):
        parts = _sections(options)
        rows = _described(parts["Attributes"], options.__annotations__)
        text += f"\n### `{options.__name__}`\n\n{parts['']}\n\n{table(('Option', 'Takes', 'Meaning'), rows)}"
    return {"reference/api.md": text}


def _function(function: Callable[..., object]) -> str:
    parts, annotations = _sections(function), annotations_of(function)
    signature = inspect.signature(function)
    bare = [each.replace(annotation=each.empty) for each in signature.parameters.values()]
    call = f"{function.__name__}{signature.replace(parameters=bare, return_annotation=signature.empty)}"
    rows = _described(parts["Parameters"], annotations)
    kind, _, returned = parts["Returns"].partition("\n")
    # An example runs from a prompt to the next blank line; the text between examples stays prose.
    examples = re.sub(r"^>>> .*(?:\n.+)*", r"```pycon\n\g<0>\n```", parts["Examples"], flags=re.M)
    return (
        f"\n### `{function.__name__}`\n\n`{call}`\n\n{parts['']}\n\n{table(('Parameter', 'Takes', 'Meaning'), rows)}"
        f"\n**Returns** `{kind}`. {textwrap.dedent(returned)}\n\n{examples}\n"
    )


def _sections(documented: object) -> dict[str, str]:
    """Split a docstring at its underlined headings. The text before the first is under ""."""
    opening, *rest = re.split(r"^(\w+)\n-{3,}\n", inspect.getdoc(documented) or "", flags=re.M)
    return {title: text.strip() for title, text in [("", opening), *zip(rest[::2], rest[1::2], strict=True)]}


def _described(section: str, annotations: dict[str, Any]) -> Iterator[tuple[str, str, str]]:
    """Yield each entry's names, what they take and their meaning. One entry may cover several parameters."""
    for heading, meaning in re.findall(r"^(\S.*)((?:\n+ +.*)+)", section, re.M):
        takes = {
            name: described(annotations[name]) if name in annotations else "" for name in heading.split(", ")
        }
        kinds = set(takes.values())
        each = kinds.pop() if len(kinds) == 1 else "; ".join(f"`{name}`: {takes[name]}" for name in takes)
        yield _names(takes), each, " ".join(meaning.split())


def _names(names: Iterable[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)


def columns() -> Pages:
    """Every table of the database."""
    rows = [
        (
            f"`{each.name}`",
            _names(column.name for column in each.primary_key),
            _names(column.name for column in each.columns if not column.primary_key),
        )
        for each in metadata.tables.values()
    ]
    return {"reference/database.md": "\n" + table(("Table", "Key", "Other columns"), rows)}


def parameters() -> Pages:
    """The transition model's shipped parameters."""
    rows = [
        (
            f"`{name}`",
            f"{shipped_values()[name]:.3g}",
            "Fitted" if PRIORS[name][1] else "Assumed",
            " ".join((field.description or "").split()),
        )
        for name, field in TransitionCoefficients.model_fields.items()
    ]
    return {"models/transition.md": "\n" + table(("Parameter", "Value", "Source", "Meaning"), rows)}


def validation() -> Pages:
    """The count of figures by status, and each source's figures, as a user with no series loaded gets them."""
    with TemporaryDirectory() as folder:
        checks = api.validate(db=Path(folder) / "empty.db")
    counts = by_source(checks)
    pages = {
        "evidence/validation.md": "\n"
        + table([name.capitalize() for name in counts.columns], counts.to_numpy())
    }
    for source, group in condensed(checks).groupby("source", sort=False):
        rows, reasons = with_footnotes(group.drop(columns="source"))
        text = "\n" + table([name.capitalize() for name in rows.columns], rows.to_numpy())
        if reasons:
            text += "\n" + "".join(f"{reason}\n" for reason in reasons)
        pages[f"evidence/{source}.md"] = text
    return pages


PARTS = {
    "commands": commands,
    "api": functions,
    "database": columns,
    "parameters": parameters,
    "validation": validation,
}


def rewritten(part: str) -> dict[Path, str]:
    """Return the whole text of each page that holds the part, with what is below its marker made anew."""
    return {
        DOCS / page: (DOCS / page).read_text(encoding="utf-8").partition(MARKER)[0] + MARKER + generated
        for page, generated in PARTS[part]().items()
    }


if __name__ == "__main__":
    for name in sys.argv[1:]:
        for path, text in rewritten(name).items():
            path.write_text(text, encoding="utf-8")
