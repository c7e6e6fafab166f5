"""A model on real loans along the realised economy, beside what happened to them."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple, Unpack, get_args

import numpy as np
import pandas as pd

from surveil.commands.shared.inputs import FilePath, Reading, listed
from surveil.commands.shared.notes import noted
from surveil.commands.shared.scenarios import changed
from surveil.core.dates import month_number
from surveil.core.errors import InputError
from surveil.core.notes import Note
from surveil.core.progress import Progress, stage
from surveil.economy.history import coverage_notes, history_of, month_name
from surveil.models.backtest import VINTAGES, VINTAGES_THROUGH, Record, as_new, first_months, modelled_record
from surveil.models.registry import every_model
from surveil.readers.loans.files import LoanFiles, read_loan_files
from surveil.readers.raw.options import ReadOptions
from surveil.store.location import Database
from surveil.store.series import StoredSeries
from surveil.terms.scenario.models import DEFAULT_WITH_ECONOMY, ModelName, ParameterSet

_MONTHS_TO_FIRST_PAYMENT = 2
_SMALLEST_VINTAGE = 0.1
"""A year of origination gets no row if its balance is below this share of the largest year's."""
_LATEST_START = 12
"""Monthly files that begin later in the loans' lives than this many months have missed what came before."""


class _Case(NamedTuple):
    """Some loans, and what is known to have happened to them or their like by month `through`."""

    against: str
    loans: pd.DataFrame
    through: int
    actual: Record


def backtest(
    files: FilePath | Sequence[FilePath],
    *,
    model: ModelName | None = None,
    parameters: ParameterSet | None = None,
    db: Database = None,
    progress: Progress | None = None,
    **reading: Unpack[Reading],
) -> pd.DataFrame:
    """Run a model on loans from their origination, and set its credit events and loss beside the real ones.

    There is a row for each set of parameters and each record: the loans' own monthly files, and the published
    figures of their vintage. Figures are percent of original balance; gaps are model less actual, in points.
    """
    usable = [name for name, entry in every_model().items() if entry.follow]
    if (model := model or DEFAULT_WITH_ECONOMY) not in usable:
        raise InputError(f"--model takes {' or '.join(usable)} here, not {model}")
    sets = [parameters] if parameters else get_args(ParameterSet)
    scenarios = [changed(None, {"model": model, "parameters": name}) for name in sets]

    read = read_loan_files(listed(files), ReadOptions(**reading), stage(progress, 0, 50))
    tape, history = as_new(read.origination), history_of(StoredSeries(db))
    if tape.empty:
        raise InputError("no loan has a first payment date and an original balance; add the origination file")

    cases = [*_own_record(read, tape), *_vintages(tape, int(history.house_prices.months[-1]))]
    rows: list[tuple[object, ...]] = []
    for case, scenario in product(cases, scenarios):
        found = modelled_record(case.loans, history, scenario, case.through)
        figures = np.column_stack([found, case.actual, np.subtract(found, case.actual)]).ravel()
        rows.append(
            (case.against, len(case.loans), month_name(case.through), model, scenario.parameters, *figures)
        )
        stage(progress, 50, 100)(len(rows), len(cases) * len(scenarios))
    columns = ["against", "loans", "through", "model", "parameters"]
    for figure in ("credit_events", "loss"):
        columns += [f"{figure}_pct", f"actual_{figure}_pct", f"{figure}_gap"]

    left_out, kinds = len(read.origination) - len(tape), " ".join(case.against for case in cases)
    notes: list[Note | str] = [
        f"The {model} model from origination, in percent of original balance. A gap is model less actual.",
        "A vintage's figures are Fannie Mae's, for all its loans of that year: not for these loans."
        * ("vintage" in kinds),
        "The calibrated parameters were fitted to the 2007 vintage, so that is no test of them."
        * ("2007" in kinds),
        "Nothing is known of what happened to some loans; add their monthly files." * ("no record" in kinds),
        "The monthly files start too late in the loans' lives to compare with."
        * (len(read.months) > 0 and "monthly" not in kinds),
        f"Left out: {left_out:,} loans with no first payment date or original balance." * bool(left_out),
        *coverage_notes(history, int(first_months(tape).min()) - 1, max(case.through for case in cases)),
    ]
    return noted(pd.DataFrame(rows, columns=columns), [*notes, *history.notes, *read.notes])


def _own_record(read: LoanFiles, tape: pd.DataFrame) -> Iterator[_Case]:
    """The loans that have monthly rows, if those rows cover their lives."""
    loans, months = tape[read.tape["as_of"].notna().loc[tape.index]], read.months
    if months.empty or loans.empty:
        return
    if month_number(months["month"].min()) > np.median(first_months(loans)) + _LATEST_START:
        return
    totals = (
        months.groupby("pool")[["cumulative_credit_events", "cumulative_net_loss"]].last().sum(skipna=False)
    )
    actual = Record(*(100 * totals / loans["original_balance"].sum()))
    yield _Case("monthly files", loans, month_number(months["month"].max()), actual)


def _vintages(tape: pd.DataFrame, latest: int) -> Iterator[_Case]:
    """Each year of origination that matters. One with no published figures runs to month `latest`."""
    years = 1970 + (first_months(tape) - _MONTHS_TO_FIRST_PAYMENT) // 12
    shares = tape["original_balance"].groupby(years).sum() / tape["original_balance"].sum()
    for year in shares.index[shares >= _SMALLEST_VINTAGE * shares.max()]:
        if year in VINTAGES:
            yield _Case(f"{year} vintage", tape[years == year], VINTAGES_THROUGH, VINTAGES[year])
        else:
            yield _Case(f"no record ({year})", tape[years == year], latest, Record(np.nan, np.nan))
