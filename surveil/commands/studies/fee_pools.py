"""The pools and settings that the fee functions share."""

import re
from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager
from typing import NamedTuple

import numpy as np
import pandas as pd

from surveil.analysis.surveillance.history import AsOf
from surveil.collateral.borrowers import Borrowers, tape_borrowers
from surveil.commands.shared.inputs import FilePath, Reading, choose_deals
from surveil.commands.shared.settings import PoolNames, files_or_deals, pricing_of, refuse
from surveil.commands.shared.starts import choose_starts
from surveil.core.errors import InputError, suggest
from surveil.core.notes import Note
from surveil.core.progress import Progress
from surveil.core.sampling import PathSample, sample_of
from surveil.core.workers import Workers, workers
from surveil.economy.history import month_name
from surveil.economy.simulated import Measure
from surveil.models.backtest import first_months
from surveil.models.household.parameters import PARAMETERS
from surveil.models.household.sampling import filled_notes
from surveil.models.household.world import DatedPool, HouseholdWorld, pool_world
from surveil.readers.loans.files import LoanFiles, read_loan_files
from surveil.readers.raw.options import ReadOptions
from surveil.store.connection import reading
from surveil.store.location import Database
from surveil.store.series import StoredSeries
from surveil.terms.deal.provenance import assumed_terms
from surveil.terms.scenario.models import ParameterSet
from surveil.terms.scenario.pricing import Pricing

_MONTHS_TO_FIRST_PAYMENT = 2
_LEAST_HOUSEHOLD = 10_000
_WIDEST_MONTHS = 18
"""New loans start together, so the middle nine tenths of their first payments must lie within this span."""


class FeeOptions(Reading, total=False):
    """Which loans to take, and how to simulate them. The defaults and meanings are those of the commands."""

    vintage: int | None
    balances: str | None
    as_of: AsOf
    estimate: bool
    paths: int | None
    loans: int
    seed: int
    parameters: str | None
    premia: Mapping[str, float] | None
    economy: FilePath | None
    threads: int | None
    scheduler: str | None


class NamedPool(NamedTuple):
    """A pool, and what a reader must be told about it."""

    name: str
    dated: DatedPool
    notes: list[Note | str]


class Setup(NamedTuple):
    """Checked settings."""

    pricing: Pricing
    parameters: ParameterSet
    sample: PathSample
    reading: ReadOptions
    workers: AbstractContextManager[Workers]

    def world(self, pool: DatedPool, measure: Measure, loans: Borrowers) -> tuple[HouseholdWorld, list[Note]]:
        """Return the world of some loans that start when `pool` does, and notes on its economy."""
        # Fees do not depend on a pool's size, but flows are in whole cents, so a small pool is enlarged.
        factor = max(1, _LEAST_HOUSEHOLD * self.pricing.loans / loans.loans.balance.sum())
        loans = loans.scaled(factor)._replace(loan_count=loans.loan_count)
        return pool_world(pool._replace(borrowers=loans), self.pricing, measure, PARAMETERS[self.parameters])

    @property
    def note(self) -> str:
        return (
            f"Model: household, {self.parameters} parameters; {self.sample.paths:,} paths, "
            f"{self.pricing.loans:,} households; seed {self.sample.seed}."
            + "".join(
                f" Price of {name} risk x {scale:g}." for name, scale in self.pricing.premia if scale != 1
            )
        )


def setup_of(options: FeeOptions, paths: int, parameters: ParameterSet) -> Setup:
    """Check the settings. `paths` and `parameters` are the defaults."""
    known = FeeOptions.__optional_keys__
    if unknown := sorted(options.keys() - known):
        raise TypeError(f"unexpected keyword argument {unknown[0]!r}.{suggest(unknown[0], known)}")
    pricing = pricing_of(
        paths=paths if options.get("paths") is None else options["paths"],
        loans=options.get("loans", 1000),
        seed=options.get("seed", 1),
        parameters=options.get("parameters"),
        premia=dict(options.get("premia") or {}),
        economy=options.get("economy"),
    )
    return Setup(
        pricing,
        pricing.parameters or parameters,
        sample_of(pricing.paths, pricing.seed),
        ReadOptions(
            options.get("date_order"), options.get("decimal"), options.get("rates"), options.get("sheet")
        ),
        workers(options.get("threads"), options.get("scheduler")),
    )


