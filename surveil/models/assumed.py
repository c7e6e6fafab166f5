"""The pool under assumed speeds: CPR, CDR, severity and delay.

The two conventions differ only in what prepays. In the offering memoranda, defaults and prepayments both
come off the opening balance and the survivors amortise. In the Bond Market Association's Standard Formulas
(1999), the prepayment rate applies to the opening balance after its scheduled amortisation, and no loan
defaults so late that it would resolve after its own maturity.
"""

from typing import NamedTuple

import numpy as np

from surveil.collateral.delays import resolved_share, split_by_delay
from surveil.collateral.pool import Collections, Defaults, Loans, amortising_share
from surveil.core.units import Floats, Ints, cents, monthly_rate
from surveil.models.interface import CollateralModel, Modelled
from surveil.start import Start
from surveil.terms.scenario.curves import Curve, Psa, Sda, at_months
from surveil.terms.scenario.scenario import LONGEST_DELAY, CumulativeDefault, Scenario


class _Path(NamedTuple):
    """Dollars by month and loan."""

    balance: Floats
    """At the start of each month, and then once more after the last."""
    defaulted: Floats
    prepaid: Floats


def project(loans: Loans, scenario: Scenario, months: int, longest_delay: int = LONGEST_DELAY) -> Collections:
    """Project `months` months of collections. No default takes more than `longest_delay` to resolve."""
    month = np.arange(1, months + 1)
    resolved = resolved_share(scenario.lag_months, month, longest_delay)
    cut = np.minimum(at_months(scenario.rate_cut_pct, month)[:, None] / 100, loans.rate)
    remaining = loans.remaining_term - month[:, None] + 1
    amortising = amortising_share(loans.rate - cut, remaining)

    may_default = np.ones_like(amortising)
    if scenario.convention == "standard":
        may_default *= remaining > np.argmax(resolved >= 0.5, axis=1)[:, None]
    path = _run_off(loans, scenario, amortising, may_default)

    # Scheduled principal takes the rounding, so that the cents that leave add up to the opening balance.
    performing = cents(path.balance.sum(axis=1))
    leaving = -np.diff(performing)
    defaulted = np.minimum(cents(path.defaulted.sum(axis=1)), leaving)
    prepaid = np.minimum(cents(path.prepaid.sum(axis=1)), leaving - defaulted)

    parts = split_by_delay(defaulted, resolved)
    left = _left_after_advances(path.defaulted, amortising, longest_delay) if scenario.advanced else None
    defaults, advanced = _resolve(parts, left, scenario)
    return Collections(
        scheduled_principal=leaving - defaulted - prepaid,
        prepaid_principal=prepaid,
        advanced_principal=advanced,
        modification_loss=cents((path.balance[:-1] * cut).sum(axis=1) / 12),
        curing_balance=cents(performing[1:] * at_months(scenario.delinquency_pct, month) / 1e4),
        defaults=defaults,
    )


def _monthly_rates(curve: Curve, loans: Loans, months: int) -> Floats:
    month = np.arange(1, months + 1)[:, None]
    return monthly_rate(at_months(curve, month + loans.age if isinstance(curve, Psa | Sda) else month) / 100)


def _timed_defaults(plan: CumulativeDefault, balance: float, months: int) -> Floats:
    shares = np.repeat(plan.timing_pct, plan.period_months) / (sum(plan.timing_pct) * plan.period_months)
    return np.asarray(np.pad(shares, (0, months))[:months] * balance * plan.total_pct / 100)


def _run_off(loans: Loans, scenario: Scenario, amortising: Floats, may_default: Floats) -> _Path:
    months = len(amortising)
    prepaying = _monthly_rates(scenario.cpr, loans, months)
    defaulting = _monthly_rates(scenario.cdr, loans, months) * may_default
    plan = scenario.cumulative_default
    timed = _timed_defaults(plan, loans.balance.sum(), months) if plan else None

    path = _Path(
        np.zeros((months + 1, len(loans.balance))), np.zeros_like(amortising), np.zeros_like(amortising)
    )
    path.balance[0] = loans.balance
    for month in range(months):
        opening = path.balance[month]
        if timed is not None and (exposed := opening @ may_default[month]) > 0:
            defaulting[month] = min(1, timed[month] / exposed) * may_default[month]
        path.defaulted[month] = opening * defaulting[month]
        prepaid = np.minimum(opening * prepaying[month], opening - path.defaulted[month])
        path.balance[month + 1] = (opening - path.defaulted[month] - prepaid) * (1 - amortising[month])
        path.prepaid[month] = (
            prepaid * (1 - amortising[month]) if scenario.convention == "standard" else prepaid
        )
    return path


def _left_after_advances(defaulted: Floats, amortising: Floats, longest: int) -> Floats:
    """Return the share of each month's defaults left after 0, 1, ... `longest` advanced payments."""
    months = len(defaulted)
    kept = np.pad(1 - amortising, ((0, longest), (0, 0)), constant_values=1)
    balance = defaulted / np.maximum(defaulted.sum(axis=1, keepdims=True), 1e-300)
    left = np.ones((months, longest + 1))
    for waited in range(longest):
        balance = balance * kept[waited : waited + months]
        left[:, waited + 1] = balance.sum(axis=1)
    return left


def _resolve(parts: Ints, left: Floats | None, scenario: Scenario) -> tuple[Defaults, Ints]:
    """Turn defaults by month and delay into their credit events, and the principal advanced meanwhile."""
    month, delay = np.nonzero(parts)
    balance = outstanding = parts[month, delay]
    advanced = np.zeros(sum(parts.shape), dtype=np.int64)
    if left is not None:
        for waited in range(delay.max(initial=0)):
            after = np.where(waited < delay, cents(balance * left[month, waited + 1] / 100), outstanding)
            np.add.at(advanced, month + waited, outstanding - after)
            outstanding = after
    severity = at_months(scenario.severity_pct, month + delay + 1) / 100
    # Severity is on the balance at default, but advances that were repaid cannot be lost again.
    loss = cents(np.minimum(balance * severity, outstanding * np.maximum(severity, 1)) / 100)
    return Defaults(month, month, month + delay, balance, outstanding, loss), advanced[: len(parts)]


def _project_pool(start: Start, delinquent: int, scenario: Scenario, longest_delay: int) -> Modelled:
    collections = project(start.without(delinquent).loans, scenario, start.months_left, longest_delay)
    return Modelled(collections, at_months(scenario.severity_pct, np.arange(1, longest_delay + 2)) / 100)


MODEL = CollateralModel(project=_project_pool)
