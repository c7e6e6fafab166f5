"""A model on real loans along the realised economy, beside what happened to them."""

from itertools import product
from typing import Unpack, get_args

import pandas as pd

from surveil.analysis.loans.backtest_cases import own_record, vintage_records
from surveil.analysis.loans.tape_notes import lacking_notes
from surveil.collateral.borrowers import gap_notes
from surveil.commands.shared.arguments import public
from surveil.commands.shared.assumed_fields import settings_in_words
from surveil.commands.shared.inputs import DocumentInput, Reading, TableInputs, is_given, listed, read_options
from surveil.commands.shared.notes import noted
from surveil.commands.shared.scenarios import changed, choose_scenario
from surveil.core.dates import month_numbers
from surveil.core.errors import InputError
from surveil.core.phrases import Parameter, call, phrase
from surveil.core.progress import Progress, reporting, stage
from surveil.economy.history import coverage_notes, history_of, month_name
from surveil.economy.states import NO_GAPS, state_gaps
from surveil.models.backtest import VINTAGES, as_new, modelled_record, state_notes
from surveil.models.registry import every_model, model_named
from surveil.readers.documents.fallback import remark_on_fallback
from surveil.readers.loans.files import read_loan_files
from surveil.readers.raw.sources import sources_of
from surveil.store.connection import Database, reading as opened
from surveil.store.series import StoredSeries
from surveil.terms.scenario.models import (
    DEFAULT_WITH_ECONOMY,
    FALLBACK_WITH_ECONOMY,
    ModelName,
    ParameterSet,
    unused_fields,
)
from surveil.terms.scenario.scenario import Scenario


