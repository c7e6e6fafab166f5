"""The demo: real deals in a crisis, and a made-up book of their bonds."""

from contextlib import suppress
from functools import partial
from itertools import count
from pathlib import Path
from shlex import quote
from typing import Annotated

from surveil import api
from surveil.cli import options
from surveil.cli.console import progress_bar, say
from surveil.cli.options import flag
from surveil.cli.output import Result, View
from surveil.cli.runs import DEFAULT_FILE, run_views
from surveil.core import shipped
from surveil.core.progress import stage
from surveil.core.today import today

_NEWEST = "STACR-2026-DNA1"
_DEALS = ["STACR-2019-DNA1", "CAS-2020-R02", "STACR-2022-HQA1", _NEWEST]
_BOOK = """\
# A MADE-UP BOOK: the bonds are real but the faces and prices are invented. Copy it to list your own.
deal,class,original_face,price
CAS-2020-R02,2B-1,3000000,102-16
STACR-2022-HQA1,M-2,5000000,107.25
STACR-2026-DNA1,M-1,10000000,100-04
STACR-2026-DNA1,M-2,2000000,99.75
"""
_TITLE = "A made-up book: real bonds, with invented faces and prices"
_LAST_YEAR = 2027
"""The book stands today until this year ends, and then stays there, so that its bonds never run off."""


def demo(
    report: Annotated[
        Path, flag("--report FILE", "Where to write the report. The made-up book goes beside it.")
    ] = DEFAULT_FILE,
    db: options.Db = None,
) -> Result:
    """Put STACR and CAS deals and a made-up book through a calm market and a crisis, and write a report."""
    from surveil.report.files import check_destination

    check_destination(report)
    # A deal that is already stored may have been edited, and the demo must not supersede it.
    stored = set(api.deals(db=db)["deal"])
    if missing := [file for name, file in shipped.library_files().items() if name not in stored]:
        say(f"Loading {len(missing)} library deals.")
        api.load(missing, db=db)
    replay = partial(api.replay, _DEALS, as_of="closing", db=db)
    book, as_of = _book_file(report.parent), f"{_LAST_YEAR}-12" if today().year > _LAST_YEAR else None
    with progress_bar("Replaying") as progress:
        calm = replay(scenario="base", progress=stage(progress, 0, 30))
        # The crisis comes last, so that it is the run that other commands show.
        crisis = replay(scenario="crisis", progress=stage(progress, 30, 60))
        runs = [int(frame["run"].iloc[0]) for frame in (calm, crisis)]
        findings = api.report(
            runs,
            out=report,
            holdings=book,
            as_of=as_of,
            paths=0,
            title=_TITLE,
            db=db,
            progress=stage(progress, 60, 100),
        )
    crisis.attrs["notes"] += [
        f"Wrote {report}, with the made-up book and then the crisis beside a calm market. Open it in a browser.",
        f"Wrote {book}, which is made up. Copy it to list your own bonds.",
        "Next:",
        *(f"  surveil {step}" for step in _next_steps(book, as_of)),
    ]
    on_book = findings.loc[findings["run"].isna(), ["finding"]].rename(columns={"finding": _TITLE})
    return Result(crisis, lambda: [*run_views(crisis, db), View(on_book)])


def _book_file(folder: Path) -> Path:
    """Return a file that holds the made-up book. One that holds anything else is the user's, and is left alone."""
    from surveil.report.files import replacing

    names = (f"made-up-book-{number}.csv" if number > 1 else "made-up-book.csv" for number in count(1))
    for path in map(folder.joinpath, names):
        if not path.exists() and not path.is_symlink():
            with replacing(path) as file:
                file.write(_BOOK.encode())
            break
        with suppress(OSError):
            if path.is_file() and path.read_bytes() == _BOOK.encode():
                break
    return path


def _next_steps(book: Path, as_of: str | None) -> list[str]:
    when = f" --as-of {as_of}" if as_of else ""
    return [
        f"portfolio {quote(str(book))}{when}",
        f"quote {_NEWEST} --tranche M-2 --price 99,99-16,100 --scenario base,crisis{when and f'{when} --estimate'}",
        "breaches",
        f"explain --deal {_NEWEST} --payment 40",
        "value",
        "--help",
    ]
