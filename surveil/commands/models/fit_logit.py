"""Fits CBO's model to a user's own loan histories and series."""

import re
from collections.abc import Sequence
from typing import Any, Unpack

import numpy as np
import pandas as pd

from surveil.commands.shared.arguments import public
from surveil.commands.shared.inputs import Reading, TableInput, TableInputs, is_given, listed, read_options
from surveil.commands.shared.model_choice import as_fallback
from surveil.commands.shared.notes import noted
from surveil.commands.shared.scenario_files import scenario_file_text
from surveil.commands.shared.scenarios import ScenarioInput, find_scenario
from surveil.core.errors import InputError, suggest
from surveil.core.notes import Note
from surveil.core.phrases import phrase
from surveil.core.progress import Progress, stage
from surveil.economy import cbo_fit
from surveil.economy.history import EconomicHistory, coverage_notes, history_of
from surveil.models.logit.fit import TERMS, Coefficient, fit_equations
from surveil.readers.loans.histories import read_histories
from surveil.readers.raw.options import DETECT, ReadOptions
from surveil.readers.raw.sources import sources_of
from surveil.store.connection import Connection, Database, reading as opened
from surveil.store.series import StoredSeries
from surveil.terms.scenario.logit import LogitModel, Var
from surveil.terms.scenario.scenario import Scenario


@public
def fit_logit(
    files: TableInputs | None = None,
    *,
    var: str | None = None,
    terms: str | Sequence[str] | None = None,
    scenario: ScenarioInput | None = None,
    db: Database = None,
    progress: Progress | None = None,
    **reading: Unpack[Reading],
) -> pd.DataFrame:
    """Fit the logit model, which is the Congressional Budget Office's (CBO's), to your own data. Nothing is stored.

    Loan histories fit its default, prepayment and severity equations. Economic series fit its vector autoregression
    (VAR) of house prices, unemployment and the 10-year yield. Give either, or both.

    Parameters
    ----------
    files
        The agencies' origination and monthly files, or DataFrames of them, as `tape` takes them.
    var
        The years on which to fit the VAR, such as "1991-2017".
    terms
        Fit only these terms of the loans' equations, such as ["constant", "ltv"]. The rest stay as published.
    scenario
        What the estimates are added to: a name, a file or a mapping, of the logit model. Default: "logit".
    db
        The database's path or URL. Series loaded in it replace the shipped history.
    progress
        Called with (done, total) as the loans are read and fitted.
    **reading
        For an ambiguous tape; see `Reading`.

    Returns
    -------
    DataFrame
        A row for each coefficient. Its attrs["scenario"] is `scenario` with the estimates, as a file's text.

        - `equation`, `term`, `segment`: what is explained, by what, and over which range or level of that.
        - `coefficient`, `standard_error`: the estimate. The error is blank for one that was held as published.
        - `published`: CBO's own, where it gives one.

    Examples
    --------
    On the paper's own years, the shipped series give nearly the paper's VAR.

    >>> fitted = api.fit_logit(var="1991-2017")
    >>> fitted[["equation", "term", "coefficient", "published"]].head(3).round(2)
           equation                 term  coefficient  published
    0  house_prices  lagged house_prices         0.90       0.89
    1  house_prices  lagged unemployment         0.01       0.01
    2  house_prices      lagged ten_year        -0.01      -0.01
    """
    sources = sources_of(listed(files), "files")
    if not sources and (var is None or terms):
        nothing = (
            "name loan files to fit the hazards and severity, or give {@var:FIRST-LAST} for the VAR alone"
        )
        raise InputError(phrase(nothing))
    wanted = _named_terms(listed(terms))
    with opened(db) as connection:
        base = logit_scenario(connection, scenario if is_given(scenario) else "logit")
    history = history_of(StoredSeries(db))
    changes: dict[str, Any] = {}
    rows: list[Coefficient] = []
    notes: list[Note | str] = [
        "CBO's model, fitted. A coefficient with no standard error was held as published, or is a base level."
    ]
    if var is not None:
        rows, changes["var"], var_note = _fit_var(history, var)
        notes.append(var_note)
    if sources:
        loans, reading_notes = read_histories(sources, read_options(reading), stage(progress, 0, 60))
        fitted = fit_equations(loans, history, wanted or TERMS, stage(progress, 60, 100))
        rows += fitted.coefficients
        changes["coefficients"] = fitted.equations
        last_months = loans.first_payment + 3 * loans.last_quarter + 1
        coverage = coverage_notes(history, int(loans.first_payment.min()) - 1, int(last_months.max()))
        notes += [*fitted.notes, *reading_notes, *coverage, *history.notes]
        # The calibrated additions were fitted on top of the paper's coefficients, not of these.
        base = base.replace(parameters="published")
    frame = pd.DataFrame(rows).rename(columns={"estimate": "coefficient", "se": "standard_error"})
    frame.attrs["scenario"] = scenario_text(base, "fitted", **changes)
    return noted(frame, notes)


