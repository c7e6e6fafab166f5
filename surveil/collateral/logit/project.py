"""The logit model as a collateral model: borrowers and an economy in, collections out."""

import numpy as np

from surveil.collateral.borrowers import Borrowers
from surveil.collateral.delays import resolved_share, split_by_delay
from surveil.collateral.logit.bins import filled_notes, merged, scored
from surveil.collateral.logit.coefficients import PARAMETERS
from surveil.collateral.logit.hazards import RunOff, run_off
from surveil.collateral.modelled import Modelled
from surveil.collateral.pool import Collections, Defaults
from surveil.economy.path import EconomyPath
from surveil.terms.curves import at_months
from surveil.terms.scenario import Scenario
from surveil.terms.units import Floats, cents


def project(borrowers: Borrowers, path: EconomyPath, scenario: Scenario, longest_delay: int) -> Modelled:
    """Project the pool to the end of the path. No default takes more than `longest_delay` to resolve."""
    parameters = PARAMETERS[scenario.parameters]
    flows = run_off(merged(scored(borrowers, path, parameters)), path, parameters)
    severity = np.divide(
        flows.loss, flows.defaulted, out=np.zeros_like(flows.loss), where=flows.defaulted > 0
    )
    collections = _in_cents(borrowers.loans.balance.sum(), flows, severity, scenario, longest_delay)
    # A late loan can outlast every performing one, so the last severity stands for all later months.
    known = severity[: max(1, np.count_nonzero(flows.defaulted))]
    return Modelled(
        collections, np.pad(known, (0, longest_delay), mode="edge"), tuple(filled_notes(borrowers))
    )


def _in_cents(
    opening: float, flows: RunOff, severity: Floats, scenario: Scenario, longest: int
) -> Collections:
    """Scheduled principal takes the rounding, so that the cents that leave add up to the opening balance."""
    months = np.arange(1, len(severity) + 1)
    performing = np.minimum.accumulate(cents(np.append(opening, flows.performing)))
    leaving = -np.diff(performing)
    defaulted = np.minimum(cents(flows.defaulted), leaving)
    prepaid = np.minimum(cents(flows.prepaid), leaving - defaulted)
    parts = split_by_delay(defaulted, resolved_share(scenario.lag_months, months, longest))
    month, delay = np.nonzero(parts)
    balance = parts[month, delay]
    return Collections(
        scheduled_principal=leaving - defaulted - prepaid,
        prepaid_principal=prepaid,
        advanced_principal=np.zeros_like(leaving),
        modification_loss=np.zeros_like(leaving),
        curing_balance=cents(performing[1:] * at_months(scenario.delinquency_pct, months) / 1e4),
        defaults=Defaults(
            month, month, month + delay, balance, balance, cents(balance * severity[month] / 100)
        ),
    )
