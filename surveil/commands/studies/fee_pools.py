"""The options that the three fee functions share, and the reading of the pools that they name."""

from collections.abc import Mapping
from typing import Any

from surveil.analysis.studies.fees.pools import FeePool, deal_pool, tape_pool
from surveil.analysis.surveillance.history import AsOf
from surveil.analysis.surveillance.staleness import stale_start_notes
from surveil.commands.shared.inputs import Balances, DocumentInput, Reading, choose_deals, read_options
from surveil.commands.shared.settings import PoolNames, files_or_deals, pricing_of
from surveil.commands.shared.starts import LeftOut, choose_starts
from surveil.core.errors import InputError
from surveil.core.phrases import Parameter, joined, phrase
from surveil.core.progress import Progress, stage
from surveil.core.remarks import remark
from surveil.core.sampling import sample_of
from surveil.readers.loans.files import LoanFiles, read_loan_files
from surveil.store.connection import Database, reading
from surveil.store.series import StoredSeries
from surveil.terms.scenario.models import ParameterSet
from surveil.terms.scenario.pricing import Pricing


class FeeOptions(Reading, total=False):
    """Which loans a fee is for and how they are simulated, and the options of `Reading` for any table.

    Attributes
    ----------
    vintage
        Of loan files, take only the loans made in this year.
    balances
        Of loan files, take the loans as originated ("original", the default if the files have such balances) or
        those that are still live ("current").
    as_of
        Start after this month, such as "2024-06", or for a deal at "closing" or, as an estimate, "today".
        Default: a deal's latest reported month; for loan files, the median first payment of new loans, or the month
        after the tape's.
    estimate
        Fill gaps in a deal's reported months.
    paths
        The number of simulated economies. Default: 2,000, or 1,000 for `fee_grid`.
    loans
        The number of households that stand for the pool, or for each cell, on each path. Default: 1,000.
    seed
        The same seed gives the same numbers. Default: 1.
    parameters
        The household model as its authors published it, or as calibrated to the 2007 vintage. Default:
        "published", or "calibrated" for `capital_fee`.
    premia
        Factors on the prices of `rates`, `credit` and `housing` risk. `{"rates": 0}` switches that one off.
    economy
        The YAML of `economy_file`, saved as a file or read into a mapping. Default: the estimate for the start's year.
    threads
        Default: one for each core. The numbers do not depend on it.
    scheduler
        The address of a dask scheduler, to use in place of threads.
    """

    vintage: int | None
    balances: Balances | None
    as_of: AsOf
    estimate: bool
    paths: int | None
    loans: int
    seed: int
    parameters: ParameterSet | None
    premia: Mapping[str, float] | None
    economy: DocumentInput | None
    threads: int | None
    scheduler: str | None


def fee_pricing(options: FeeOptions, **defaults: Any) -> Pricing:
    """Check those of the options that the simulation's numbers depend on."""
    defaults.update((key, options.get(key)) for key in Pricing.model_fields if options.get(key) is not None)
    return pricing_of(**defaults)


def model_note(pricing: Pricing) -> str:
    """Say what was simulated, and which prices of risk were changed."""
    paths = sample_of(pricing.paths, pricing.seed).paths
    scales = "".join(f" Price of {name} risk x {scale:g}." for name, scale in pricing.premia if scale != 1)
    return (
        f"Model: household, {pricing.parameters} parameters; {paths:,} paths, "
        f"{pricing.loans:,} households; seed {pricing.seed}.{scales}"
    )


def choose_pools(
    pool: PoolNames,
    options: FeeOptions,
    db: Database,
    progress: Progress | None,
    several: bool = False,
    reads_grid: bool = False,
    left_out: LeftOut | None = None,
) -> list[FeePool]:
    """Return the one pool that loan files make, or each deal's. Reading takes the first tenth of `progress`.

    More than one deal needs `several`. `reads_grid` says that the reading options have a use even for a deal.
    A deal that gives no pool joins `left_out`, or without that is a fault.
    """
    files, deals = files_or_deals(pool, several)
    if files:
        if options.get("estimate"):
            fault = "{@estimate} fills gaps in a deal's reported months; leave it out for loan files"
            raise InputError(phrase(fault))
        read = read_loan_files(files, read_options(options), stage(progress, 0, 10))
        return [_file_pool(read, files[0].name, options, db)]
    if not deals:
        raise InputError(phrase("{@pool}: name loan files, or a deal"))
    faults = []
    if options.get("vintage") is not None or options.get("balances"):
        fault = "{@vintage} and {@balances} choose among the loans of files; leave them out for a deal"
        faults.append(phrase(fault))
    unread = [Parameter(key) for key in Reading.__annotations__ if options.get(key)]
    if unread and not reads_grid:
        faults.append(phrase("no file is read; leave out {unread}", unread=joined(" and ", unread)))
    if faults:
        raise InputError(*faults)
    as_of, estimate = options.get("as_of"), options.get("estimate", False)
    with reading(db) as connection:
        chosen = choose_deals(connection, deals, False)
        _, starts, _ = choose_starts(connection, chosen, db, as_of, estimate, left_out=left_out)
    pools, faulty = [], left_out or LeftOut()
    for start in starts:
        with faulty.on_fault(start.deal.name):
            pools.append(deal_pool(start))
    faulty.refuse_if_all(pools)
    for warning in stale_start_notes(start for start in starts if start.deal.name not in faulty.causes):
        remark(warning)
    return pools


def _file_pool(read: LoanFiles, name: str, options: FeeOptions, db: Database) -> FeePool:
    has_original = read.origination["balance"] > 0
    balances = options.get("balances")
    is_new = bool(has_original.any()) if balances is None else balances == "original"
    if is_new and not has_original.any():
        raise InputError("these files have no original balances; add the origination file")
    if not is_new and read.tape is read.origination:
        fault = "these files have no current balances; add a performance file, or leave out {@balances}"
        raise InputError(phrase(fault))
    tape = read.origination[has_original] if is_new else read.tape[read.tape["balance"] > 0]
    pool = tape_pool(name, tape, is_new, options.get("vintage"), options.get("as_of"), StoredSeries(db))
    notes = list(pool.notes)
    if is_new and not has_original.all():
        notes.append(f"Left out: {(~has_original).sum():,} loans with no original balance.")
    return pool._replace(notes=[*notes, *read.notes])
