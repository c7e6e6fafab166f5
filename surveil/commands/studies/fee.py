"""A pool's guarantee fee: fair, and as a charge for capital."""

from collections.abc import Sequence
from functools import partial
from itertools import product
from typing import Unpack

import pandas as pd

from surveil.analysis.pricing.spreads import BP
from surveil.analysis.studies.fees.capital import PathValues, charges, lifetime_of, path_values
from surveil.analysis.studies.fees.cells import moved
from surveil.analysis.studies.fees.fair import fair_fee
from surveil.analysis.studies.fees.runoff import run_off
from surveil.commands.shared.columns import with_errors
from surveil.commands.shared.inputs import listed
from surveil.commands.shared.notes import noted
from surveil.commands.shared.settings import PoolNames, check_ranges
from surveil.commands.studies.fee_pools import FeeOptions, choose_pools, setup_of
from surveil.core.errors import InputError
from surveil.core.estimates import mean_of
from surveil.core.notes import Note
from surveil.core.progress import Progress, stage
from surveil.economy.history import month_name
from surveil.store.location import Database

_MOST_CELLS = 400
_FEWEST_TAIL_PATHS = 10
_FRAGILE = 1.25
_RATES_WARNING = (
    "The price of interest-rate risk holds the fee down: risk-neutral rates climb for decades and carry house "
    "prices with them, which removes late losses. Read the fee beside the one without that price."
)


