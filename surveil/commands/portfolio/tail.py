"""Checks what `portfolio` is asked to simulate, and gives its table of risk or the tables of one path."""

import os
from collections.abc import Mapping, Sequence
from datetime import date
from typing import Literal, NamedTuple

import pandas as pd

from surveil.analysis.portfolio.groups import Grouping
from surveil.commands.portfolio.opening import OpenedBook
from surveil.commands.portfolio.paths import WantedPath, path_table, wanted_path
from surveil.commands.portfolio.risk import risk_table
from surveil.commands.portfolio.simulated import book_losses, simulated_book
from surveil.commands.shared.inputs import is_given
from surveil.commands.shared.settings import pricing_of
from surveil.core.errors import InputError
from surveil.core.phrases import Call, Parameter, call, joined, phrase
from surveil.core.progress import Progress, stage
from surveil.core.sampling import sample_of
from surveil.core.workers import workers
from surveil.store.connection import Database
from surveil.terms.deal.rules import PriceBasis
from surveil.terms.scenario.pricing import Pricing
from surveil.terms.scenario.scenario import Scenario


class TailOptions(NamedTuple):
    """The arguments of `portfolio` that only a simulation reads, each None unless it was given."""

    paths: int | None
    seed: int | None
    confidence_pct: float | None
    path: int | str | None
    threads: int | None
    scheduler: str | None


class TailJob(NamedTuple):
    """A simulation that has been checked. With no `wanted` path, it is for the table of risk."""

    pricing: Pricing
    wanted: WantedPath | None
    to: PriceBasis | None
    options: TailOptions


def tail_job(options: TailOptions, table: str, to: PriceBasis | None) -> TailJob | None:
    """Return what is to be simulated, if anything is, and refuse an option that would do nothing."""
    if options.path is None and table != "risk":
        idle = [Parameter(name) for name, value in options._asdict().items() if value is not None]
        if idle := idle + ([Parameter("to", to)] if to == "optimal" else []):
            unused = "nothing is simulated without {@table:risk} or {@path}; give one, or leave out {idle}"
            raise InputError(phrase(unused, idle=joined(" and ", idle)))
        return None
    if options.path is not None and table not in ("positions", "summary", "cashflows"):
        wrong = "one {@path} has the tables positions, summary and cashflows; leave out it or {table}"
        raise InputError(phrase(wrong, table=Parameter("table", table)))
    if options.path is not None and options.confidence_pct is not None:
        raise InputError(
            phrase("one path has no tail; leave out {@confidence_pct}, and give {@path:p99} or the like")
        )
    pricing = pricing_of(
        paths=options.paths, seed=options.seed, confidence_pct=options.confidence_pct, measure="physical"
    )
    sample = sample_of(pricing.paths, pricing.seed)
    return TailJob(pricing, None if options.path is None else wanted_path(options.path, sample), to, options)


def as_called(holdings: object, given: Mapping[str, object]) -> Call:
    """Return the call of `portfolio` with these arguments. A table or a mapping is shown by a word in capitals."""

    def shown(name: str, value: object) -> object:
        if isinstance(value, date):
            return f"{value:%Y-%m}"
        if isinstance(value, str | os.PathLike):
            return os.fspath(value)
        return float(value) if isinstance(value, int | float) else name.upper()

    keywords = {name: shown(name, value) for name, value in given.items() if is_given(value)}
    return call("portfolio", shown("holdings", holdings), **keywords)


def tail_table(
    opened: OpenedBook,
    scenario: Scenario,
    job: TailJob,
    table: Literal["positions", "summary", "cashflows", "risk"],
    by: Sequence[Grouping],
    asked: Call,
    db: Database,
    progress: Progress | None = None,
) -> pd.DataFrame:
    """Simulate the book, and return its table of risk, or else a table of the path that is wanted."""
    with workers(job.options.threads, job.options.scheduler) as run:
        simulated = simulated_book(opened, scenario, job.to, job.pricing, run, stage(progress, 0, 35))
        if job.wanted is None:
            return risk_table(simulated, book_losses(simulated, run, stage(progress, 35, 100)), by, asked)
        number = (
            job.wanted.number
            or book_losses(simulated, run, stage(progress, 35, 80)).path_at(job.wanted.level) + 1
        )
    assert table != "risk"
    return path_table(simulated, number, job.wanted, table, by, asked, db, stage(progress, 80, 100))
