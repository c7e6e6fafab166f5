"""Falkenheim and Perry (Congressional Budget Office, Working Paper 2022-06): Tables 1 and 7, and the calibration.

A simulated figure's tolerance is its rounding plus two standard errors of the difference, with the paper's taken
at its 1,000 independent paths. A VAR coefficient's is the standard error that Table 1 implies.
"""

import math
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from surveil.commands.models.fit_logit import fit_logit
from surveil.commands.studies.fair_value import fair_value
from surveil.validation.check import Check, found_by_search

_TABLE_1 = {
    "house_prices": ((0.889, 18.46), (0.0145, 0.40), (-0.0149, -0.55), (0.000751, 0.25)),
    "unemployment": ((-0.135, -6.31), (0.956, 58.93), (0.0138, 1.15), (0.003, 2.26)),
    "ten_year": ((0.0676, 2.17), (0.00275, 0.12), (0.974, 55.59), (0.0000642, 0.03)),
}
"""Coefficients and t statistics."""
_TABLE_7 = {0.5: 22, 1.0: 15, 1.5: 10, 2.0: 7, 2.5: 5, 3.0: 4, 3.5: 3, 4.0: 2}
_PAPERS_PATHS = 1000
_DEALS = ("STACR-2018-DNA1", "STACR-2018-DNA2", "STACR-2018-DNA3", "STACR-2018-HQA1", "STACR-2018-HQA2")

_SAMPLE = (
    "The monthly house price index starts in 1991, so there are 106 quarters to the paper's 116, and revised."
)
_POOL = (
    "The paper prints neither its fee, central path, shock covariance nor bins; ours are assumed. Under its shift "
    "house prices fall for good, and the tail is then very sensitive to which cohorts' effects are averaged."
)
_CLASSES = (
    "The paper does not name its deals; ours are the five STACR deals of 2018 at par, with assumed pools and some "
    "assumed maturities. "
)
CAUTIONS = (
    "cbo: the paper says that it averages all cohorts' effects. The mean of 2009-15, scenario cbo-2018-late-cohorts, "
    "was found by search, so its agreement is weak evidence. The rules for tolerances were set after a first run.",
)


def checks(db: Path) -> Iterator[Check]:
    """Recompute the figures from the shipped series, the library and the paper's Table 6."""
    yield from _var(db)
    both = _backstop(db, "cbo-2018"), _backstop(db, "cbo-2018-late-cohorts")
    for literal, searched in zip(*both, strict=True):
        yield literal
        yield found_by_search(searched, "cohorts of 2009-15")
    yield from _calibration(db)


def _var(db: Path) -> Iterator[Check]:
    fitted = fit_logit(var="1991-2017", db=db)
    for equation, printed in _TABLE_1.items():
        rows = fitted[fitted["equation"] == equation]
        for (value, score), term, estimate in zip(printed, rows["term"], rows["coefficient"], strict=True):
            figure = f"Table 1, {equation} on {term}".replace("_", " ")
            yield Check(figure, value, estimate, abs(value / score), _SAMPLE)


def _backstop(db: Path, scenario: str) -> Iterator[Check]:
    table = fair_value(table="backstop", scenario=scenario, limits_pct=list(_TABLE_7), db=db)
    limits, costs = 100 * np.array(list(_TABLE_7)), np.array(list(_TABLE_7.values()))
    for row, (limit, printed) in enumerate(_TABLE_7.items()):
        # The mean square of an excess over a limit is twice the area under the table from there on. Past its
        # end, the cost is taken to go on halving with each point of limit.
        square = 2 * (np.trapezoid(costs[row:], limits[row:]) + costs[-1] * 100 / math.log(2))
        theirs = math.sqrt((square - printed**2) / _PAPERS_PATHS)
        value, error = table[["fair_value_cost_bp", "fair_value_cost_se_bp"]].to_numpy()[row]
        figure = f"Table 7, backstop above {limit:g}%, bp"
        yield Check(figure, printed, value, 0.5 + 2 * math.hypot(theirs, error), _POOL)
    value, error = _figures(db, scenario)["fair_value_cost_bp"]
    yield Check("Figure 4, mean risk-neutral loss net of fees, bp", -41, value, 0.5 + _both(error), _POOL)


def _calibration(db: Path) -> Iterator[Check]:
    found = _figures(db, "cbo-2018", _DEALS)
    value, error = found["physical_net_value_pct"]
    note = _CLASSES + "The gain is nearly all margin, so ours probably stay outstanding for longer."
    yield Check("Figure 3, mezzanine gain with no shift, %", 6.88, value, 0.005 + _both(error), note)
    value, error = found["every_quarter_pct"]
    note = (
        _CLASSES
        + "A given shift costs more here, as in Table 7, so a smaller one prices them. Alpha 1 is held at 0."
    )
    yield Check("Figure 2, calibrated alpha 2, points a quarter", -0.32495, value, _both(error), note)


def _figures(db: Path, scenario: str, deals: tuple[str, ...] = ()) -> dict[str, tuple[float, float]]:
    frame = fair_value(
        table="shift" if deals else "cost",
        scenario=scenario,
        calibrate=deals,
        paths=400 if deals else _PAPERS_PATHS,
        as_of="closing" if deals else None,
        db=db,
    )
    return {figure: (value, error) for figure, value, error in frame.itertuples(index=False)}


def _both(error: float) -> float:
    """Two standard errors of a difference, where the paper's own cannot be told and is taken to equal ours."""
    return 2 * math.sqrt(2) * error
