"""Makes loan histories one loan and one month at a time, and writes them as Freddie Mac's files.

It shares the model's single formulas, and nothing of the projection or the refit: no groups, drivers or states.
"""

import math

import numba
import numpy as np

from surveil.economy.history import history_of
from surveil.economy.states import state_gaps
from surveil.models.transition import rates
from surveil.models.transition.parameters import as_record
from surveil.terms.us_states import STATES
from tests.readers.loans.rows import freddie_id, origination, write

APRIL_2009, APRIL_2020 = 12 * 39 + 3, 12 * 50 + 3
PAID_OFF, LIQUIDATED = 1, 9


@numba.njit
def _lives(p, loans, economy, local, last, forborne_share, random, out):
    """Fill `out` with rows of loan, month, balance, months late, exit code, exit balance and loss. Return how many."""
    national, jobless, market = economy
    rows = 0
    for loan in range(len(loans)):
        first, size, rate, score, ltv, dti, cover, cash_out, state = loans[loan]
        first, prices = int(first), local[int(state)]
        risk = p.late_score * (750 - score) / 100 + p.late_dti * (dti - 35) / 10 + p.late_cash_out * cash_out
        risk += p.late_decade * ((first - 1) / 12 - 55) / 10
        instalment = rate / 1200 / (1 - (1 + rate / 1200) ** -360)
        balance, scheduled, late, was_deep, fresh, peak = size, 1.0, 0, False, 1.0, national[:first].max()
        pause = random.integers(3, 20) if random.random() < forborne_share else 0
        for month in range(first, last + 1):
            age, incentive, peak = month - first + 1, rate - market[month - 1], max(peak, national[month])
            fall = min(peak - national[month], rates.DEEPEST_FALL)
            owed, gain = scheduled * ltv / 100, prices[month] - prices[first - 1]
            now = owed / math.exp(gain)
            draw, code, loss, paid = random.random(), 0, 0.0, 0
            if pause and APRIL_2020 <= month <= APRIL_2020 + pause:
                late, was_deep = (late + 1 if month < APRIL_2020 + pause else 0), False
            elif late == 0:
                rise = max(jobless[month] - jobless[max(month - 24, first - 1)], 0)
                slips = min(rates.late_chance(p, risk, age, now, jobless[month], rise), rates.MOST_CHANCE)
                repays = rates.turnover_chance(p, age, incentive, national[month] - national[month - 12])
                ease = p.refinancing_before_2009 if month < APRIL_2009 else 1.0
                repays += ease * rates.refinance_chance(p, score, age, incentive, fresh)
                repays *= rates.prepay_factor(p, now, fall)
                if was_deep:
                    slips = max(slips, p.relapse_pct / 100 * rates.strain(p, now))
                    repays *= p.reperforming_prepay
                if draw < slips:
                    late, was_deep = 1, False
                elif draw < slips + repays:
                    code = PAID_OFF
                else:
                    paid = 1
                    if random.random() < 0.1:
                        balance *= 1 - p.curtailment_pct / 10
            elif random.random() < rates.sale_chance(p, now):
                code = PAID_OFF
            else:
                strain, deep = rates.strain(p, now), rates.deep_cure_factor(p, now, fall)
                if late == 1:
                    on, cure = rates.moves(p.roll_30_pct, p.cure_30_pct, strain, 1 / strain)
                elif late == 2:
                    on, cure = rates.moves(p.roll_60_pct, p.cure_60_pct, strain, 1 / strain)
                elif late < 6:
                    on, cure = rates.moves(p.roll_90_pct, p.cure_90_pct, strain, deep)
                else:
                    pace = p.liquidation_before_2009 if month < APRIL_2009 else 1.0
                    factor = pace * rates.liquidation_factor(p, now, fall)
                    on, cure = rates.moves(p.liquidation_pct, p.cure_180_pct, factor, deep)
                if draw < on and late >= 6:
                    code = LIQUIDATED
                    loss = balance * (
                        rates.severity(p, owed, gain, rate, cover / 100) + random.normal(0, 0.15)
                    )
                elif on <= draw < on + cure:
                    late, was_deep, paid = 0, late >= 3, late + 1
                elif draw < on or late >= 6:
                    late += 1
                else:
                    paid = 1
            for _ in range(paid):
                balance = max(balance * (1 + rate / 1200) - instalment * size, 1.0)
            out[rows] = np.array(
                [loan, month, 0 if code else balance, late, code, balance if code else 0, loss]
            )
            rows += 1
            if code:
                break
            scheduled = scheduled * (1 + rate / 1200) - instalment
            fresh *= 1 - p.burnout_pct / 100 * rates.in_the_money(p, incentive)
    return rows


def simulated_files(folder, parameters, count, made, last_year, forborne_share=0.0):
    """Write `count` loans made in a span of years, followed through the real economy to the end of `last_year`."""
    random, history, last = np.random.default_rng(3), history_of({}), 12 * (last_year - 1970) + 11
    months = np.arange(last + 1)
    national = np.log(history.house_prices.at(months))
    economy = national, history.unemployment.at(months), history.mortgage_rate.at(months)
    first, ltv = (
        random.integers(12 * (made[0] - 1970), 12 * (made[1] - 1969), count),
        random.integers(50, 98, count),
    )
    loans = np.column_stack(
        [
            first,
            1000 * random.integers(80, 420, count),
            np.round(8 * random.normal(economy[2][first - 1] + 0.2, 0.5)) / 8,
            random.integers(620, 810, count),
            ltv,
            random.integers(15, 56, count),
            np.where(ltv > 80, 25, 0),
            random.random(count) < 0.3,
            random.choice([STATES.index(code) for code in ("CA", "NV", "NY", "OH", "TX")], count),
        ]
    )
    out = np.zeros((int((last + 1 - first).sum()), 7))
    local = national + state_gaps({}).at(months)
    out = out[: _lives(as_record(parameters), loans, economy, local, last, forborne_share, random, out)]
    return [write(folder, "orig.txt", *_terms(loans)), write(folder, "perf.txt", *_months(loans, out))]


def _period(month):
    return int(100 * (1970 + month // 12) + month % 12 + 1)


def _terms(loans):
    for number, (first, size, rate, score, ltv, dti, cover, cash_out, state) in enumerate(loans.tolist()):
        whole = {1: score, 6: cover, 9: ltv, 10: dti, 11: size, 12: ltv}
        cells = {
            2: _period(first),
            4: _period(first + 359),
            13: rate,
            17: STATES[int(state)],
            21: "PC"[int(cash_out)],
        }
        yield origination(number, cells | {place: int(value) for place, value in whole.items()})


def _months(loans, rows):
    for loan, month, balance, late, code, left, loss in rows.tolist():
        period, age = _period(month), int(month - loans[int(loan), 0] + 1)
        ending = f"{code:02.0f}|{period}" if code else "|"
        lost, left = f"{loss:.2f}" if code == LIQUIDATED else "", f"{left:.2f}" if code else ""
        yield (
            f"{freddie_id(int(loan))}|{period}|{balance:.2f}|{late:.0f}|{age}|{360 - age}|||{ending}|"
            f"{loans[int(loan), 2]}{'|' * 11}{lost}{'|' * 5}{left}{'|' * 5}"
        )
