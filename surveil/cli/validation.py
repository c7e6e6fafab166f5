"""The command that sets published figures beside ours."""

from collections.abc import Iterator
from typing import Annotated

from typer import Argument

from surveil import api
from surveil.cli import options
from surveil.cli.console import progress_bar
from surveil.cli.options import Texts
from surveil.cli.output import Frame, Result, View

_SOURCES = (
    "memorandum, standard-formulas, capponi, golding-lucas, cbo, davidson, duarte-mcmanus, vintages or cas. "
    "Default: all."
)


def validate(
    sources: Annotated[Texts, Argument(metavar="[SOURCE]...", help=_SOURCES)] = None,
    db: options.Db = None,
) -> Result:
    """Recompute published figures, and show each beside ours."""
    with progress_bar("Validating") as progress:
        frame = api.validate(options.choice(sources), db=db, progress=progress)
    return Result(frame, lambda: _views(frame))


def _views(frame: Frame) -> Iterator[View]:
    from surveil.report.validation import by_source, condensed, with_footnotes

    for source, group in condensed(frame).groupby("source", sort=False):
        rows, reasons = with_footnotes(group)
        yield View(rows[["status", "published", "computed", "tolerance", "note", "figure"]], f"{source}:")
        yield from (View(rows.iloc[:0], reason) for reason in reasons)
    # Last, so that it is what a terminal is left showing.
    yield View(by_source(frame), "Summary by source:")
