"""A first look: real deals through a housing stress."""

from surveil import api
from surveil.cli import options
from surveil.cli.console import progress_bar, say
from surveil.cli.output import Result
from surveil.cli.projecting import run_views
from surveil.terms import shipped

_DEALS = ["STACR-2019-DNA1", "STACR-2022-HQA1", "STACR-2026-DNA1"]
_SCENARIO = "crisis"


def demo(db: options.Db = None) -> Result:
    """Load the library and put three STACR deals through a 2007-style crisis."""
    # A deal that is already stored may have been edited, and the demo must not supersede it.
    stored = set(api.deals(db=db)["deal"])
    if missing := [file for file in sorted(shipped.LIBRARY.glob("*.yaml")) if file.stem not in stored]:
        say(f"Loading {len(missing)} library deals.")
        api.load(missing, db=db)
    with progress_bar("Replaying") as progress:
        frame = api.replay(_DEALS, scenario=_SCENARIO, db=db, progress=progress)
    frame.attrs["notes"].append(
        f"Next: surveil breaches | surveil explain --deal {_DEALS[-1]} --payment 40 | surveil value | surveil --help".replace(
            " | ", ";  "
        )
    )
    return Result(frame, lambda: run_views(frame, db))