def fee(
    pool: PoolNames,
    *,
    tail_pct: float = 5,
    db: Database = None,
    progress: Progress | None = None,
    **options: Unpack[FeeOptions],
) -> pd.DataFrame:
    """Return the fair guarantee fee of loan files, or of each named deal's pool, with standard errors (`_se`).

    `fee_bp` is `expected_loss_bp` plus `risk_premium_bp`, a year, on the opening balance. Of it, `tail_bp` pays
    for losses above `tail_pct` of the pool, and `late_losses_bp` for those after the tenth year.
    `ten_year_fee_bp` is for a guarantee that ends then, and `no_rate_premium_fee_bp` for a world in which
    interest-rate risk has no price. The `closing_` columns accrue as Capponi et al. do.
    """
    check_ranges(tail=(tail_pct, 0, 100))
    setup = setup_of(options, 2000, "published")
    pools = choose_pools(pool, options, setup, db, stage(progress, 0, 10), several=True)
    rows = []
    notes: list[Note | str] = [
        "Fair guarantee fee for credit risk alone, to the loans' maturity.",
        setup.note,
    ]
    with setup.workers as run:
        for done, (name, dated, about) in enumerate(pools):
            world, economy = setup.world(dated, "risk-neutral", dated.borrowers)
            advance = stage(progress, *(10 + 90 * step // len(pools) for step in (done, done + 1)))
            figures = fair_fee(world, tail_pct / 100, setup.sample, run, advance)
            balance = round(float(dated.borrowers.loans.balance.sum()), 2)
            described = {"pool": name, "start": month_name(dated.month), "balance": balance}
            rows.append(described | {"tail_from_pct": float(tail_pct)} | with_errors(figures))
            notes += [*about, *economy]
    frame = pd.DataFrame(rows)
    if (frame["no_rate_premium_fee_bp"] > _FRAGILE * frame["fee_bp"]).any():
        notes.insert(1, _RATES_WARNING)
    if (frame["risk_premium_bp"] < -2 * frame["risk_premium_se_bp"]).any():
        notes.insert(
            1, "A risk premium below zero leaves the fee short of the expected loss: do not rely on it."
        )
    return noted(frame, dict.fromkeys(notes))


def capital_fee(
    pool: PoolNames,
    *,
    fico: float | Sequence[float] | None = None,
    ltv: float | Sequence[float] | None = None,
    excess_return_pct: float = 18,
    confidence_pct: float = 95,
    operations_bp: float = 10,
    wrap_bp: float = 10,
    db: Database = None,
    progress: Progress | None = None,
    **options: Unpack[FeeOptions],
) -> pd.DataFrame:
    """Return Davidson's capital and fee for loan files or a deal's pool, with standard errors (`_se`).

    There is a row for each `method` (multi-period, collected, one-period) and, if they are given, each `fico`
    and `ltv`, to which all the loans are then moved. `total_bp` is `insurance_bp`, which is simulated, plus
    `operations_bp` and `wrap_bp`. Equity earns `excess_return_pct` over the riskless rate.
    """
    points = list(product(*(dict.fromkeys(listed(given)) or [None] for given in (fico, ltv))))
    check_ranges(
        excess_return=(excess_return_pct, 0, 100),
        confidence=(confidence_pct, 50, 99.99),
        operations=(operations_bp, 0, 1000),
        wrap=(wrap_bp, 0, 1000),
        fico=(fico, 300, 850),
        ltv=(ltv, 5, 200),
    )
    if len(points) > _MOST_CELLS:
        raise InputError(f"--fico and --ltv make {len(points):,} cells; give at most {_MOST_CELLS}")
    setup, excess, confidence = (
        setup_of(options, 2000, "calibrated"),
        excess_return_pct / 100,
        confidence_pct / 100,
    )
    if (needed := round(_FEWEST_TAIL_PATHS / (1 - confidence))) > setup.sample.paths:
        raise InputError(f"a shortfall at {confidence_pct:g}% confidence needs --paths {needed} or more")
    if options.get("premia"):
        raise InputError("the capital charge takes the place of risk premia; leave out --premia")
    [(name, dated, about)] = choose_pools(pool, options, setup, db, stage(progress, 0, 10))
    worlds = [setup.world(dated, "physical", moved(dated.borrowers, *point)) for point in points]
    with setup.workers as run:
        valuer = partial(path_values, excess=excess)
        found = run_off([(world, valuer) for world, _ in worlds], setup.sample, run, stage(progress, 10, 100))

    rows, group = [], setup.sample.group
    for (score, ratio), values in zip(points, found, strict=True):
        paths = PathValues(*values)
        life, loss = lifetime_of(paths, confidence, group), mean_of(paths.loss, group)
        for method, charge in charges(paths, excess, confidence, group).items():
            insurance = charge.premium / life.multiple * BP
            figures = {
                "insurance_bp": insurance,
                "capital_bp": charge.capital * BP,
                "upfront_pct": charge.premium * 100,
                "expected_loss_pct": loss * 100,
                "late_loss_pct": mean_of(paths.late_loss, group) * 100,
                "shortfall_pct": life.shortfall * 100,
                "equity_loss_pct": life.equity_loss * 100,
                "io_multiple_years": life.multiple,
                "equity_io_multiple_years": life.equity_multiple,
            }
            cell = {key: float(at) for key, at in (("fico", score), ("ltv_pct", ratio)) if at is not None}
            added = {"operations_bp": float(operations_bp), "wrap_bp": float(wrap_bp)}
            total = {"total_bp": insurance.value + operations_bp + wrap_bp}
            rows.append({"pool": name, **cell, "method": method} | total | added | with_errors(figures))
    frame = pd.DataFrame(rows)
    notes = [
        f"Capital-charge fee of {name}: equity earns {excess_return_pct:g}% over the riskless rate, and with the fee "
        f"covers the mean of the worst {100 - confidence_pct:g}% of physical paths.",
        "Operations and the wrap are as given, not modelled.",
        "Most of the loss comes after year 10, when simulated house prices have strayed far beyond experience."
        * bool(frame["late_loss_pct"].sum() > frame["expected_loss_pct"].sum() / 2),
        "Every loan is moved to each score and LTV shown, and keeps its rate, term and DTI."
        * (points != [(None, None)]),
        "Capital below zero means that the fee alone more than covers the shortfall."
        * bool((frame["capital_bp"] < 0).any()),
    ]
    return noted(frame, [*notes, setup.note, *about, *worlds[0][1]])