def _named_terms(texts: list[str]) -> list[str]:
    """Read terms that may be listed with commas or spaces, and spelt with dashes. Refuse one that is unknown."""
    terms = " ".join(texts).replace("-", "_").replace(",", " ").split()
    for term in terms:
        if term not in TERMS:
            unknown = "{@terms} takes {known}; not {term}.{hint}"
            raise InputError(phrase(unknown, known=", ".join(TERMS), term=term, hint=suggest(term, TERMS)))
    return terms


def logit_scenario(
    connection: Connection,
    name: ScenarioInput,
    history: TableInput | None = None,
    options: ReadOptions = DETECT,
) -> Scenario:
    """Find a scenario, which must be one of the logit model, or have an economy and name no model."""
    scenario = as_fallback(find_scenario(connection, name, history, options))
    if not scenario.reads("logit"):
        raise InputError(
            f"scenario {scenario.name} is not one of the logit model; give one with an economy and no other model, "
            "such as logit"
        )
    return scenario


def scenario_text(base: Scenario, word: str, **changes: Any) -> str:
    """Return a scenario with parts of its `logit` replaced, as YAML, under a name that ends in `word`."""
    model = (base.logit or LogitModel()).replace(**changes)
    return scenario_file_text(base.replace(logit=model), word)


def _fit_var(history: EconomicHistory, years: str) -> tuple[list[Coefficient], Var, str]:
    """Fit the VAR on a span of years. Return its rows of the table, the VAR as a scenario holds it, and a note."""
    span = re.fullmatch(r"([12][0-9]{3}) *[-:] *([12][0-9]{3})", years.strip())
    if not span or span[1] > span[2]:
        raise InputError(
            phrase("{@var} takes a first and a last year, such as 1991-2017; not {years}", years=years)
        )
    fitted = cbo_fit.fit_var(cbo_fit.quarterly(history, int(span[1]), int(span[2])))
    figures = np.stack([fitted.coefficients, fitted.errors, cbo_fit.PUBLISHED], axis=-1)
    rows = [
        Coefficient(variable, regressor, "", *figures[row, column].tolist())
        for row, variable in enumerate(cbo_fit.VARIABLES)
        for column, regressor in enumerate(cbo_fit.REGRESSORS)
    ]
    # The slopes of the other two shocks on that to house prices, which is the first.
    _, jobless, rate = fitted.var.covariance[0] / fitted.var.covariance[0, 0]
    note = (
        f"The VAR is fitted on {fitted.quarters} quarters of {span[1]} to {span[2]}, in fractions. Its shocks have "
        f"deviations of {', '.join(f'{value:.3f}' for value in fitted.var.sd_pct)} points. A point of house price "
        f"shock goes with {jobless:+.2f} of unemployment and {rate:+.2f} of yield; the risk-neutral shift keeps the "
        "scenario's own ratios."
    )
    return rows, fitted.var, note
