"""Replays one simulated economy for a whole book, and stores it as a run."""

import re
from collections.abc import Sequence
from typing import Literal, NamedTuple

import pandas as pd

from surveil.analysis.portfolio.groups import Grouping
from surveil.analysis.portfolio.tail import replay_path
from surveil.commands.portfolio.opening import left_out_notes
from surveil.commands.portfolio.projected import ProjectedBook
from surveil.commands.portfolio.simulated import SimulatedBook
from surveil.commands.portfolio.tables import scenario_table
from surveil.commands.shared.notes import note_settings
from surveil.commands.shared.starts import start_notes
from surveil.commands.surveillance.projections import Projection
from surveil.core.errors import InputError
from surveil.core.notes import Note
from surveil.core.phrases import Call, Parameter, Phrase, call, phrase
from surveil.core.progress import Progress, stage
from surveil.core.sampling import PathSample
from surveil.store.connection import Database, writing
from surveil.store.outcomes import save_outcome
from surveil.store.runs import create_run


class WantedPath(NamedTuple):
    """A path by its `number` from 1, or else by the `level` of the book's loss on it, of which 1 is the worst."""

    number: int | None
    level: float = 1.0

    @property
    def words(self) -> str:
        if self.number:
            return ""
        if self.level == 1:
            return ", the book's worst"
        return f", at percentile {100 * self.level:g} of the book's loss"


def wanted_path(path: int | str, sample: PathSample) -> WantedPath:
    """Read a path's number, "worst", or a percentile such as "p99" or "p99.5"."""
    text = str(path).strip().lower()
    if percentile := re.fullmatch(r"p(100|[0-9]{1,2}(\.[0-9]{1,6})?)", "p100" if text == "worst" else text):
        return WantedPath(None, float(percentile[1]) / 100)
    if not (re.fullmatch(r"[0-9]{1,9}", text) and 1 <= int(text) <= sample.paths):
        wrong = "{@path} takes 1 to {count} (the number of {@paths}), worst, or a percentile such as p99; not {text}"
        raise InputError(phrase(wrong, count=sample.paths, text=text[:40]))
    return WantedPath(int(text))


def path_call(asked: Call, simulated: SimulatedBook, number: int) -> Call:
    """Return the call that replays a path. A path's number means nothing without its sample."""
    own = {"path": number, "paths": simulated.sample.paths, "seed": simulated.sample.seed}
    return asked._replace(keywords=(*map(Parameter._make, own.items()), *asked.keywords))


def path_table(
    simulated: SimulatedBook,
    number: int,
    wanted: WantedPath,
    table: Literal["positions", "summary", "cashflows"],
    by: Sequence[Grouping],
    asked: Call,
    db: Database,
    progress: Progress | None = None,
) -> pd.DataFrame:
    """Replay the path of this number for every deal on one calendar, store the run, and return the book's table."""
    opened, sample = simulated.opened, simulated.sample
    book, name = opened.portfolio, f"path {number}"
    outcomes = replay_path(simulated.simulations, sample, number - 1, stage(progress, 0, 40))
    label = f"Path {number} of {sample.paths:,} physical paths with seed {sample.seed}{wanted.words}."
    notes: list[Note | str] = [Note("path", label), *left_out_notes(book)]
    notes += [*start_notes(list(book.starts.values()), opened.settings["as_of"]), *simulated.notes]
    settings = opened.settings | note_settings(notes)
    settings |= {"pricing": simulated.pricing.document(), "path": {"number": number, "measure": "physical"}}
    settings["book"] = Phrase(path_call(asked, simulated, number)).parts
    with writing(db) as connection:
        run = create_run(connection, "replay", simulated.scenario, simulated.basis, sample.seed, settings)
        for deal, outcome in outcomes.items():
            save_outcome(connection, run, opened.deals[deal].id, outcome)

    stored = phrase(
        "{label} It is stored as run {run}: see {ledger}, {breaches} and {report}.",
        label=label,
        run=run,
        ledger=call("ledger", run),
        breaches=call("breaches", run),
        report=call("report", run),
    )
    paid = {deal: [Projection(name, (outcome.plan, outcome.ledger))] for deal, outcome in outcomes.items()}
    projected = ProjectedBook(
        [name], paid, simulated.folded_notes(), simulated.basis, simulated.scenario.index_pct
    )
    opened = opened._replace(portfolio=book._replace(notes=[Note("path", stored), *book.notes]))
    return scenario_table(opened, projected, table, by, stage(progress, 50, 100)).assign(run=run)
