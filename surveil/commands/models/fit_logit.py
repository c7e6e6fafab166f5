"""Fits CBO's model to a user's own loan histories and series."""

import re
from collections.abc import Sequence
from typing import Any, Unpack

import numpy as np
import pandas as pd
from sqlalchemy import Connection

from surveil.commands.shared.inputs import FilePath, Reading, listed
from surveil.commands.shared.notes import noted
from surveil.commands.shared.scenarios import find_scenario
from surveil.core.errors import InputError, suggest
from surveil.core.notes import Note
from surveil.core.progress import Progress, stage
from surveil.economy import cbo_fit
from surveil.economy.history import EconomicHistory, coverage_notes, history_of
from surveil.models.logit.fit import TERMS, Coefficient, fit_equations
from surveil.readers.documents.yaml_tree import to_yaml
from surveil.readers.loans.histories import read_histories
from surveil.readers.raw.options import DETECT, ReadOptions
from surveil.store.connection import reading as opened
from surveil.store.location import Database
from surveil.store.series import StoredSeries
from surveil.terms.scenario.logit import LogitModel, Var
from surveil.terms.scenario.scenario import Scenario


def fit_logit(
    files: FilePath | Sequence[FilePath] | None = None,
    *,
    var: str | None = None,
    terms: str | Sequence[str] | None = None,
    scenario: FilePath | None = None,
    db: Database = None,
    progress: Progress | None = None,
    **reading: Unpack[Reading],
) -> pd.DataFrame:
    """Fit default, prepayment and severity to loan `files`, and the VAR to the years `var`, such as "1991-2017".

    Only `terms` are fitted, by default all; the rest stay as published. `standard_error` is blank for a coefficient
    that was held for lack of data. `attrs["scenario"]` is `scenario` with the estimates, as YAML.
    """
    if not listed(files) and (var is None or terms):
        raise InputError(
            "name loan files to fit the hazards and severity, or give --var FIRST-LAST for the VAR alone"
        )
    wanted = [word for text in listed(terms) for word in text.replace("-", "_").replace(",", " ").split()]
    if unknown := [word for word in wanted if word not in TERMS]:
        raise InputError(f"--terms takes {', '.join(TERMS)}; not {unknown[0]}.{suggest(unknown[0], TERMS)}")
    with opened(db) as connection:
        base = logit_scenario(connection, scenario or "logit")
    history, changes = history_of(StoredSeries(db)), dict[str, Any]()
    rows: list[Coefficient] = []
    notes: list[Note | str] = [
        "CBO's model, fitted. A coefficient with no standard error was held as published, or is a base level."
    ]
    if var is not None:
        rows, changes["var"], said = _fit_var(history, var)
        notes += said
    if listed(files):
        histories, said = read_histories(listed(files), ReadOptions(**reading), stage(progress, 0, 60))
        fitted = fit_equations(histories, history, wanted or TERMS, stage(progress, 60, 100))
        rows, changes["coefficients"] = rows + fitted.coefficients, fitted.equations
        first, last = histories.first_payment, histories.first_payment + 3 * histories.last_quarter + 1
        notes += [*fitted.notes, *said, *coverage_notes(history, int(first.min()) - 1, int(last.max()))]
        notes += history.notes
        # The calibrated additions were fitted on top of the paper's coefficients, not of these.
        base = base.replace(parameters="published")
    frame = noted(
        pd.DataFrame(rows).rename(columns={"estimate": "coefficient", "se": "standard_error"}), notes
    )
    frame.attrs["scenario"] = scenario_text(base, "fitted", **changes)
    return frame


def logit_scenario(
    connection: Connection, name: FilePath, history: FilePath | None = None, options: ReadOptions = DETECT
) -> Scenario:
    """Find a scenario, which must be one of the logit model."""
    scenario = find_scenario(connection, name, history, options)
    if scenario.pool_model != "logit":
        raise InputError(
            f"scenario {scenario.name} is not one of the logit model; give one with an economy, such as logit"
        )
    return scenario


def scenario_text(base: Scenario, word: str, **changes: Any) -> str:
    """Return a scenario with parts of its `logit` replaced, as YAML, under a name that ends in `word`."""
    model = (base.logit or LogitModel()).replace(**changes)
    name = f"{base.name.removesuffix(f'-{word}')[:80]}-{word}"
    stated = base.replace(name=name, logit=model).model_dump(mode="json", exclude_defaults=True)
    return to_yaml({"kind": "scenario"} | stated)


def _fit_var(history: EconomicHistory, years: str) -> tuple[list[Coefficient], Var, list[str]]:
    span = re.fullmatch(r"([12][0-9]{3}) *[-:] *([12][0-9]{3})", str(years).strip())
    if not span or span[1] > span[2]:
        raise InputError(f"--var takes a first and a last year, such as 1991-2017; not {years}")
    fitted = cbo_fit.fit_var(cbo_fit.quarterly(history, int(span[1]), int(span[2])))
    tables = np.stack([fitted.coefficients, fitted.errors, cbo_fit.PUBLISHED], axis=-1)
    rows = [
        Coefficient(variable, regressor, "", *tables[row, column].tolist())
        for row, variable in enumerate(cbo_fit.VARIABLES)
        for column, regressor in enumerate(cbo_fit.REGRESSORS)
    ]
    _, jobless, rate = fitted.var.covariance[0] / fitted.var.covariance[0, 0]
    note = (
        f"The VAR is fitted on {fitted.quarters} quarters of {span[1]} to {span[2]}, in fractions. Its shocks have "
        f"deviations of {', '.join(f'{value:.3f}' for value in fitted.var.sd_pct)} points. A point of house price "
        f"shock goes with {jobless:+.2f} of unemployment and {rate:+.2f} of yield; the risk-neutral shift keeps the "
        "scenario's own ratios."
    )
    return rows, fitted.var, [note]
