"""Simulates a pool of households along paths of the economy."""

import numpy as np

from surveil.collateral.pool import Collections, Defaults, plain_collections
from surveil.core.errors import InputError
from surveil.economy.simulated import MacroPaths
from surveil.models.household.engine import Job, run_paths
from surveil.models.household.parameters import COUPON_GROUPS, PARAMETERS, HouseholdParameters, SCurves
from surveil.models.household.workspace import workspace_for
from surveil.terms.flows import PoolFlows, no_flows
from surveil.terms.scenario.models import ParameterSet
from surveil.terms.scenario.scenario import Scenario

_READ = ("house_growth", "income_growth", "layoff_rate", "one_year", "mortgage_rate")
"""The series of `MacroPaths` that the engine reads. It checks nothing, so they are checked first."""


def parameters_of(scenario: Scenario, which: ParameterSet) -> HouseholdParameters:
    """Return the "published" or the "calibrated" parameters, with any S-curves that the scenario gives."""
    table = np.array(PARAMETERS[which].s_curves)
    for curve in scenario.household.prepayment if scenario.household else ():
        terms = curve.ceiling_pct / 100, curve.slope, curve.slope_per_month, curve.slope_per_prepaid
        table[:, COUPON_GROUPS.index(curve.coupon)] = terms
    return PARAMETERS[which]._replace(s_curves=SCurves._make(table))


def simulate(job: Job) -> PoolFlows:
    """Return monthly flows in cents, shape (paths, months). The GIL is released meanwhile.

    A row depends only on the seed, its number `first_path + row` and its own economy. A path stops at the
    first year's end that is two months or more after its pool fell to `stop_below` cents; later entries are
    zero.
    """
    return _run(job)[0]


def path_collections(job: Job) -> Collections:
    """Return the one path of a job whose economy has one row, with an entry for each default."""
    if len(job.macro.house_growth) != 1:
        raise ValueError("the economy must be a single path")
    flows, defaults = _run(job)
    order = np.lexsort((defaults.cohort, defaults.month))
    defaults = Defaults._make(column[order] for column in defaults)
    return plain_collections(flows.scheduled_principal[0], flows.prepaid_principal[0], defaults)


def _run(job: Job) -> tuple[PoolFlows, Defaults]:
    """Return every path's flows, and the last path's defaults in no order."""
    macro = MacroPaths._make(np.ascontiguousarray(series, dtype=np.float64) for series in job.macro)
    shape = macro.house_growth.shape
    for name in _READ:
        if getattr(macro, name).shape != shape:
            raise ValueError(f"the economy's {name} does not have the shape {shape}")
        if not np.isfinite(getattr(macro, name).sum()):
            raise InputError(f"the economy's {name} is not finite; check the parameters that produced it")
    work = workspace_for(job.households, job.model, shape[1], job.longest_delay)
    flows = no_flows(*shape)
    count = run_paths(job._replace(macro=macro), work, flows)
    return flows, Defaults._make(column[:count] for column in work.defaults)
