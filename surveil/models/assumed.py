"""The pool under speeds that the scenario assumes.

They are CPR and CDR (the annual rates of prepayment and default), severity (the share of a defaulted balance that is
lost), and the delay from a default to its loss.

A scenario's two conventions differ in two things. In the offering memoranda, defaults and prepayments both
come off the opening balance and the survivors amortise. In the Bond Market Association's Standard Formulas
(1999), the prepayment rate applies to the opening balance after its scheduled amortisation, and no loan
defaults so late that it would resolve after its own maturity.
"""

from typing import NamedTuple

import numpy as np

from surveil.collateral.delays import resolved_share, split_by_delay
from surveil.collateral.pool import Collections, Defaults, Loans, amortising_share, whole_cents
from surveil.core.units import Floats, Ints, cents, dollars, monthly_rate
from surveil.models.interface import CollateralModel, Modelled
from surveil.start import Start
from surveil.terms.scenario.curves import Curve, Psa, Sda, at_months
from surveil.terms.scenario.scenario import LONGEST_DELAY, Scenario


class _Path(NamedTuple):
    """The loans' run-off, in dollars, shape (months, loans)."""

    balance: Floats
    """At the start of each month, and then once more after the last."""
    defaulted: Floats
    prepaid: Floats


def project(loans: Loans, scenario: Scenario, months: int, longest_delay: int = LONGEST_DELAY) -> Collections:
    """Project `months` months of collections. No default takes more than `longest_delay` to resolve."""
    month = np.arange(1, months + 1)
    resolved = resolved_share(scenario.lag_months, month, longest_delay)
    # A modification cuts the note rate, at most to zero. The interest given up is the modification loss.
    cut = np.minimum(at_months(scenario.rate_cut_pct, month)[:, None] / 100, loans.rate)
    remaining = loans.remaining_term - month[:, None] + 1
    amortising = amortising_share(loans.rate - cut, remaining)

    may_default = np.ones_like(amortising)
    if scenario.convention == "standard":
        median_delay = np.argmax(resolved >= 0.5, axis=1)
        may_default *= remaining > median_delay[:, None]
    path = _run_off(loans, scenario, amortising, may_default)

    performing = cents(path.balance.sum(axis=1))
    scheduled, prepaid, defaulted = whole_cents(performing, path.prepaid.sum(1), path.defaulted.sum(1))

    parts = split_by_delay(defaulted, resolved)
    left = _left_after_advances(path.defaulted, amortising, longest_delay) if scenario.advanced else None
    defaults, advanced = _resolve(parts, left, scenario)
    return Collections(
        scheduled_principal=scheduled,
        prepaid_principal=prepaid,
        advanced_principal=advanced,
        modification_loss=cents((path.balance[:-1] * cut).sum(axis=1) / 12),
        curing_balance=cents(performing[1:] * at_months(scenario.delinquency_pct, month) / 1e4),
        defaults=defaults,
    )


def _monthly_rates(curve: Curve, loans: Loans, months: int) -> Floats:
    """Return a curve of annual rates as monthly ones. PSA and SDA curves run by loan age, and others by month."""
    month = np.arange(1, months + 1)[:, None]
    return monthly_rate(at_months(curve, month + loans.age if isinstance(curve, Psa | Sda) else month) / 100)


def _run_off(loans: Loans, scenario: Scenario, amortising: Floats, may_default: Floats) -> _Path:
    """Step the loans through the months. `amortising` and `may_default` (1 or 0) have shape (months, loans)."""
    months = len(amortising)
    prepaying = _monthly_rates(scenario.cpr, loans, months)
    defaulting = _monthly_rates(scenario.cdr, loans, months) * may_default
    plan = scenario.cumulative_default
    timed = plan.monthly_shares(months) * loans.balance.sum() * plan.total_pct / 100 if plan else None

    path = _Path(np.zeros((months + 1, len(loans.balance))), *np.zeros((2, *amortising.shape)))
    path.balance[0] = loans.balance
    for month in range(months):
        opening = path.balance[month]
        if timed is not None and (exposed := opening @ may_default[month]) > 0:
            defaulting[month] = min(1, timed[month] / exposed) * may_default[month]
        path.defaulted[month] = opening * defaulting[month]
        prepaid = np.minimum(opening * prepaying[month], opening - path.defaulted[month])
        kept = 1 - amortising[month]
        path.balance[month + 1] = (opening - path.defaulted[month] - prepaid) * kept
        path.prepaid[month] = prepaid * kept if scenario.convention == "standard" else prepaid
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
            after = np.where(waited < delay, cents(dollars(balance * left[month, waited + 1])), outstanding)
            np.add.at(advanced, month + waited, outstanding - after)
            outstanding = after
    severity = at_months(scenario.severity_pct, month + delay + 1) / 100
    # Severity is on the balance at default, but advances that were repaid cannot be lost again.
    loss = cents(dollars(np.minimum(balance * severity, outstanding * np.maximum(severity, 1))))
    return Defaults(month, month, month + delay, balance, outstanding, loss), advanced[: len(parts)]


def _project_pool(start: Start, delinquent: int, scenario: Scenario, longest_delay: int) -> Modelled:
    collections = project(start.without(delinquent).loans, scenario, start.months_left, longest_delay)
    return Modelled(collections, at_months(scenario.severity_pct, np.arange(1, longest_delay + 2)) / 100)


MODEL = CollateralModel(project=_project_pool)
