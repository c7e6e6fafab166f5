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
    """Return a set of parameters with whatever the scenario replaces."""
    base, own = PARAMETERS[name], scenario.logit and scenario.logit.coefficients
    if not own:
        return base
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
    """Return a view of the rows of a term that are not zero by definition, shape (rows, equations)."""
    table = getattr(tables, term)
    if isinstance(table, Spline):
        return table.slopes[:-1] if term == "age" else table.slopes
    return np.asarray(table[1:] if table.ndim == 2 else table[None])


def own_notes(scenario: Scenario) -> list[Note]:
    """Say which equations are not the paper's."""
    own = scenario.logit and scenario.logit.coefficients
    names = [name.replace("_", " ") for name, equation in own or () if equation]
    return (
        [Note("own-coefficients", f"The scenario's own coefficients replace CBO's in: {', '.join(names)}.")]
        if names
        else []
    )
