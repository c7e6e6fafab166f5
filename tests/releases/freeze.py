"""Records a release: `python -m tests.releases.freeze`, once its folder has an `inputs` folder.

What it writes is what users' programs and files may rely on. It is a record, not evidence of being right.
"""

import gzip
import inspect
import json
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

from typer.main import get_command

from surveil import __version__, api
from surveil.cli.app import build_app

DEAL = "TEST-2026-1"


def load_inputs(folder, db):
    files = [
        file
        for file in sorted((folder / "inputs").iterdir())
        if file.name not in ("vector.csv", "holdings.txt")
    ]
    return api.load(files, deal=DEAL, db=db)


def stored(db):
    """Everything that the database holds, as the API returns it."""
    frames = {"show": api.show(DEAL, db=db), "terms": api.terms(DEAL, db=db), "runs": api.runs(db=db)}
    frames |= {"reported": api.reported(DEAL, versions=True, db=db), "series": api.series("SOFR", db=db)}
    replays = frames["runs"].query("kind != 'price'")["run"]
    for read in (api.ledger, api.payments, api.triggers, api.events):
        frames |= {f"{read.__name__} {run}": read(run, db=db) for run in replays}
    frames |= {f"risk {table}": api.risk(4, table=table, db=db) for table in ("figures", "tests", "fans")}
    if 6 in frames["runs"]["run"].values:
        frames |= {"risk of the call": api.risk(6, table="calls", db=db), "priced": api.summary(6, db=db)}
    return {
        name: json.loads(frame.to_json(orient="records", date_format="iso")) for name, frame in frames.items()
    }


def columns(folder, db):
    """The columns of results that are computed and not stored."""
    frames = {
        "deals": api.deals(db=db),
        "scenarios": api.scenarios(db=db),
        "summary": api.summary(2, db=db),
        "price": api.summary(4, db=db),
        "breaches": api.breaches(2, db=db),
        "compare": api.compare(2, 3, db=db),
        "explain": api.explain(2, payment=5, db=db),
        "value": api.value(2, db=db),
        "grid": api.grid(DEAL, cpr=10, db=db),
        "breakeven": api.breakeven(DEAL, db=db),
        "tie_out": api.tie_out(DEAL, as_of="2022-04", db=db),
        "watch": api.watch(holdings=folder / "inputs" / "holdings.txt", scenario="slump", db=db),
        "tape": api.tape(folder / "inputs" / "tape.csv"),
    }
    return {name: list(frame) for name, frame in frames.items()}


def interface():
    def names(function, *kinds):
        return [
            name for name, each in inspect.signature(function).parameters.items() if each.kind.name in kinds
        ]

    functions = {name: getattr(api, name) for name in api.__all__ if inspect.isfunction(getattr(api, name))}
    commands = get_command(build_app()).commands
    return {
        "positional": {name: names(each, "POSITIONAL_OR_KEYWORD") for name, each in functions.items()},
        "keywords": {name: names(each, "KEYWORD_ONLY") for name, each in functions.items()},
        "flags": {
            name: [p.opts[0] for p in each.params if p.opts[0][0] == "-"] for name, each in commands.items()
        },
    }


def main():
    folder = Path(__file__).parent / __version__
    with TemporaryDirectory() as scratch:
        db = Path(scratch) / "surveil.db"
        load_inputs(folder, db)
        api.tie_out(DEAL, as_of="2022-04", db=db)
        api.replay(DEAL, scenario="speeds", as_of="2022-04", db=db)
        api.replay(DEAL, scenario="speeds", stop_after=15, db=db)
        api.price(DEAL, scenario="jumpy", paths=20, db=db)
        api.replay(DEAL, scenario="wave", db=db)
        api.price(DEAL, scenario="wave", paths=20, db=db)
        (folder / "surveil.db.gz").write_bytes(gzip.compress(db.read_bytes(), mtime=0))
        (folder / "stored.json.gz").write_bytes(gzip.compress(json.dumps(stored(db)).encode(), mtime=0))
        record = interface() | {"columns": columns(folder, shutil.copy(db, Path(scratch) / "copy.db"))}
    lines = {part: {name: " ".join(words) for name, words in found.items()} for part, found in record.items()}
    (folder / "interface.json").write_text(json.dumps(lines, indent=1) + "\n")


if __name__ == "__main__":
    main()
