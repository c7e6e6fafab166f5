"""The tables of `fair_value`."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from surveil.analysis.pricing.spreads import BP
from surveil.analysis.studies.fair_value import guarantee
from surveil.analysis.studies.fair_value.calibration import ShiftFit, adjustments, calibrate
from surveil.analysis.studies.fair_value.classes import Quoted, class_values, net_value
from surveil.analysis.studies.fair_value.insurance import Insurance, InsuredCell, value_insurance
from surveil.analysis.studies.fair_value.pools import GuaranteedPool
from surveil.commands.shared.columns import with_errors
from surveil.commands.shared.notes import noted
from surveil.core.estimates import Estimate, mean_of
from surveil.core.progress import Progress, stage
from surveil.core.sampling import PathSample
from surveil.core.units import Floats
from surveil.core.workers import Workers
from surveil.terms.scenario.logit import Shift


class Work(NamedTuple):
    """What was asked, resolved. The `cells` are of the `insured` pool. Every pass has the same random numbers."""

    pool: GuaranteedPool
    insured: GuaranteedPool
    cells: list[InsuredCell]
    quoted: list[Quoted]
    fee_bp: float
    risk_premium_bp: float | None
    limits_pct: list[float]
    sample: PathSample
    run: Workers
    calibration: ShiftFit | None = None

    @property
    def shift(self) -> Shift:
        return self.calibration.shift if self.calibration else self.pool.economies.shift or Shift()

    @property
    def balances(self) -> Floats:
        return np.array([cell.balance for cell in self.cells])

    def values(self, shift: Shift | None) -> list[list[Estimate]]:
        return [class_values(one, shift, self.sample, self.run) for one in self.quoted]

    def insurance(self, shift: Shift | None) -> Insurance:
        return value_insurance(self.insured, self.cells, shift, self.sample, self.run)

    def guarantees(self, progress: Progress) -> list[guarantee.Guarantee]:
        """Under the physical measure, and then the risk-neutral one."""
        return [
            guarantee.value_guarantee(
                self.pool, shift, self.fee_bp / BP, self.sample, self.run, stage(progress, first, first + 50)
            )
            for first, shift in ((0, None), (50, self.shift))
        ]

    def calibrated(self, progress: Progress) -> "Work":
        """Return the same work with the shift of equation 5."""
        found = calibrate(
            self.shift,
            lambda shift: net_value(self.quoted, self.values(shift)),
            (lambda shift: adjustments(self.insurance(shift), self.balances).rmse) if self.cells else None,
            progress,
        )
        return self._replace(calibration=found)


def _cost(work: Work, progress: Progress) -> pd.DataFrame:
    physical, neutral = work.guarantees(progress)
    figures: dict[str, Estimate | None] = {}
    for name, found in (("treasury_rate", physical), ("fair_value", neutral)):
        figures[f"{name}_losses_bp"] = mean_of(found.losses, found.group)
        figures[f"{name}_fees_bp"] = mean_of(found.fees, found.group)
        figures[f"{name}_cost_bp"] = found.cost
    figures["implied_premium_bp"] = guarantee.implied_premium(physical, neutral.cost)
    if work.risk_premium_bp is not None:
        figures["cost_at_premium_bp"] = guarantee.cost_at_premium(physical, work.risk_premium_bp / BP)
    notes = [
        "Present values, in basis points of balance. Cost is losses less fees, so a negative cost is a gain. The "
        "premium is yearly, and is added to the discount rate of the loans' own cash flows.",
        "No premium from -20% to 100% gives this fair value." * (figures["implied_premium_bp"] is None),
    ]
    return noted(_listed({name: found * BP for name, found in figures.items() if found}), notes)


def _backstop(work: Work, progress: Progress) -> pd.DataFrame:
    physical, neutral = work.guarantees(progress)
    rows = [
        {"limit_pct": float(limit)}
        | with_errors(
            {
                "fair_value_cost_bp": guarantee.backstop(neutral, limit / 100) * BP,
                "treasury_rate_cost_bp": guarantee.backstop(physical, limit / 100) * BP,
            }
        )
        for limit in work.limits_pct
    ]
    note = "The cost, in basis points of balance, of covering the present value of losses less fees above a limit."
    return noted(pd.DataFrame(rows), [note])


def _classes(work: Work, progress: Progress) -> pd.DataFrame:
    physical, neutral = work.values(None), work.values(work.shift)
    rows = [
        {
            "deal": one.simulation.start.deal.name,
            "tranche": name,
            "balance": one.balances[n],
            "market_price": one.prices[n],
        }
        | with_errors({"fair_value": neutral[deal][n], "physical_value": physical[deal][n]})
        for deal, one in enumerate(work.quoted)
        for n, name in enumerate(one.holdings.names)
    ]
    fair, real = (net_value(work.quoted, values).value for values in (neutral, physical))
    note = f"Per 100. In all, the classes gain {fair:z.2%} of their price at fair value, and {real:z.2%} unshifted."
    return noted(pd.DataFrame(rows), [note])


def _insurance(work: Work, progress: Progress) -> pd.DataFrame:
    physical, neutral = work.insurance(None), work.insurance(work.shift)
    rows = [
        cell.rate._asdict()
        | {"share_pct": 100 * cell.balance / work.balances.sum()}
        | with_errors(
            {
                "premiums_bp": mean_of(neutral.premiums[:, n], 1) * BP,
                "claims_bp": mean_of(neutral.claims[:, n], 1) * BP,
                "net_bp": mean_of(neutral.premiums[:, n] - neutral.claims[:, n], 1) * BP,
                "physical_net_bp": mean_of(physical.premiums[:, n] - physical.claims[:, n], 1) * BP,
            }
        )
        for n, cell in enumerate(work.cells)
    ]
    note = "Fair values to the insurer, in basis points of balance, before its costs, discounts and rejected claims."
    return noted(pd.DataFrame(rows), [note])


def _shift(work: Work, progress: Progress) -> pd.DataFrame:
    assert work.calibration
    figures = {
        "first_quarter_pct": work.calibration.first_quarter_pct,
        "every_quarter_pct": work.calibration.every_quarter_pct,
        "net_value_pct": net_value(work.quoted, work.values(work.shift)) * 100,
        "physical_net_value_pct": net_value(work.quoted, work.values(None)) * 100,
    }
    note = "With no rate card, the first quarter's shift is held at zero."
    if work.cells:
        line = adjustments(work.insurance(work.shift), work.balances)
        figures |= {"insurer_fixed_bp": line.fixed * BP, "insurer_multiple": line.multiple}
        note = (
            f"Insurers' premiums fit fixed + multiple x claims to {line.rmse * BP:.1f} bp (root mean square)."
        )
    return noted(_listed(figures), [note])


def _listed(figures: Mapping[str, Estimate]) -> pd.DataFrame:
    rows = [(name, found.value + 0.0, found.error) for name, found in figures.items()]
    return pd.DataFrame(rows, columns=["figure", "value", "standard_error"])


TABLES: dict[str, Callable[[Work, Progress], pd.DataFrame]] = {
    "cost": _cost,
    "backstop": _backstop,
    "classes": _classes,
    "insurance": _insurance,
    "shift": _shift,
}
