"""A pool's guarantee fee: fair, and as a charge for capital."""

from collections.abc import Sequence
from itertools import product
from typing import Annotated, Unpack

import pandas as pd

from surveil.analysis.studies.fees.capital import capital_fees
from surveil.analysis.studies.fees.cells import moved
from surveil.analysis.studies.fees.fair import fair_fee
from surveil.commands.shared.arguments import Between, Percent, public
from surveil.commands.shared.columns import with_errors
from surveil.commands.shared.inputs import listed
from surveil.commands.shared.notes import noted
from surveil.commands.shared.settings import PoolNames
from surveil.commands.shared.starts import LeftOut
from surveil.commands.studies.fee_pools import FeeOptions, choose_pools, fee_pricing, model_note
from surveil.core.errors import InputError
from surveil.core.folding import fold
from surveil.core.notes import Note, by_deal
from surveil.core.phrases import Parameter, phrase
from surveil.core.progress import Progress, stage, staged
from surveil.core.sampling import sample_of
from surveil.core.workers import workers
from surveil.economy.history import month_name
from surveil.store.connection import Database

_Score = Annotated[float, Between(300, 850)]
_Ltv = Annotated[float, Between(5, 200)]

_MOST_CELLS = 400
_FEWEST_TAIL_PATHS = 10
_FRAGILE_RATIO = 1.25
"""A fee that grows by more than this factor without the price of interest-rate risk gets a warning."""


@public
def fee(
    pool: PoolNames,
    *,
    tail_pct: Percent = 5,
    db: Database = None,
    progress: Progress | None = None,
    **options: Unpack[FeeOptions],
) -> pd.DataFrame:
    """Find the yearly fee that just pays for guaranteeing a pool against credit losses until its loans mature.

    The fee is the market value of the losses over that of 1 a year on the balance, in the household model of
    Capponi, Van Nieuwerburgh and Wu (2025). Nothing is stored.

    Parameters
    ----------
    pool
        Loan files or DataFrames of loans, which make one pool; or the names of deals, each of which is a pool.
    tail_pct
        The cumulative loss, in percent of the starting balance, above which losses count as the tail.
    db
        The database's path or URL.
    progress
        Called with (done, total) as the work advances.
    **options
        Which loans to take, and how to simulate them; see `FeeOptions`.

    Returns
    -------
    DataFrame
        A row for each pool. Fees are in basis points a year on each month's opening balance, and each simulated
        figure is followed by its standard error, as `fee_se_bp`.

        - `pool`, `start`, `balance`: its name, its first month as YYYY-MM, and its dollars then.
        - `tail_from_pct`: `tail_pct`, as given.
        - `fee_bp`: the fair fee.
        - `expected_loss_bp`, `risk_premium_bp`: the fee if risk had no price, and the rest of it.
        - `tail_bp`, `late_losses_bp`: the parts of the fee for the tail, and for losses after the tenth year.
        - `upfront_pct`: the value of the fee, in percent of the starting balance.
        - `annuity_years`: the value of 1 a year on the balance.
        - `ten_year_fee_bp`: the fee of a guarantee that ends after ten years.
        - `no_rate_premium_fee_bp`: the fee if interest-rate risk alone had no price.
        - `closing_fee_bp`, `closing_expected_loss_bp`, `closing_risk_premium_bp`: the fee and its two parts when
          interest accrues on each month's closing balance, as in the paper.
        - `closing_gap_bp`: `closing_fee_bp` less `fee_bp`.

    Examples
    --------
    The fee of a deal's pool, and how much of it pays for expected losses:

    >>> found = api.fee("2019-dna1", paths=200, loans=100)
    >>> found[["pool", "fee_bp", "expected_loss_bp", "risk_premium_bp"]].round()
                  pool  fee_bp  expected_loss_bp  risk_premium_bp
    0  STACR-2019-DNA1    14.0              10.0              4.0

    A weak loan of your own costs more:

    >>> loan = {"balance": 300_000, "rate_pct": 4.5, "original_term": 360, "fico": 660, "ltv_pct": 80, "dti_pct": 36}
    >>> api.fee(pd.DataFrame([loan]), as_of="2019-01", paths=200, loans=100)["fee_bp"].round(-1).item()
    20.0
    """
    pricing = fee_pricing(options, paths=2000, parameters="published")
    left_out = LeftOut()
    pools = choose_pools(pool, options, db, progress, several=True, left_out=left_out)
    sample = sample_of(pricing.paths, pricing.seed)
    rows, said = [], {}
    with workers(options.get("threads"), options.get("scheduler")) as run:
        for each, advance in staged(pools, stage(progress, 10, 100)):
            borrowers = each.dated.borrowers
            [world], about = each.worlds([borrowers], "risk-neutral", pricing)
            row = {
                "pool": each.name,
                "start": month_name(each.dated.month),
                "balance": round(float(borrowers.loans.balance.sum()), 2),
                "tail_from_pct": float(tail_pct),
            }
            rows.append(row | with_errors(fair_fee(world, tail_pct / 100, sample, run, advance)))
            said[each.name] = [note if isinstance(note, Note) else Note("remark", note) for note in about]
    frame = pd.DataFrame(rows)
    notes = ["Fair guarantee fee for credit risk alone, to the loans' maturity."]
    notes += [note.text for note in fold(left_out.notes, list(said))]
    if (frame["risk_premium_bp"] < -2 * frame["risk_premium_se_bp"]).any():
        notes.append(
            "A risk premium below zero leaves the fee short of the expected loss: do not rely on it."
        )
    if (frame["no_rate_premium_fee_bp"] > _FRAGILE_RATIO * frame["fee_bp"]).any():
        notes.append(
            "The price of interest-rate risk holds the fee down: risk-neutral rates climb for decades and carry "
            "house prices with them, which removes late losses. Read the fee beside the one without that price."
        )
    return noted(frame, [*notes, model_note(pricing), *fold(by_deal(said), list(said))])


