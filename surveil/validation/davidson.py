"""Davidson (2014): the ranges of the capital-charge fee over FICO 700 to 750 and LTV 70 to 80.

The letter's credit model is proprietary and it does not describe its loans, so assumed ones stand in: new
30-year loans at 3.5% with a DTI of 35, in February 2013. A tolerance is half the last printed digit plus
three of our standard errors.
"""

from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from surveil.commands.shared.columns import error_column
from surveil.commands.studies.fee import capital_fee
from surveil.validation.check import Check

_LOAN = {
    "original_balance": 200_000,
    "rate_pct": 3.5,
    "original_term": 360,
    "fico": 725,
    "ltv_pct": 75,
    "dti_pct": 35,
}
_RANGES = (
    ("annual premium, bp", "insurance_bp", 8, 47, 0.5),
    ("expected shortfall, %", "shortfall_pct", 0.6, 3.6, 0.05),
    ("capital, bp", "capital_bp", 12, 70, 0.5),
)
_VARIANT = (("capital", "capital_bp", 50), ("premium", "insurance_bp", -20))
_OTHER_MODEL = (
    "The letter's credit model is proprietary. Ours is the calibrated household model in an economy estimated on "
    "2001 to 2012, where most loss comes from collapses of house prices after year 10, whatever the LTV."
)


def checks(db: Path) -> Iterator[Check]:
    """Yield the letter's ranges, its variant, and two of its statements."""
    tape = pd.DataFrame([_LOAN])
    table = capital_fee(tape, fico=[700, 725, 750], ltv=[70, 75, 80], as_of="2013-02", db=db)
    sold, collected = (table[table["method"] == method] for method in ("multi-period", "collected"))

    for name, column, lowest, highest, rounding in _RANGES:
        ordered = sold.sort_values(column)
        for end, published, cell in (
            ("lowest", lowest, ordered.iloc[0]),
            ("highest", highest, ordered.iloc[-1]),
        ):
            tolerance = rounding + 3 * cell[error_column(column)]
            yield Check(
                f"{end.capitalize()} {name} (assumed loans)", published, cell[column], tolerance, _OTHER_MODEL
            )

    thrice = int((sold["upfront_pct"] >= 3 * sold["expected_loss_pct"]).sum())
    yield Check("Cells of 9 whose premium is at least thrice the expected loss", 9, thrice, 0, _OTHER_MODEL)

    for name, column, published in _VARIANT:
        ratio = collected[column].sum() / sold[column].sum()
        # The sum of the two relative errors bounds the ratio's. The letter's figures are round to 10 points.
        error = ratio * sum(
            part[error_column(column)].sum() / part[column].sum() for part in (sold, collected)
        )
        yield Check(
            f"Change in {name} if the fee is collected over time, %",
            published,
            100 * (ratio - 1),
            5 + 300 * error,
            "The letter gives no formula, so ours is derived from its two conditions. The change shrinks, and can "
            "reverse, where losses come late and capital is a large part of the shortfall.",
        )

    free = capital_fee(tape, excess_return_pct=0, paths=200, as_of="2013-02", db=db).iloc[0]
    ratio = free["upfront_pct"] / free["expected_loss_pct"]
    yield Check("Premium over expected loss if equity earns the riskless rate", 1, ratio, 1e-9)
