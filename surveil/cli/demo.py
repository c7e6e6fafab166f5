"""A first look: real deals through a housing stress."""

from pathlib import Path
from typing import Annotated

from typer import Option

from surveil import api
from surveil.cli import options
from surveil.cli.console import progress_bar, say
from surveil.cli.output import Result
from surveil.cli.projecting import run_views
from surveil.cli.reporting import DEFAULT_FILE
from surveil.terms import shipped
from surveil.terms.errors import stage

_DEALS = ["STACR-2019-DNA1", "STACR-2022-HQA1", "STACR-2026-DNA1"]
_SCENARIOS = ["base", "crisis"]  # The crisis comes last, so that it is the run that other commands show.


def demo(
    report: Annotated[Path, Option(metavar="FILE", help="Where to write the report.")] = DEFAULT_FILE,
    db: options.Db = None,
) -> Result:
    """Put three STACR deals through a calm market and a 2007-style crisis, and write a report."""
    from surveil.report.destination import check_destination

    check_destination(report)
    # A deal that is already stored may have been edited, and the demo must not supersede it.
    stored = set(api.deals(db=db)["deal"])
    if missing := [file for file in sorted(shipped.LIBRARY.glob("*.yaml")) if file.stem not in stored]:
        say(f"Loading {len(missing)} library deals.")
        api.load(missing, db=db)
    with progress_bar("Replaying") as progress:
        frames = [
            api.replay(
                _DEALS,
                scenario=name,
                as_of="closing",
                db=db,
                progress=stage(progress, 50 * done, 50 * done + 50),
            )
            for done, name in enumerate(_SCENARIOS)
        ]
    api.report([int(frame["run"].iloc[0]) for frame in frames], out=report, db=db)
    frame = frames[-1]
    frame.attrs["notes"].append(
        f"Wrote {report}, with the crisis beside a calm market. Open it in a browser."
    )
    steps = ["breaches", f"explain --deal {_DEALS[-1]} --payment 40", "value", "--help"]
    frame.attrs["notes"].append("Next: " + ";  ".join(f"surveil {step}" for step in steps))
    return Result(frame, lambda: run_views(frame, db))
