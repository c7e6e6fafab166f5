"""No reported figure is ever altered by an estimate: random true histories, with cells and months left out."""

import shutil
from itertools import count
from random import Random

import numpy as np
import pandas as pd
import pytest

from surveil import api
from surveil.analysis.surveillance.history import replay_history
from surveil.terms.deal.reported import ReportedMonth, Reports, month_of
from tests.builders import small_deal

DEAL = small_deal(tests={"credit_enhancement": {"minimum_pct": 4}, "delinquency": {"factor_pct": 50}})
MOST = {
    "scheduled_principal": 3_000_00,
    "prepaid_principal": 60_000_00,
    "credit_event_balance": 2_000_00,
    "losses": 250_00,
    "recoveries": 100_00,
    "modification_loss": 20_00,
    "reversed_credit_events": 500_00,
    "distressed_balance": 30_000_00,
}
"""In cents, for a month of a $1m pool. Twelve months' losses stay within the first-loss class of $4,000."""
ZERO_IF_BLANK = {
    "recoveries": "losses",
    "modification_loss": "losses",
    "reversed_credit_events": "credit_event_balance",
}
"""Beside a reported figure on the right, a blank on the left says zero. So it is true only if both are blank."""
TO_DATE = {"pool_balance": "pool_closing"} | {
    name: name for name in ("cumulative_net_loss", "cumulative_credit_events")
}
"""Reported figures, with their names among a payment's amounts."""


def random_history(random):
    """Return months in cents, by payment. Each figure that is left in is true, and the last balance is left in."""
    pool, lost, events, months = 1_000_000_00, 0, 0, {}
    last, kept_of_ten = random.randint(2, 12), random.randint(2, 9)
    for payment in range(1, last + 1):
        row = {
            name: random.choice([0, random.randint(0, min(most, 1000)), random.randint(0, most)])
            for name, most in MOST.items()
        }
        row["reversed_credit_events"] = min(row["reversed_credit_events"], events)
        row["recoveries"] = min(row["recoveries"], lost)
        pool -= row["scheduled_principal"] + row["prepaid_principal"] + row["credit_event_balance"]
        lost += row["losses"] + row["modification_loss"] - row["recoveries"]
        events += row["credit_event_balance"] - row["reversed_credit_events"]
        row |= {"pool_balance": pool, "cumulative_net_loss": lost, "cumulative_credit_events": events}
        row["index_pct"] = random.randint(100, 700) / 100
        if 0 < row["scheduled_principal"] < 5_00:  # A figure so small is refused, as being in thousands.
            row["prepaid_principal"] += row["scheduled_principal"]
            row["scheduled_principal"] = 0
        kept = {name for name in row if random.randint(0, 9) < kept_of_ten}
        kept |= {name for name, beside in ZERO_IF_BLANK.items() if beside in kept}
        if not random.randint(0, 3):
            kept = set()
        if payment == last:
            kept.add("pool_balance")
        if kept:
            months[payment] = {name: row[name] for name in sorted(kept)}
    return months


@pytest.mark.parametrize("seed", range(200))
def test_a_replay_keeps_every_reported_figure(seed):
    months = random_history(random := Random(seed))
    rows = tuple(ReportedMonth(month_of(DEAL, payment), **row) for payment, row in months.items())
    last = random.randint(1, max(months))
    outcome = replay_history(DEAL, Reports(rows), {}, month_of(DEAL, last), estimate=True).outcome
    flows, amounts = outcome.flows._asdict(), outcome.ledger.amounts
    found = flows | {name: amounts[amount] for name, amount in TO_DATE.items()}
    found["index_pct"] = (100 * amounts["index_rate"]).round(8)
    for payment, row in months.items():
        if payment <= last:
            assert {name: found[name][payment - 1] for name in row} == row
    # What is filled in is possible, and adds up to the totals to date by itself.
    assert min(flows[name].min() for name in MOST if name != "distressed_balance") >= 0
    net_events = flows["credit_event_balance"] - flows["reversed_credit_events"]
    net_losses = flows["losses"] + flows["modification_loss"] - flows["recoveries"]
    for payment, row in months.items():
        for name, net in (("cumulative_credit_events", net_events), ("cumulative_net_loss", net_losses)):
            if name in row and payment <= last:
                assert net[:payment].sum() == row[name]


@pytest.fixture(scope="module")
def fresh_db(tmp_path_factory):
    """Call for a new database that holds the small deal."""
    folder, numbers = tmp_path_factory.mktemp("wins"), count()
    api.load(DEAL.document(), db=folder / "deal.db")
    return lambda: shutil.copy(folder / "deal.db", folder / f"{next(numbers)}.db")


@pytest.mark.parametrize("seed", range(200, 220))
def test_the_commands_keep_every_reported_figure(fresh_db, seed):
    months = random_history(random := Random(seed))
    thousandths = {name: random.randint(0, 1000) for name in ("M-1", "M-2") if random.random() < 0.6}
    db, table = fresh_db(), pd.DataFrame.from_dict(months, orient="index").sort_index().rename_axis("payment")
    money = table.columns.difference(["index_pct"])
    table[money] /= 100
    factors = {name: figure / 1000 for name, figure in thousandths.items()}
    classes = pd.DataFrame([{f"{name} factor": factor for name, factor in factors.items()}], table.index[-1:])
    api.load(table.join(classes).reset_index(), deal="SMALL", db=db, rates="percent")

    tied = api.tie_out("SMALL", estimate=True, db=db)
    assert dict(zip(tied["tranche"], tied["reported_factor"], strict=True)) == factors
    paid = api.payments(db=db).set_index("payment").rename(columns={"pool_closing": "pool_balance"})
    kept = paid.loc[table.index, table.columns].astype(float).where(table.notna())
    np.testing.assert_allclose(kept, table, rtol=0, atol=1e-6)

    opening = api.replay("SMALL", estimate=True, stop_after=max(months) + 1, db=db).set_index("tranche")[
        "opening"
    ]
    pool = table["pool_balance"].iloc[-1]
    assert api.payments(db=db)["pool_opening"][0] == pytest.approx(pool, abs=0.005)
    # Recoveries beyond the losses are overcollateralization, which no class holds.
    assert -0.005 < pool - opening.sum() < paid["overcollateralization_amount"].iloc[-1] + 0.005
    for name, factor in factors.items():
        assert opening[name] == pytest.approx(factor * {"M-1": 19_000, "M-2": 9_500}[name], abs=0.005)
    shown = api.show("SMALL", db=db).set_index("tranche")["factor"]
    assert shown[list(factors)].to_dict() == pytest.approx(factors, abs=1e-6)