@public
def capital_fee(
    pool: PoolNames,
    *,
    fico: _Score | Sequence[_Score] | None = None,
    ltv: _Ltv | Sequence[_Ltv] | None = None,
    excess_return_pct: Percent = 18,
    confidence_pct: Annotated[float, Between(50, 99.99)] = 95,
    operations_bp: Annotated[float, Between(0, 1000)] = 10,
    wrap_bp: Annotated[float, Between(0, 1000)] = 10,
    db: Database = None,
    progress: Progress | None = None,
    **options: Unpack[FeeOptions],
) -> pd.DataFrame:
    """Find the guarantee fee and the capital that together cover a bad outcome and earn a target return on equity.

    This is the method of Davidson's 2014 letter to FHFA, on paths of the household model. Nothing is stored.

    Parameters
    ----------
    pool
        Loan files or DataFrames of loans, which make one pool; or the name of a deal.
    fico, ltv
        Credit scores, and loan-to-value ratios in percent. Every loan is moved to each pair in turn.
    excess_return_pct
        What equity must earn over the riskless rate, in percent a year.
    confidence_pct
        The bad outcome is the mean loss of the paths beyond this percentile. At least ten must lie beyond it.
    operations_bp, wrap_bp
        Yearly charges for running the business and for the government's support, which are added as given.
    db
        The database's path or URL.
    progress
        Called with (done, total) as the work advances.
    **options
        Which loans to take, and how to simulate them; see `FeeOptions`. `premia` has no use here.

    Returns
    -------
    DataFrame
        A row for each pair and method. Fees are in basis points a year, and other amounts are shares of the
        starting balance. Each simulated figure is followed by its standard error, as `insurance_se_bp`.

        - `pool`: its name.
        - `fico`, `ltv_pct`: where the loans were moved to. Each is present only if it was given.
        - `method`: "multi-period" if the fee is sold at once, "collected" if it is paid out as it comes, or
          "one-period" if the pool's average life is taken as a single period.
        - `total_bp`: the sum of `operations_bp`, `wrap_bp` and `insurance_bp`, which is the simulated fee.
        - `capital_bp`: the capital needed at the start.
        - `upfront_pct`: the value of the insurance fee.
        - `expected_loss_pct`, `late_loss_pct`: the mean present value of all losses, and of those after year 10.
        - `shortfall_pct`: the present value of the losses in the bad outcome.
        - `equity_loss_pct`: the mean loss, discounted at the return on equity.
        - `io_multiple_years`, `equity_io_multiple_years`: the value of 1 a year on the balance, at the riskless
          rate and at the return on equity.

    Examples
    --------
    Better borrowers need less capital, and so a lower fee.

    >>> found = api.capital_fee("2026-dna1", fico=[680, 780], ltv=80, paths=200, loans=100)
    >>> found.query("method == 'multi-period'")[["fico", "insurance_bp", "capital_bp"]].round(-1)
        fico  insurance_bp  capital_bp
    0  680.0         110.0       390.0
    3  780.0          80.0       320.0
    """
    scores, ratios = dict.fromkeys(listed(fico) or [None]), dict.fromkeys(listed(ltv) or [None])
    if (cells := len(scores) * len(ratios)) > _MOST_CELLS:
        fault = "{@fico} and {@ltv} make {count:,} cells; give at most {most}"
        raise InputError(phrase(fault, count=cells, most=_MOST_CELLS))
    points = list(product(scores, ratios))
    pricing = fee_pricing(options, paths=2000, parameters="calibrated")
    sample = sample_of(pricing.paths, pricing.seed)
    confidence = confidence_pct / 100
    if (needed := round(_FEWEST_TAIL_PATHS / (1 - confidence))) > sample.paths:
        fault = "a shortfall at {level:g}% confidence needs {paths} or more"
        raise InputError(phrase(fault, level=confidence_pct, paths=Parameter("paths", needed)))
    if options.get("premia"):
        raise InputError(phrase("the capital charge takes the place of risk premia; leave out {@premia}"))
    [chosen] = choose_pools(pool, options, db, progress)
    parts = [moved(chosen.dated.borrowers, *point) for point in points]
    worlds, pool_notes = chosen.worlds(parts, "physical", pricing)
    with workers(options.get("threads"), options.get("scheduler")) as run:
        advance = stage(progress, 10, 100)
        found = capital_fees(worlds, excess_return_pct / 100, confidence, sample, run, advance)

    rows = []
    for (score, ratio), methods in zip(points, found, strict=True):
        cell = {name: float(at) for name, at in (("fico", score), ("ltv_pct", ratio)) if at is not None}
        for method, figures in methods.items():
            fees = {
                "total_bp": figures["insurance_bp"].value + operations_bp + wrap_bp,
                "operations_bp": float(operations_bp),
                "wrap_bp": float(wrap_bp),
            }
            rows.append({"pool": chosen.name, **cell, "method": method, **fees, **with_errors(figures)})
    frame = pd.DataFrame(rows)
    notes = [
        f"Capital-charge fee of {chosen.name}: equity earns {excess_return_pct:g}% over the riskless rate, and with "
        f"the fee covers the mean of the worst {100 - confidence_pct:g}% of physical paths.",
        "Operations and the wrap are as given, not modelled.",
    ]
    if frame["late_loss_pct"].sum() > frame["expected_loss_pct"].sum() / 2:
        notes.append(
            "Most of the loss comes after year 10, when simulated house prices have strayed far beyond experience."
        )
    if fico or ltv:
        notes.append("Every loan is moved to each score and LTV shown, and keeps its rate, term and DTI.")
    if (frame["capital_bp"] < 0).any():
        notes.append("Capital below zero means that the fee alone more than covers the shortfall.")
    return noted(frame, [*notes, model_note(pricing), *pool_notes])
