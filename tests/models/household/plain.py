"""The household model written straight from Capponi et al. (2025): the oracle, and the baseline for speed.

One household at a time, in dollars and double precision, with numba's `np.random` and the C library's
functions. Its helpers are inlined, so that calls do not slow the baseline. It shares the starting households and
the parameters with the product, and no code.
"""

# ruff: noqa: NPY002

import numpy as np

from surveil.core.jit import kernel, step
from surveil.terms.flows import PoolFlows


def simulate_plain(households, macro, parameters, longest_delay, seed, first_path):
    """Return what `household.model.simulate` does, from other random numbers."""
    dollars = np.zeros((5, *macro.house_growth.shape))
    _run(households, macro, parameters, longest_delay, seed, first_path, dollars)
    scheduled, prepaid, defaulted, resolved, lost = np.rint(100 * dollars).astype(np.int64)
    none = np.zeros_like(lost)
    distressed = np.maximum(np.cumsum(defaulted - resolved, axis=1), 0)
    return PoolFlows(scheduled, prepaid, resolved, lost, none, none, distressed, none)


@kernel
def _run(households, macro, model, longest_delay, seed, first_path, out):
    paths, months = macro.house_growth.shape
    log_house = np.zeros(37 + months + longest_delay)
    for path in range(paths):
        np.random.seed((seed * 1_000_003 + first_path + path) % 2**32)
        history = np.random.randint(len(households.histories.income))
        for who in range(len(households.balance)):
            _live(households, history, who, macro, path, model, longest_delay, log_house, out)


@step
def _live(households, history, who, macro, path, model, longest_delay, log_house, out):
    """Follow one household until it leaves. Entry 36 + t of `log_house` is its house after t months."""
    cohorts, start, months = households.cohorts, households.histories, macro.house_growth.shape[1]
    cohort = households.cohort[who]
    rate, term, age = cohorts.rate[cohort], cohorts.remaining_term[cohort], cohorts.age[cohort]
    balance = first_balance = households.balance[who] / 100
    payment = balance * rate / 12 / (1 - (1 + rate / 12) ** -term)
    income, savings = payment * start.income[history, who], payment * start.savings[history, who]
    income_at_layoff = payment * start.income_at_layoff[history, who]
    laid_off, unprepaid = income_at_layoff > 0, 1 - cohorts.prepaid[cohort]
    curves, group = model.s_curves, min(max(int(100 * rate + 1e-9), 2), 7) - 2
    _fill_past(households, history, who, model, log_house)

    for month in range(min(term, months)):
        # Equations 2 to 5, and the job.
        _move_house(log_house, month, macro, path, model)
        income *= np.exp(macro.income_growth[path, month] + model.income_volatility * np.random.randn())
        if laid_off:
            laid_off = np.random.random() >= model.job_finding_rate
        else:
            laid_off, income_at_layoff = np.random.random() < macro.layoff_rate[path, month], income

        # Section 3.6.
        savings *= 1 + (macro.one_year[path, month] + (model.borrowing_spread if savings < 0 else 0)) / 12
        if laid_off:
            savings -= payment
        elif (1 - model.necessities) * income >= payment:
            savings += model.saving_rate * (income - payment)
        else:
            savings += (1 - model.necessities) * income - payment

        # Equation 26 and appendix A.2.
        if savings <= payment and _proceeds(log_house, month, model) <= balance:
            delay = model.delay_shift + model.delay_scale * np.exp(model.delay_shape * np.random.randn())
            delay = min(max(round(delay), 1), longest_delay)
            out[2, path, month] += balance
            if month + delay < months:
                for later in range(month + 1, month + delay + 1):
                    _move_house(log_house, later, macro, path, model)
                cost = balance * (1 + delay * rate / 12 + model.costs)
                credit = _proceeds(log_house, month + delay, model) + model.other_credits * balance
                if households.ltv[who] * balance / first_balance > model.insurance_ends_ltv:
                    credit += households.mi_cover[who] * cost
                out[3, path, month + delay] += balance
                out[4, path, month + delay] += max(cost - credit, 0)
            return

        principal = payment - balance * rate / 12
        out[0, path, month] += principal
        balance -= principal

        # Equations 27 and 41, and the forced sale.
        slope = curves.slope[group] + curves.slope_per_month[group] * (age + month + 1)
        slope = max(slope + curves.slope_per_prepaid[group] * (1 - unprepaid), 0)
        incentive = rate - macro.mortgage_rate[path, month] - model.midpoint_incentive
        hazard = model.prepayment_scale * curves.ceiling[group] / (1 + np.exp(-slope * incentive))
        unprepaid *= 1 - hazard
        limit = model.borrowing_limit * (income_at_layoff if laid_off else income)
        if np.random.random() < hazard or savings <= -limit:
            out[1, path, month] += balance
            return


@step
def _fill_past(households, history, who, model, log_house):
    """Draw the last 36 months of the house's value, as monthly steps shifted to meet the known year ends."""
    ends = households.histories.own_prices[history, who]
    log_house[0] = ends[0]
    for year in range(3):
        for month in range(12 * year, 12 * year + 12):
            log_house[month + 1] = log_house[month] + model.house_volatility * np.random.randn()
        miss = ends[year + 1] - log_house[12 * year + 12]
        for month in range(1, 13):
            log_house[12 * year + month] += miss * month / 12
    level = households.log_value[who] + np.log(households.balance[who] / 100)
    for month in range(37):
        log_house[month] += level + households.past_prices[month]


@step
def _move_house(log_house, month, macro, path, model):
    growth = macro.house_growth[path, month] + model.house_volatility * np.random.randn()
    log_house[37 + month] = log_house[36 + month] + growth


@step
def _proceeds(log_house, month, model):
    """Equation 39, and the net sale proceeds at the end of a month."""
    discount = min(max(model.fire_sale_discount - (log_house[37 + month] - log_house[1 + month]), 0), 1)
    return (1 - discount) * (1 - model.commission) * np.exp(log_house[37 + month])