def choose_pools(
    names: PoolNames,
    options: FeeOptions,
    setup: Setup,
    db: Database,
    progress: Progress,
    several: bool = False,
    reads_grid: bool = False,
) -> list[NamedPool]:
    """Return the one pool that loan files make, or each deal's. More than one deal needs `several`."""
    files, deals = files_or_deals(names, several)
    unread = [f"--{key.replace('_', '-')}" for key in Reading.__annotations__ if options.get(key)]
    refuse(
        {
            "name loan files, or a deal": not (files or deals),
            "--estimate fills gaps in a deal's reported months; leave it out for loan files": files
            and options.get("estimate"),
            "--vintage and --balances choose among the loans of files; leave them out for a deal": deals
            and (options.get("vintage") is not None or options.get("balances")),
            f"no file is read; leave out {' and '.join(unread)}": deals and unread and not reads_grid,
        }
    )
    if files:
        pools = [
            _file_pool(
                read_loan_files([str(file) for file in files], setup.reading, progress),
                files[0].name,
                options,
                db,
            )
        ]
    else:
        pools = list(_deal_pools(deals, options, db))
    return [pool._replace(notes=[*pool.notes, *filled_notes(pool.dated.borrowers)]) for pool in pools]


def _deal_pools(names: list[str], options: FeeOptions, db: Database) -> Iterator[NamedPool]:
    with reading(db) as connection:
        deals = choose_deals(connection, names, False)
        _, starts, _ = choose_starts(
            connection, deals, db, options.get("as_of"), options.get("estimate", False)
        )
    for start in starts:
        name, terms = start.deal.name, [] if start.tape else assumed_terms(start.deal.document())
        assumed = ", ".join(term for term in terms if term.partition(".")[0] == "pool")
        notes: list[Note | str] = [
            *start.notes,
            f"{name} is illustrative, not a real deal." * start.deal.illustrative,
            f"Assumed, not documented, for {name}: {assumed}." * bool(assumed),
            "Loans that are already late are taken as performing." * bool(start.pipeline.total),
        ]
        yield NamedPool(name, DatedPool.of(start), notes)


def _file_pool(read: LoanFiles, name: str, options: FeeOptions, db: Database) -> NamedPool:
    tape, new = _chosen_balances(read, options.get("balances"))
    if (vintage := options.get("vintage")) is not None:
        tape, name = _of_vintage(tape, vintage), f"{name}, {vintage} vintage"
    borrowers, month = tape_borrowers(tape), _first_month(tape, new, options.get("as_of"))
    notes = [
        f"{'Loans as originated' if new else 'Live loans'}: {len(tape):,}, ${tape['balance'].sum():,.0f}, "
        f"all run from {month_name(month)}.",
        "Loans that are already late are taken as performing." * bool((tape["months_late"] > 0).any()),
    ]
    if new and (lacking := int((~(read.origination["balance"] > 0)).sum())):
        notes.append(f"Left out: {lacking:,} loans with no original balance.")
    return NamedPool(name, DatedPool(borrowers, month, month, StoredSeries(db)), [*notes, *read.notes])


def _chosen_balances(read: LoanFiles, balances: str | None) -> tuple[pd.DataFrame, bool]:
    """Return the loans, and whether they are as originated."""
    if balances not in (None, "original", "current"):
        raise InputError(f"--balances takes original or current, not {balances}")
    originated = read.origination[read.origination["balance"] > 0]
    if balances == "original" or (balances is None and len(originated)):
        if originated.empty:
            raise InputError("these files have no original balances; add the origination file")
        return originated, True
    if read.tape is read.origination:
        raise InputError(
            "these files have no current balances; add a performance file, or leave out --balances"
        )
    return read.tape[read.tape["balance"] > 0], False


def _of_vintage(tape: pd.DataFrame, vintage: int) -> pd.DataFrame:
    dated = tape[tape["first_payment"].notna()]
    years = 1970 + (first_months(dated) - _MONTHS_TO_FIRST_PAYMENT) // 12
    if vintage not in years:
        found = ", ".join(map(str, np.unique(years)))
        advice = f"the files have {found}" if found else "the files need first payment dates"
        raise InputError(f"no loan is of the {vintage} vintage; {advice}")
    return dated.iloc[np.flatnonzero(years == vintage)]


def _first_month(tape: pd.DataFrame, new: bool, as_of: AsOf) -> int:
    """The month after `as_of`; or else the median first payment of new loans, or the month after the tape's."""
    if as_of is not None:
        if not (match := re.fullmatch(r"(20\d\d)-?(0[1-9]|1[0-2])(-\d\d.*)?", str(as_of).strip())):
            raise InputError(f"with loan files --as-of takes a month such as 2024-06, not {as_of}")
        return (int(match[1]) - 1970) * 12 + int(match[2])
    dates = tape["first_payment" if new else "as_of"].dropna()
    if dates.empty:
        raise InputError("the loans have no dates; give the month to value them in, such as --as-of 2024-06")
    months = dates.to_numpy().astype("datetime64[M]").astype(np.int64)
    if not new:
        return int(months.max()) + 1
    early, middle, late = np.quantile(months, (0.05, 0.5, 0.95), method="inverted_cdf")
    if late - early > _WIDEST_MONTHS:
        raise InputError(
            f"first payments run from {month_name(early)} to {month_name(late)}, too far apart to start together; "
            "give --vintage YEAR, or --balances current"
        )
    return int(middle)
