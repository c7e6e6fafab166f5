"""Golding and Lucas (2020), Credit Risk Transfer and the Pricing of Mortgage Default Risk."""

import math
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Literal

import pandas as pd

from surveil.commands.catalog.listing import deals as list_deals
from surveil.commands.catalog.load import load
from surveil.commands.pricing.price import price
from surveil.commands.studies.cost import cost
from surveil.core.errors import InputError
from surveil.store.series import StoredSeries
from surveil.validation.check import Check

_PAPER_DEAL = "STACR-2019-DNA1-PAPER"
_PATHS, _PAPER_PATHS, _STANDARD_ERRORS = 10_000, 500, 3

_TABLE_2 = {
    "A-H": (0, 23_561.9, None),
    "M-1": (215, 92.596952, 0.90),
    "M-2": (327, 140.548, 2.65),
    "B-1": (86, 37.038782, 4.65),
    "B-2": (86, 37.038780, 10.75),
    "B-3H": (0, 24.6, None),
}
"""Millions sold and retained, and the margin. The table's arithmetic rounds A-H, B-3H and M-2's twins."""
_TYPICAL = {"A-H": (0, 960, None), "M": (28, 12, 3.0)}
"""Section 4.4.2's deal: 4% subordination, of which 70% is sold."""

_YIELDS = {
    ("Table 5", "base"): {
        "M-1": (3.42, 0.02, 3.41),
        "M-2": (5.28, 0.00, 5.28),
        "B-1": (7.35, 0.27, 7.40),
        "B-2": (5.70, 5.03, 6.85),
    },
    ("Table 6, crisis start", "crisis"): {"M-2": (5.28, 0.00, 5.28), "B-1": (6.94, 0.81, 7.39)},
    ("Table 6, defaults doubled", "doubled"): {"M-2": (5.23, 0.27, 5.28), "B-1": (1.00, 6.47, 2.78)},
}
"""Mean, standard deviation and median, in percent."""
_UNPRINTED = "The paper prints neither its waterfall rules nor its pool's rate and age, so ours are assumed."
_YIELD_NOTES = {
    ("Table 5", "M-1"): (
        "M-1 takes no loss, so at par it yields its 3.41% coupon compounded monthly on every path. That is the "
        "paper's maximum, 3.46%; why its other paths fall short is not known."
    ),
    ("Table 6, crisis start", "B-1"): (
        "Our first month's defaults are at the initial rate. Letting it revert for a month first closes over half "
        "of the gap; the paper does not say which it does."
    ),
    ("Table 6, defaults doubled", "B-1"): (
        "It depends on whether the default rate starts at the old mean or the doubled one, which the paper does "
        "not say. Ours starts at the doubled one."
    ),
}

_SAMPLE = "2015:2020-09"
_SAMPLE_NOTE = (
    "Ours are all {deals} DNA and HQA deals of 2015 to September 2020, with ${pool:,.0f} billion of loans and mostly "
    "assumed pool sizes; the paper's, which it does not list, have $923.8 billion."
)
_BB, _DELINQUENCY, _FEE = "BAMLH0A1HYBB", "DELINQUENCY90", "GUARANTEE_FEE"
_CORRELATIONS = (
    ("Section 4.3", "the BB spread", 0.72, _BB, "ICE's BB spread, in percent"),
    ("Section 4.3", "delinquency", 0.55, _DELINQUENCY, "the agencies' 90-day rate, in basis points"),
    ("Section 4.2", "guarantee fees", 0.15, _FEE, "the agencies' mean fee on new loans"),
)
_STAND_INS = {
    _BB: ("BAMLH0A0HYM2", "all high-yield bonds"),
    _DELINQUENCY: ("DRSFRMACBS", "banks' own mortgages, 30 days late"),
}


def checks(db: Path) -> Iterator[Check]:
    """Yield the paper's figures in the order of its sections."""
    yield from _table_2(db)
    names = [name for name in list_deals(db=db)["deal"] if re.fullmatch(r"STACR-\d{4}-(DNA|HQA)\d", name)]
    deals = cost(names, closed=_SAMPLE, db=db)
    sample = _SAMPLE_NOTE.format(deals=len(deals), pool=deals["cutoff_balance"].sum() / 1e9)
    yield from _history(db, list(deals["deal"]), sample)
    yield from _series(db, list(deals["deal"]), sample)
    typical = cost(_load_stack(db, "TYPICAL", _TYPICAL), issue_premium_pct=3, db=db)
    yield Check("Section 4.4.2, issuance premium, bp", 8.4, typical["premium_cost_bp"].item(), 0.05)
    runs = {
        key: price(_PAPER_DEAL, scenario=f"golding-lucas-{key[1]}", paths=_PATHS, seed=1, db=db)
        for key in _YIELDS
    }
    for key, priced in runs.items():
        yield from _yields(key[0], _YIELDS[key], priced.set_index("tranche"))
    yield from _corporate(db, int(runs["Table 5", "base"]["run"].iloc[0]))


def _load_stack(db: Path, name: str, stack: Mapping[str, tuple[float, float, float | None]]) -> str:
    """Load a deal with these classes. Its other terms play no part in a cost at closing."""
    classes = [
        {"name": tranche, "note_balance": round(1e6 * sold), "retained_balance": round(1e6 * retained)}
        | ({} if margin is None else {"margin_pct": margin})
        for tranche, (sold, retained, margin) in stack.items()
    ]
    pool = round(1e6 * sum(sold + retained for sold, retained, _ in stack.values()))
    name = f"GOLDING-LUCAS-{name}"
    terms = {
        "name": name,
        "illustrative": True,
        "closing_date": "2019-01-30",
        "first_payment_date": "2019-02-25",
        "maturity_payment": 300,
        "cutoff_balance": pool,
        "index": {"name": "none"},
        "classes": classes,
        "pool": {"rep_lines": [{"balance": pool, "rate_pct": 5, "remaining_term": 360}]},
    }
    load(terms, db=db)
    return name