@public
def backtest(
    files: TableInputs,
    *,
    model: ModelName | None = None,
    parameters: ParameterSet | None = None,
    scenario: DocumentInput | None = None,
    db: Database = None,
    progress: Progress | None = None,
    **reading: Unpack[Reading],
) -> pd.DataFrame:
    """Run a model on loans from their origination, along the economy that they met, beside what really happened.

    Parameters
    ----------
    files
        Loan files or DataFrames, as `tape` takes them. A loan needs its first payment date and original balance.
    model
        Only one that follows borrowers along an economy, such as "logit" or "household". Default: "transition".
    parameters
        Only this set of the logit or household model. Default: both. With no `model`, it selects "logit".
    scenario
        A name, a file or a mapping that gives the model and its settings, such as coefficients of your own. The
        realised economy takes the place of the scenario's.
    db
        The database's path or URL. Series loaded in it replace the shipped history.
    progress
        Called with (done, total) as the work advances.
    **reading
        For an ambiguous tape; see `Reading`.

    Returns
    -------
    DataFrame
        A row for each record and set of parameters. Figures are cumulative, in percent of the original balance.

        - `against`: the record. It is the loans' own monthly files, or Fannie Mae's published figures for all its
          loans of their year of origination. The actual figures are blank for a year that has none.
        - `loans`, `through`: how many loans were run, and to the end of which month.
        - `model`, `parameters`: what ran them. The transition model has one set, "calibrated".
        - `credit_events_pct`, `actual_credit_events_pct`, `credit_events_gap`: the model's credit events, the real
          ones, and the first less the second.
        - `loss_pct`, `actual_loss_pct`, `loss_gap`: the same for the net loss.

    Examples
    --------
    The expected loss on a loan made just before the crisis, beside the real loss on all loans of its year.

    >>> loan = {"first_payment": "2007-06", "original_balance": 200_000, "rate_pct": 6.5, "fico": 700, "ltv_pct": 80}
    >>> found = api.backtest(pd.DataFrame([loan]), model="logit")
    >>> found[["against", "parameters", "loss_pct", "actual_loss_pct"]].round(1)
            against  parameters  loss_pct  actual_loss_pct
    0  2007 vintage   published       2.6              3.7
    1  2007 vintage  calibrated       6.3              3.7
    """
    scenarios = _scenarios(scenario, model, parameters, db)
    model, has_sets = scenarios[0].pool_model, scenarios[0].reads("parameters")

    read = read_loan_files(sources_of(listed(files), "files"), read_options(reading), stage(progress, 0, 50))
    loans = as_new(read.origination)
    if loans.empty:
        raise InputError("no loan has a first payment date and an original balance; add the origination file")
    series = StoredSeries(db)
    history = history_of(series)
    states = state_gaps(series) if model_named(model).follows_states else NO_GAPS
    has_monthly_rows = read.tape["as_of"].notna().loc[loans.index]
    own = own_record(loans[has_monthly_rows], read.months)
    vintages = dict(vintage_records(loans, latest=int(history.house_prices.months[-1])))
    cases = [case for case in (own, *vintages.values()) if case]

    rows = []
    pairs = list(product(cases, scenarios))
    for case, each in reporting(pairs, len(pairs), stage(progress, 50, 100)):
        row = {"against": case.against, "loans": len(case.loans), "through": month_name(case.through)}
        row |= {"model": model, "parameters": each.parameters}
        modelled = modelled_record(case.loans, history, each, case.through, states)
        for name, ours, actual in zip(("credit_events", "loss"), modelled, case.actual, strict=True):
            row |= {f"{name}_pct": ours, f"actual_{name}_pct": actual, f"{name}_gap": ours - actual}
        rows.append(row)

    notes = [
        f"The {model} model from origination, in percent of original balance. A gap is model less actual."
    ]
    if is_given(scenario):
        # State shocks are a part of the scenario's economy, which history replaces.
        own_settings = scenarios[0].transition and scenarios[0].transition.replace(state_prices_pct=None)
        settings = settings_in_words(scenarios[0].replace(transition=own_settings))
        used = f"Of scenario {scenarios[0].name}, only the model and its settings are used"
        notes.append(f"{used}: {settings}." if settings else f"{used}.")
    notes += state_notes(loans, states)
    if vintages.keys() & VINTAGES.keys():
        notes.append(
            "A vintage's figures are Fannie Mae's, for all its loans of that year: not for these loans."
        )
    is_refitted = scenarios[0].transition and scenarios[0].transition.coefficients
    if not has_sets and not is_refitted and vintages.keys() & VINTAGES.keys():
        fitted = (
            "The model was fitted to those figures, so they are no test of it; {test} leaves each year out."
        )
        notes.append(phrase(fitted, test=call("validate", "vintages")))
    elif has_sets and 2007 in vintages:
        notes.append("The calibrated parameters were fitted to the 2007 vintage, so that is no test of them.")
    if vintages.keys() - VINTAGES.keys():
        notes.append("Nothing is known of what happened to some loans; add their monthly files.")
    if own is None and not read.months.empty:
        notes.append("The monthly files start too late in the loans' lives to compare with.")
    if left_out := len(read.origination) - len(loans):
        notes.append(f"Left out: {left_out:,} loans with no first payment date or original balance.")
    notes += [*map(str, gap_notes(loans)), *lacking_notes(loans, model_named(model).fills_with)]
    coverage = coverage_notes(
        history, int(month_numbers(loans["first_payment"]).min()) - 1, max(case.through for case in cases)
    )
    return noted(pd.DataFrame(rows), [*notes, *coverage, *history.notes, *read.notes])


def _scenarios(
    scenario: DocumentInput | None, model: ModelName | None, parameters: ParameterSet | None, db: Database
) -> list[Scenario]:
    """Return a scenario for each set of parameters to be run. One that is given has its own set."""
    if is_given(scenario):
        with opened(db) as connection:
            base = choose_scenario(connection, scenario, {"model": model, "parameters": parameters})
        model = base.pool_model
    elif parameters and not model:
        model = FALLBACK_WITH_ECONOMY
        remark_on_fallback([Parameter("parameters")], model)
    model = model or DEFAULT_WITH_ECONOMY
    usable = [name for name, entry in every_model().items() if entry.follow]
    if model not in usable:
        raise InputError(
            phrase("{@model} takes {usable} here, not {model}", usable=" or ".join(usable), model=model)
        )
    if is_given(scenario):
        return [base]
    runs_both = not parameters and "parameters" not in unused_fields(model)
    sets = get_args(ParameterSet) if runs_both else [parameters]
    return [changed(None, {"model": model, "parameters": name}) for name in sets]
