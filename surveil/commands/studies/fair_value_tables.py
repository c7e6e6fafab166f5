"""The tables of `fair_value`. Each function returns one, and the notes that say how to read it."""

from collections.abc import Mapping, Sequence

import pandas as pd

from surveil.analysis.pricing.spreads import BP
from surveil.analysis.studies.fair_value.classes import net_value
from surveil.analysis.studies.fair_value.guarantee import Guarantee, backstop, cost_figures
from surveil.analysis.studies.fair_value.insurance import cell_figures
from surveil.analysis.studies.fair_value.study import FairValueStudy
from surveil.commands.shared.columns import with_errors
from surveil.core.estimates import Estimate

_Table = tuple[pd.DataFrame, list[str]]

_LIMITS_PCT = (0.5, 1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0)


def cost_table(physical: Guarantee, neutral: Guarantee, risk_premium_bp: float | None) -> _Table:
    figures = cost_figures(physical, neutral, risk_premium_bp)
    notes = [
        "Present values, in basis points of balance. Cost is losses less fees, so a negative cost is a gain. The "
        "premium is yearly, and is added to the discount rate of the loans' own cash flows."
    ]
    if "implied_premium_bp" not in figures:
        notes.append("No premium from -20% to 100% gives this fair value.")
    return _row_for_each(figures), notes


def backstop_table(physical: Guarantee, neutral: Guarantee, limits_pct: Sequence[float]) -> _Table:
    rows = []
    for limit in limits_pct or _LIMITS_PCT:
        costs = {
            "fair_value_cost_bp": backstop(neutral, limit / 100) * BP,
            "treasury_rate_cost_bp": backstop(physical, limit / 100) * BP,
        }
        rows.append({"limit_pct": float(limit), **with_errors(costs)})
    note = "The cost, in basis points of balance, of covering the present value of losses less fees above a limit."
    return pd.DataFrame(rows), [note]


def class_table(study: FairValueStudy) -> _Table:
    physical, neutral = study.class_values(None), study.class_values(study.shift)
    rows = [
        {
            "deal": quoted.simulation.start.deal.name,
            "tranche": name,
            "balance": quoted.balances[place],
            "market_price": quoted.prices[place],
            **with_errors({"fair_value": neutral[deal][place], "physical_value": physical[deal][place]}),
        }
        for deal, quoted in enumerate(study.quoted)
        for place, name in enumerate(quoted.holdings.names)
    ]
    fair, real = net_value(study.quoted, neutral).value, net_value(study.quoted, physical).value
    note = f"Per 100. In all, the classes gain {fair:z.2%} of their price at fair value, and {real:z.2%} unshifted."
    return pd.DataFrame(rows), [note]


def insurance_table(study: FairValueStudy) -> _Table:
    physical, neutral = study.insurance(None), study.insurance(study.shift)
    rows = [
        {
            **cell.rate._asdict(),
            "share_pct": 100 * cell.balance / study.cell_balances.sum(),
            **with_errors(cell_figures(physical, neutral, number)),
        }
        for number, cell in enumerate(study.cells)
    ]
    note = "Fair values to the insurer, in basis points of balance, before its costs, discounts and rejected claims."
    return pd.DataFrame(rows), [note]


def shift_table(study: FairValueStudy) -> _Table:
    assert study.calibration
    figures = {
        "first_quarter_pct": study.calibration.first_quarter_pct,
        "every_quarter_pct": study.calibration.every_quarter_pct,
        "net_value_pct": study.net_value(study.shift) * 100,
        "physical_net_value_pct": study.net_value(None) * 100,
    }
    note = "With no rate card, the first quarter's shift is held at zero."
    if study.cells:
        line = study.card_fit(study.shift)
        figures |= {"insurer_fixed_bp": line.fixed * BP, "insurer_multiple": line.multiple}
        note = (
            f"Insurers' premiums fit fixed + multiple x claims to {line.rmse * BP:.1f} bp (root mean square)."
        )
    return _row_for_each(figures), [note]


WITHOUT_A_FEE = {"classes": class_table, "insurance": insurance_table, "shift": shift_table}


def _row_for_each(figures: Mapping[str, Estimate]) -> pd.DataFrame:
    # Adding 0.0 turns -0.0, which would be printed with its sign, into 0.0.
    rows = [(name, found.value + 0.0, found.error) for name, found in figures.items()]
    return pd.DataFrame(rows, columns=["figure", "value", "standard_error"])
