"""Capponi, Van Nieuwerburgh and Wu (2025): Table 4's guarantee fees, and section 7's slopes of the fee grid.

The paper's samples of loans do not ship, so the pool of a deal of the same year stands in for each vintage.
A tolerance is half the last printed digit plus three standard errors of the difference, taking the paper's
5,000 paths to be as noisy as ours, path for path.
"""

from collections.abc import Iterator
from math import sqrt
from pathlib import Path

from surveil.commands.studies.fee import fee
from surveil.commands.studies.fee_grid import fee_grid
from surveil.validation.check import Check

_PATHS, _GRID_PATHS, _HOUSEHOLDS = 400, 200, 500
_TABLE_4 = {
    "2013-DN1": (41.86, 10.61, 31.25, 18.00),
    "2014-DN3": (39.03, 11.90, 27.13, 14.79),
    "2015-DNA2": (44.60, 13.03, 31.57, 19.71),
    "2016-DNA3": (48.14, 9.90, 38.24, 22.90),
    "2017-DNA2": (45.27, 14.29, 30.98, 19.61),
    "2018-DNA2": (42.22, 17.60, 24.62, 16.62),
    "2019-DNA3": (38.92, 14.84, 24.08, 14.90),
    "2020-DNA3": (26.98, 4.82, 22.16, 7.48),
    "2021-DNA5": (27.57, 2.15, 25.42, 7.65),
    "2022-DNA5": (43.41, 6.47, 36.94, 20.45),
    "2023-DNA2": (36.51, 24.71, 11.81, 12.89),
    "2024-DNA2": (36.29, 16.74, 19.56, 11.77),
}
"""The fee, expected loss, risk premium and tail, under a low-LTV deal that closed near the middle of the year."""
_COLUMNS = {
    "fee": "closing_fee",
    "expected loss": "closing_expected_loss",
    "risk premium": "closing_risk_premium",
    "tail above 5%": "tail",
}
_WHY = {
    "fee": "Accrued as in the paper, which adds {fee} bp. Our risk-neutral house prices earn a short rate that "
    "climbs for decades; with no price of rate risk, the fees on the opening balance are {no_rate_premium} bp. "
    "The pools are assumed. What else differs is not known.",
    "expected loss": "Accrued as in the paper, which adds {expected_loss} bp. The pools are assumed, already "
    "seasoned, and have no LTV above 80.",
    "risk premium": "Accrued as in the paper, which adds {risk_premium} bp. See the fee.",
    "tail above 5%": "Our risk-neutral paths seldom lose 5%; see the fee. The paper's figure may also include its "
    "closing-balance accrual, which is left out here. No reading that was tried explains the gap.",
}
_SLOPES = (
    ("7.1, lowest less highest FICO at LTV 80-85", 215, ("<=639", "80.01-85"), (">=780", "80.01-85")),
    ("7.3, lowest less highest FICO at LTV 70-75", 147, ("<=639", "70.01-75"), (">=780", "70.01-75")),
    ("7.3, highest less lowest LTV at FICO 720-739", 181, ("720-739", ">95"), ("720-739", "<=30")),
)


def checks(db: Path) -> Iterator[Check]:
    """Yield Table 4, vintage by vintage, and then the slopes of the 2024 grid."""
    fees = fee(list(_TABLE_4), paths=_PATHS, loans=_HOUSEHOLDS, as_of="closing", db=db)
    # What accruing on the closing balance adds, as a range over the years, so that they can share a note.
    parts = ("fee", "expected_loss", "risk_premium")
    sizes = {part: fees[f"closing_{part}_bp"] - fees[f"{part}_bp"] for part in parts}
    sizes["no_rate_premium"] = fees["no_rate_premium_fee_bp"]
    ranges = {name: f"{size.min():z.1f} to {size.max():z.1f}" for name, size in sizes.items()}
    for (deal, printed), (_, row) in zip(_TABLE_4.items(), fees.iterrows(), strict=True):
        for (name, column), published in zip(_COLUMNS.items(), printed, strict=True):
            yield Check(
                f"Table 4, {deal[:4]} {name}, bp (stand-in: pool of {deal})",
                published,
                row[f"{column}_bp"],
                _tolerance(0.005, row[f"{column}_se_bp"], _PATHS),
                _WHY[name].format_map(ranges),
            )

    grid = fee_grid("2024-DNA2", paths=_GRID_PATHS, loans=_HOUSEHOLDS, as_of="closing", db=db)
    cells = {(cell["fico_band"], cell["ltv_band"]): cell for cell in grid.to_dict("records")}
    for name, published, riskier, safer in _SLOPES:
        # The sum of two standard errors bounds that of their difference.
        error = cells[riskier]["fair_upfront_se_bp"] + cells[safer]["fair_upfront_se_bp"]
        yield Check(
            f"Section {name}, bp up front (stand-in: pool of 2024-DNA2)",
            published,
            cells[riskier]["fair_upfront_bp"] - cells[safer]["fair_upfront_bp"],
            _tolerance(0.5, error, _GRID_PATHS),
            "Slopes scale with the fee, which is far below Table 4's for 2024; the cells' loans are assumed.",
        )


def _tolerance(rounding: float, error: float, paths: int) -> float:
    return rounding + 3 * error * sqrt(1 + paths / 5000)
