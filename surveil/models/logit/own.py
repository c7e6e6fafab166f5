"""Puts a scenario's own coefficients in place of the published ones."""

import numpy as np

from surveil.core.notes import Note
from surveil.core.units import Floats
from surveil.models.logit.coefficients import PARAMETERS, Coefficients, Parameters, Spline
from surveil.terms.scenario.logit import Equations
from surveil.terms.scenario.models import ParameterSet
from surveil.terms.scenario.scenario import Scenario

EQUATIONS = tuple(Equations.model_fields)
"""Their names, in the order of the coefficients' columns."""


def parameters_of(scenario: Scenario, name: ParameterSet) -> Parameters:
    """Return the published or the calibrated parameters, with whatever coefficients the scenario replaces."""
    base = PARAMETERS[name]
    own = scenario.logit and scenario.logit.coefficients
    if not own:
        return base
    # Copied, since the rows are overwritten below and the published ones are shared.
    tables = Coefficients._make(
        Spline(term.knots, term.slopes.copy()) if isinstance(term, Spline) else term.copy()
        for term in base.coefficients
    )
    severity = base.severity
    for column, equation in enumerate(EQUATIONS):
        for term, value in getattr(own, equation) or ():
            if value is not None and term in severity._fields:
                severity = severity._replace(**{term: float(value)})
            elif value is not None:
                free_rows(tables, term)[:, column] = value
    return Parameters(tables, severity, base.downturn)


def free_rows(tables: Coefficients, term: str) -> Floats:
    """Return a view of the rows of a term that are not zero by definition, shape (rows, equations).

    Left out are the last segment of age, and the first level of a term with levels, which is its base.
    """
    table = getattr(tables, term)
    if isinstance(table, Spline):
        return table.slopes[:-1] if term == "age" else table.slopes
    return np.asarray(table[1:] if table.ndim == 2 else table[None])


def own_notes(scenario: Scenario) -> list[Note]:
    """Say which equations are not the paper's."""
    own = scenario.logit and scenario.logit.coefficients
    names = ", ".join(in_words(name) for name, equation in own or () if equation)
    text = f"The scenario's own coefficients replace CBO's in: {names}."
    return [Note("own-coefficients", text)] if names else []


def in_words(equation: str) -> str:
    """Write one of `EQUATIONS` for a message, such as "purchase default"."""
    return equation.replace("_", " ")
