"""Compares deals rolled from closing with what they really reported: python -m tools.roll_checks FOLDER

FOLDER holds two tables of third parties' figures, which are not shipped. See docs/evidence/memorandum.md.
"""

import sys
from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from surveil.analysis.surveillance.current import current_classes, pool_factor
from surveil.analysis.surveillance.reach import Reached, reach
from surveil.core.shipped import library_files
from surveil.core.units import dollars
from surveil.readers.documents.read import read_document
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.reported import Reports

Row = tuple[str, str, str, float, float]
"""A deal, a payment month, a figure, its real value and the roll's."""

_CAS_GROUPS = {
    ("2015-C02", "1"): ("2015-05-27", 28_002, 4.61, 14),
    ("2015-C02", "2"): ("2015-05-27", 17_007, 4.59, 14),
    ("2015-C03", "1"): ("2015-07-22", 28_252, 4.52, 12),
    ("2015-C03", "2"): ("2015-07-22", 20_074, 4.51, 12),
}
"""Closing, the pool in millions (FHFA's 2016 report), the mean rate (Fannie Mae's) and an assumed age."""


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
        deal, month = _cas_group(str(name), str(group)), real["payment_date"].iloc[0][:7]
        start, size = rolled(deal, month).start, deal.cutoff_balance
        lost = dollars(start.state.totals[0]["cumulative_net_loss"])
        yield deal.name, month, "pool factor", real["end_balance"].sum() / size, pool_factor(start)
        yield deal.name, month, "loss, bp", 1e4 * real["cum_write_down"].sum() / size, 1e4 * lost / size


def _cas_group(name: str, group: str) -> Deal:
    """Give a group's pool a stack of two classes and a severity of 10%, which is all that its totals need."""
    closing, millions, rate_pct, age = _CAS_GROUPS[name, group]
    size = millions * 1e6
    lines = [
        {"balance": size * share, "rate_pct": rate_pct + gap, "remaining_term": 360 - age}
        for share, gap in ((0.25, -0.5), (0.5, 0), (0.25, 0.5))
    ]
    like = library_deal("STACR-2015-DNA2" if group == "1" else "STACR-2015-HQA1")
    terms = {
        "name": f"CAS-{name}-G{group}",
        "closing_date": closing,
        "first_payment_date": (pd.Timestamp(closing) + pd.DateOffset(months=1, day=25)).date(),
        "first_payment_collection_months": 1,
        "maturity_payment": 120,
        "cutoff_balance": size,
        "index": {"name": "LIBOR", "initial_pct": 0.2},
        "classes": [
            {"name": "A-H", "retained_balance": 0.96 * size},
            {"name": "M", "note_balance": 0.04 * size, "margin_pct": 4},
        ],
        "losses": {"rule": "fixed_severity", "tiers": [{"from_pct": 0, "severity_pct": 10}]},
        "pool": {"rep_lines": lines, "credit_mix": like.pool.credit_mix},
    }
    return Deal.model_validate(terms)


if __name__ == "__main__":
    rows = [row for check in (dna1, cas) for row in check(Path(sys.argv[1]))]
    print(
        pd.DataFrame(rows, columns=["deal", "month", "figure", "real", "rolled"])
        .round(3)
        .to_string(index=False)
    )
