"""Compares deals rolled from closing with what they really reported: python -m tools.roll_checks FOLDER

FOLDER holds third parties' figures, which are not shipped. See docs/evidence/memorandum.md and docs/evidence/cas.md.
"""

import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from surveil.analysis.surveillance.current import current_classes, pool_factor
from surveil.analysis.surveillance.reach import Reached, reach
from surveil.core.shipped import library_files
from surveil.core.units import Floats, dollars
from surveil.readers.documents.read import read_document
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.reported import Reports

Row = tuple[str, str, str, float, float]
"""A deal, a payment month, a figure, its real value and the roll's."""

_PROFILE_MONTHS = [str(month) for month in pd.period_range("2020-06", "2022-06", freq="M")]
"""When Fannie Mae's undated profiles may have been taken: they show the pandemic's forbearance."""
_ERAS = ["2013-14", "2015-16", "2017-18", "2019-20"]


def rolled(deal: Deal, month: str) -> Reached:
    return reach(deal, Reports(), {}, {}, month, estimate=True)


def library_deal(name: str) -> Deal:
    deal = read_document(library_files()[name])
    assert isinstance(deal, Deal)
    return deal


def dna1(folder: Path) -> Iterator[Row]:
    deal = library_deal("STACR-2026-DNA1")
    real = pd.read_csv(folder / "stacr_2026_dna1_actual_factors.csv").query("`class` == 'M-1'").iloc[-1]
    month = real["payment_month"]
    start = rolled(deal, month).start
    factors = {each.name: now.factor for each, now in zip(deal.tranches, current_classes(start), strict=True)}
    yield deal.name, month, "pool factor", real["pool_upb"] / deal.cutoff_balance, pool_factor(start)
    yield deal.name, month, "M-1 factor", real["factor"], factors["M-1"]


def cas(folder: Path) -> Iterator[Row]:
    statements = pd.read_csv(folder / "cas_payment_statements.csv")
    for (name, group), real in statements.groupby(["deal", statements["class"].str[0]]):
        deal, month = library_deal(f"CAS-{name}-G{group}"), real["payment_date"].iloc[0][:7]
        start, size = rolled(deal, month).start, deal.cutoff_balance
        lost = dollars(start.state.totals[0]["cumulative_net_loss"])
        yield deal.name, month, "pool factor", real["end_balance"].sum() / size, pool_factor(start)
        yield deal.name, month, "loss, bp", 1e4 * real["cum_write_down"].sum() / size, 1e4 * lost / size


def matched(folder: Path) -> Iterator[Row]:
    """Match the class that is being repaid to its real factor, and compare the pool, which the match did not see."""
    months = pd.read_csv(folder / "stacr_2026_dna1_actual_factors.csv").query("`class` == 'M-1'")
    cases = [
        (library_deal("STACR-2026-DNA1"), row.payment_month, "M-1", row.factor, row.pool_upb)
        for _, row in months.iterrows()
    ]
    statements = pd.read_csv(folder / "cas_payment_statements.csv")
    for (name, group), real in statements.groupby(["deal", statements["class"].str[0]]):
        deal, held = library_deal(f"CAS-{name}-G{group}"), f"{group}M-2"
        left = real.set_index("class")["end_balance"]
        factor = left[held] / deal.classes[deal.layers_of(held)[0]].note_balance
        cases.append((deal, real["payment_date"].iloc[0][:7], held, factor, left.sum()))
    for deal, month, held, factor, pool in cases:
        start = reach(deal, Reports(), {}, {}, month, True, {held: factor}).start
        yield deal.name, month, f"pool factor, {held} matched", pool / deal.cutoff_balance, pool_factor(start)