def _table_2(db: Path) -> Iterator[Check]:
    """The worked example of default cost, on the table's own stack."""
    deal = _load_stack(db, "TABLE-2", _TABLE_2)
    for senior, millions, cost_bp, share in (
        (0, 40.25636698, 16.35924, 40.7683758),
        (10, 63.81826698, 25.93424, 62.6368732),
    ):
        row = cost(deal, senior_spread_bp=senior, retained_spreads_bp=2500, db=db).iloc[0]
        case = f"Table 2, A-H at {senior} bp"
        # The other twins are known to the dollar, and the table's pool to $0.1 million.
        yield Check(f"{case}, annual cost, $ million", millions, row["annual_cost"] / 1e6, 1e-6)
        yield Check(f"{case}, default cost, bp", cost_bp, row["default_cost_bp"], 1e-4)
        yield Check(f"{case}, retained share, %", share, row["retained_share_pct"], 1e-5)
    yield Check("Table 2, average margin, %", 3.340, row["average_margin_bp"] / 100, 0.0005)


def _history(db: Path, deals: list[str], sample: str) -> Iterator[Check]:
    """Section 4.1's means over the deals. `sample` says how our deals differ from the paper's."""
    for senior, cost_bp, share in ((0, 16.7, 48.0), (10, 26.2, 67.8)):
        mean = cost(deals, table="years", senior_spread_bp=senior, db=db).iloc[-1]
        case = f"Section 4.1, A-H at {senior} bp"
        yield Check(f"{case}, mean default cost, bp", cost_bp, mean["default_cost_bp"], 0.05, sample)
        yield Check(f"{case}, mean retained share, %", share, mean["retained_share_pct"], 0.05, sample)


def _series(db: Path, deals: list[str], sample: str) -> Iterator[Check]:
    """A figure is computed only from the paper's own series. What a stand-in gives goes in the note."""

    def fitted(table: Literal["correlations", "regression"], *names: str) -> pd.DataFrame | None:
        if not StoredSeries(db).keys() >= set(names):
            return None
        try:
            found = cost(deals, table=table, series=names, db=db)
        except InputError:
            return None
        return found if found["deals"].iloc[0] == len(deals) else None

    for section, subject, published, name, meaning in _CORRELATIONS:
        note = f"Needs {name} ({meaning}) from 2015 to September 2020."
        other, covering = _STAND_INS.get(name, ("", ""))
        if (rough := fitted("correlations", other)) is not None:
            note += f" {other} ({covering}) is only a stand-in, and gives {rough['correlation'].item():.2f}."
        found = fitted("correlations", name)
        computed, note = (None, note) if found is None else (found["correlation"].item(), sample)
        yield Check(f"{section}, correlation with {subject}", published, computed, 0.005, note)

    note = f"Needs {_DELINQUENCY} and {_BB}, as above."
    if (rough := fitted("regression", *(other for other, _ in _STAND_INS.values()))) is not None:
        note += f" Their stand-ins give an R-squared of {rough['r_squared'].iloc[0]:.2f}."
    fit = fitted("regression", _DELINQUENCY, _BB)
    for figure, published, column, row, tolerance in (
        ("intercept", 4.830, "coefficient", 0, 0.0005),
        ("delinquency", 0.0218, "coefficient", 1, 0.00005),
        ("BB spread", 3.117, "coefficient", 2, 0.0005),
        ("R-squared", 0.59, "r_squared", 0, 0.005),
    ):
        computed, why = (None, note) if fit is None else (fit[column].iloc[row], sample)
        yield Check(f"Section 4.3, regression, {figure}", published, computed, tolerance, why)


def _yields(
    table: str, published: Mapping[str, tuple[float, float, float]], priced: pd.DataFrame
) -> Iterator[Check]:
    """The paper's error in a mean comes from its own standard deviation; in the rest, from ours at 500 paths."""
    for tranche, (mean, deviation, median) in published.items():
        for label, printed, name in (
            ("mean yield", mean, "mean_yield"),
            ("standard deviation of yield", deviation, "yield_sd"),
            ("median yield", median, "median_yield"),
        ):
            value, error = priced[f"{name}_pct"][tranche], priced[f"{name}_se_pct"][tranche]
            spread = deviation if name == "mean_yield" else error * math.sqrt(_PATHS)
            tolerance = 0.005 + _STANDARD_ERRORS * math.hypot(error, spread / math.sqrt(_PAPER_PATHS))
            note = _YIELD_NOTES.get((table, tranche), _UNPRINTED)
            yield Check(f"{table}, {tranche} {label}, %", printed, value, tolerance, note)


def _corporate(db: Path, run: int) -> Iterator[Check]:
    """Section 6's comparison of M-2, as priced in `run`, with a single-B corporate bond."""
    returns = cost(
        table="returns",
        run=run,
        corporate_spread_bp=470,
        corporate_default_pct=3.44,
        corporate_recovery_pct=50,
        db=db,
    )
    row = returns[returns["tranche"] == "M-2"].iloc[0]
    yield Check(
        "Section 6, single-B expected spread, %", 2.98, row["corporate_expected_spread_bp"] / 100, 0.005
    )
    # The paper finds no loss on M-2, and so takes its margin for its expected spread.
    tolerance = 0.005 + _STANDARD_ERRORS * row["expected_spread_se_bp"] / 100
    yield Check("Section 6, M-2 expected spread, %", 2.65, row["expected_spread_bp"] / 100, tolerance)
