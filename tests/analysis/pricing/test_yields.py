import csv
import math

import numpy as np
import pytest

from surveil.analysis.pricing.yields import mortgage_yield, price_at_yield, yield_at_price, yield_risk
from surveil.collateral.pool import Loans
from surveil.models.assumed import project
from surveil.terms.scenario.scenario import Scenario


def test_standard_formulas_yield_example(data):
    with (data / "standard-formulas" / "bma_yield_example.csv").open() as file:
        printed = {row["item"]: row["value"] for row in csv.DictReader(file)}
    face, net = 1e10, float(printed["net_coupon_pct"]) / 100
    # The example is a Ginnie Mae I pass-through, whose loans pay half a point more than its holders get.
    loans = Loans(np.array([face]), np.array([net + 0.005]), np.array([360]), np.array([0]))
    speed = Scenario(name="example", cpr={"psa": float(printed["psa_pct"])}, convention="standard")
    collected = project(loans, speed, 360)
    principal = (collected.scheduled_principal + collected.prepaid_principal) / face
    cash = principal + (100 - principal.cumsum() + principal) * net / 12
    years = (30 * np.arange(1, 361) + int(printed["actual_delay_days"])) / 360

    bond_yield = yield_at_price(years, cash, float(printed["price"]))
    risk = yield_risk(years, cash, bond_yield)
    computed = {f"cash_flow_{month}": cash[month - 1] for month in (1, 2, 3, 360)} | {
        "price": price_at_yield(years, cash, bond_yield),
        "bond_equivalent_yield_pct": 100 * bond_yield,
        "mortgage_yield_pct": 100 * mortgage_yield(bond_yield),
        "average_life_years": years @ principal / 100,
        "macaulay_duration_years": risk.macaulay_duration,
        "modified_duration_years": risk.modified_duration,
        "convexity_years2": risk.convexity,
    }
    rounded = {item: f"{value:.{len(printed[item].split('.')[1])}f}" for item, value in computed.items()}
    assert rounded == {item: printed[item] for item in computed}


@pytest.mark.parametrize("cash", [1e-9, 0.01, 50, 100, 1e6])
@pytest.mark.parametrize("years", [1 / 12, 1, 30])
def test_one_payment_has_a_closed_form_yield(cash, years):
    expected = 2 * ((cash / 100) ** (0.5 / years) - 1)
    assert yield_at_price(np.array([years]), np.array([cash]), 100) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(("years", "cash"), [([1, 2], [0, 0]), ([0, 1], [101, 5]), ([0], [50])])
def test_a_price_that_no_yield_gives(years, cash):
    assert math.isnan(yield_at_price(np.array(years, float), np.array(cash, float), 100))