def moodys(folder: Path) -> Iterator[Row]:
    """Moody's readings of CAS 2014-C04."""
    readings = pd.read_csv(folder / "crt_observations.csv")
    for group in "12":
        real = readings[readings["pool"] == f"CAS 2014-C04 group {group}"]
        deal, month = library_deal(f"CAS-2014-C04-G{group}"), real["month"].iloc[0]
        reached = rolled(deal, month)
        (roll,) = reached.rolls
        late, amounts, size = roll.plan.collections.late, roll.ledger.amounts, deal.cutoff_balance
        assert late
        opening = amounts["pool_opening"][-3:] - roll.flows.scheduled_principal[-3:]
        figures = {
            "three-month CPR": 100 * (1 - np.prod(1 - roll.flows.prepaid_principal[-3:] / opening) ** 4),
            # Cents over dollars is already a percentage.
            "60+ days late": late.buckets.seriously_late[len(amounts)] / size,
            "cumulative credit events": amounts["cumulative_credit_events"][-1] / size,
            "1M-1 credit enhancement": current_classes(reached.start)[1].current_attach_pct,
        }
        for measure, value in zip(real["measure"], real["value"], strict=True):
            figure = measure.partition(",")[0]
            yield deal.name, month, f"{figure}, %", value, figures[figure]


def profiles(folder: Path) -> Iterator[pd.DataFrame]:
    """Set rolls beside the profiles' balances, read as current ones and then as the original ones of loans left."""
    table = pd.read_csv(folder / "fannie_cas_deal_profiles.csv")
    table = table[table["Measure Names"].str.strip() == "UPB ($M)"]  # In dollars, despite the label.
    deals, left, factors, scheduled = [], [], [], []
    for label, balance in zip(table["CutTableBySelection"], table["Measure Values"], strict=True):
        if names := {"-".join(label.split()), "-".join(label.split()[:2])} & library_files().keys():
            deal = library_deal(names.pop())
            (roll,) = rolled(deal, _PROFILE_MONTHS[-1]).rolls
            pool = roll.ledger.amounts["pool_closing"] / 100 / deal.cutoff_balance
            deals.append(deal)
            left.append([balance / deal.cutoff_balance])
            factors.append(pool[-len(_PROFILE_MONTHS) :])
            scheduled.append(_scheduled(deal, len(pool))[-len(_PROFILE_MONTHS) :])
    amortised = np.array(scheduled)
    for reading, owed in (("current", np.ones_like(amortised)), ("original", amortised)):
        yield _by_era(deals, np.array(left) * owed, np.array(factors)).assign(reading=reading)


def _scheduled(deal: Deal, months: int) -> Floats:
    """Return what a loan at the pool's mean rate owes after each month, over its balance at the cut-off."""
    line = deal.pool.rep_lines[len(deal.pool.rep_lines) // 2]
    annuities = 1 - (1 + line.rate_pct / 1200) ** -(line.remaining_term - np.arange(months + 1))
    return np.asarray(annuities[1:] / annuities[0])


def _by_era(deals: list[Deal], real: Floats, ours: Floats) -> pd.DataFrame:
    """Average factors, shape (deals, months), by era and loan group, in the one month that fits all deals best."""
    errors = np.abs(ours - real)
    best = int(errors.mean(axis=0).argmin())
    columns = {
        "era": [_ERAS[(deal.closing_date.year - 2013) // 2] for deal in deals],
        "group": [1 + ((deal.pool.ltv_pct or 0) > 80) for deal in deals],
        "real": real[:, best],
        "rolled": ours[:, best],
        "error": errors[:, best],
    }
    grouped = pd.DataFrame(columns).groupby(["era", "group"])
    summary = {"pools": grouped.size(), "mean_error": errors[:, best].mean(), "month": _PROFILE_MONTHS[best]}
    return grouped.mean().assign(**summary)


if __name__ == "__main__":
    rows = [row for check in (dna1, cas, matched, moodys) for row in check(Path(sys.argv[1]))]
    print(
        pd.DataFrame(rows, columns=["deal", "month", "figure", "real", "rolled"])
        .round(3)
        .to_string(index=False)
    )
    for table in profiles(Path(sys.argv[1])):
        print(table.round(3).to_string())
