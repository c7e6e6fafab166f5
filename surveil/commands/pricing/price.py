"""Prices deals by Monte Carlo, and stores the run."""

from collections.abc import Mapping, Sequence
from typing import Literal, Unpack

import pandas as pd

from surveil.analysis.pricing.matching import matched_terms
from surveil.analysis.pricing.monte_carlo import price_deal
from surveil.analysis.surveillance.history import AsOf, pinned
from surveil.commands.pricing.price_notes import (
    basis_to_price,
    check_calibration,
    check_match,
    check_settings,
    deal_notes,
    setting_notes,
)
from surveil.commands.pricing.price_scenario import scenario_to_price
from surveil.commands.pricing.price_terms import deal_terms, fits_by_default
from surveil.commands.runs.price_results import price_table
from surveil.commands.shared.arguments import public
from surveil.commands.shared.inputs import DocumentInput, choose_deals
from surveil.commands.shared.notes import note_settings
from surveil.commands.shared.scenarios import Assumptions, ScenarioInput
from surveil.commands.shared.settings import Price, class_prices, pricing_of
from surveil.commands.shared.starts import LeftOut, choose_starts, start_notes
from surveil.core.notes import by_deal
from surveil.core.progress import Progress, stage, staged
from surveil.core.workers import workers
from surveil.engine.projection.late_loans import late_loan_notes
from surveil.engine.projection.plan import check_forced_tests
from surveil.store.connection import Database, reading, writing
from surveil.store.loads import last_load
from surveil.store.prices import price_rows, save_price_rows
from surveil.store.runs import create_run, load_run
from surveil.terms.deal.rules import PriceBasis


@public
def price(
    deals: str | Sequence[str] | None = None,
    *,
    all_deals: bool = False,
    scenario: ScenarioInput | None = None,
    paths: int = 2000,
    loans: int | None = None,
    seed: int = 1,
    measure: Literal["risk-neutral", "physical", "both"] = "both",
    prices: Price | Mapping[str, Price] | None = None,
    match: Mapping[str, Price] | None = None,
    sensitivities: bool = False,
    implied: bool = False,
    premia: Mapping[str, float] | None = None,
    liquidity_bp: float = 0,
    house_premium_pct: float | None = None,
    calibration: Literal["market", "none"] | None = None,
    confidence_pct: float = 99,
    economy: DocumentInput | None = None,
    to: PriceBasis | None = None,
    as_of: AsOf = None,
    estimate: bool = False,
    threads: int | None = None,
    scheduler: str | None = None,
    db: Database = None,
    progress: Progress | None = None,
    **assumptions: Unpack[Assumptions],
) -> pd.DataFrame:
    """Price each sold class over thousands of simulated economies, and store the run.

    Spreads and prices come from the risk-neutral measure, in which bad economies count for more, as investors weigh
    them. Risk figures come from the physical measure, which gives the real chances. `risk` returns more of the run.
    Of several deals, one that cannot be priced is left out, and the notes give the cause.

    Parameters
    ----------
    deals
        One or more names, such as "2026-dna1", or aliases.
    all_deals
        Price every stored deal that is not illustrative and has not ended, in place of `deals`.
    scenario
        A name, a file, a mapping or a Federal Reserve table. Its model must be one that simulates. Default: the
        shipped scenario of `model`, which is "transition" unless another is given. That model has no use for `loans`,
        `premia`, `economy`, `parameters` or `late_default`: each selects "household" or, beside a scenario with an
        economy, "logit". With no scenario or model, `calibration="market"` selects "household" too.
    paths
        How many economies to simulate. Four times as many halve the standard errors.
    loans
        How many households stand for the pool, in a model that follows households. Default: 1,000.
    seed
        The same seed gives the same numbers.
    measure
        "risk-neutral" gives only spreads and prices, and "physical" only risk figures.
    prices
        Market prices per 100: one for every class, or a mapping from a class's name to its own. They give
        option-adjusted spreads, and the yields are at these prices and not at par. Here and in `match`, text may be
        in 32nds, such as "100-16+".
    match
        One class's market price, such as {"M-2": 101.5}, from which to price the rest of its deal. The transition
        model's risk premium and the fitted liquidity spreads are scaled together until the class is worth that.
    sensitivities
        Also price with house prices 10% lower, with rates a point higher, and with prepayments a fifth faster.
    implied
        Also solve for the stress at which each class is worth its price in `prices`.
    premia
        Factors on the prices of risk, under the keys "rates", "credit" and "housing": 1 as estimated, 0 for none.
    liquidity_bp
        A spread added to the discount rate, in basis points.
    house_premium_pct
        The transition model's risk premium, in place of the fitted one: the points a year by which risk-neutral
        house prices grow more slowly, from 0 to 15.
    calibration
        "market" fits the risk premium, and a liquidity spread for each class, to the margins of the library's deals
        that closed before the start. "none" does not, and leaves spreads far below the market's. Default: "market"
        under the transition model, and "none" under the others. Of those, only the household model can be fitted.
    confidence_pct
        The level of the value at risk and the expected shortfall.
    economy
        A file from `economy_file`, or a mapping with its keys. Default: the shipped estimate for the start's year.
    to
        Which calls end the deal: both, only the clean-up call, or neither; or "optimal", by which the issuer calls
        once its protection is worth less than the margin. Default: that under the transition model, else "clean-up".
    as_of
        Start after this month's payment, such as "2026-09", at "closing", or "today", which rolls a deal through
        the months that it has not reported, as an estimate. Default: the latest reported.
    estimate
        Fill gaps in the reported months, or roll to an `as_of` month past them, and label the results as estimates.
    threads, scheduler
        How many threads to use (default: one for each core), or a dask scheduler's address. Neither changes a number.
    db
        The database's path or URL.
    progress
        Called with (done, total) as the paths are run.
    **assumptions
        Changes to the scenario; see `Assumptions`. `parameters` applies one set to all figures, in place of the
        published one for prices and the calibrated one for risk.

    Returns
    -------
    DataFrame
        A row for each sold class that is outstanding. A figure that was not asked for is blank. Each simulated figure
        is followed by its standard error, such as `price_se` and `oas_se_bp`, which is sampling error only.

        - `run`, `deal`, `tranche`: the run's number and the class.
        - `margin_bp`, `market_price`: the contract's margin over the index, and the price given.
        - `fair_spread_bp`: the margin at which the class is worth par. It is the sum of the next four.
        - `index_basis_bp`: what makes up for the index, as it is paid, differing from the discount rate.
        - `expected_loss_bp`, `risk_premium_bp`: what pays for write-downs under the physical measure, and what the
          risk-neutral measure adds to that.
        - `liquidity_bp`: as given, plus what `calibration` fits.
        - `price`: per 100 of current balance, at the contract's margin.
        - `oas_bp`: the spread over the short rate that gives the market price.
        - `macaulay_duration_years`, `wal_years`: the duration (risk-neutral) and the average life (physical).
        - `expected_writedown_pct`, `value_at_risk_pct`, `expected_shortfall_pct`: the write-down's mean, its
          percentile at `confidence_pct`, and its mean beyond that, in percent of current balance.
        - `writedown_probability_pct`: the chance of any write-down that is not written back up.
        - `mean_yield_pct`, `yield_sd_pct`, `yield_p1_pct`, `yield_p5_pct`, `median_yield_pct`, `yield_p95_pct`: the
          mean, deviation and percentiles of the realised yield, compounded yearly.
        - `house_price_sensitivity`, `rate_sensitivity`, `prepayment_sensitivity`: with `sensitivities`, the changes
          in price.
        - `implied_defaults_pct`, `implied_loss_pct`: with `implied`, the pool's at that stress, in percent of its
          cut-off balance. The stress is `implied_house_prices_pct`, an immediate change, or in a model without house
          prices `implied_default_multiple`.
        - `price_footing`, `risk_footing`: the measure and parameters behind each group of figures.
        - `estimated`: whether the start rests on months that were filled in or modelled.
        - `modification_bp`: under the transition model, the part of `index_basis_bp` that makes up for interest lost
          to loan modifications.
        - `call_probability_pct`: under that model, the chance that a call redeems any of the class (physical).
        - `margin_assumed`: whether the class's margin is assumed, and not documented. The first note then says so.

    Examples
    --------
    A lower class is likelier to be written down, and needs a wider spread. So few paths give only rough figures.

    >>> priced = api.price("2019-dna1", paths=100).set_index("tranche").loc[["M-1", "B-1"]]
    >>> priced["writedown_probability_pct"].is_monotonic_increasing, priced["fair_spread_bp"].idxmax()
    (True, 'B-1')
    >>> priced["margin_bp"].tolist()
    [90.0, 465.0]
    """
    # Prices and risk figures each have their own default set, so this is the run's setting and not the scenario's.
    parameters = assumptions.pop("parameters", None)
    with reading(db) as connection:
        chosen = choose_deals(connection, deals, all_deals)
        base = scenario_to_price(
            connection,
            scenario,
            assumptions,
            loans=loans,
            premia=premia or None,
            economy=economy,
            parameters=parameters,
            calibration=calibration,
            needs_default=to == "optimal" or bool(match) or house_premium_pct is not None,
        )
        pricing = pricing_of(
            paths=paths,
            loans=loans,
            seed=seed,
            measure=measure,
            parameters=parameters,
            premia=premia or {},
            house_premium_pct=house_premium_pct,
            liquidity_bp=liquidity_bp,
            confidence_pct=confidence_pct,
            prices=class_prices(prices, [stored.deal for stored in chosen]),
            match=class_prices(match, [stored.deal for stored in chosen], "match"),
            sensitivities=sensitivities,
            implied=implied,
            economy=economy,
        )
        check_settings(base, pricing)
        check_match(base, pricing, len(chosen))
        check_forced_tests([stored.deal for stored in chosen], base)
        basis = basis_to_price(to, base)
        if calibration == "market" and not fits_by_default(base):
            check_calibration(base, pricing, basis)
        as_of, known_at = pinned(as_of), last_load(connection)
        left_out = LeftOut()
        chosen, starts, skipped = choose_starts(
            connection, chosen, db, as_of, estimate, known_at, all_deals, left_out=left_out
        )

    results, said = {}, {}
    market: dict[str, dict[str, object]] = {}
    with workers(threads, scheduler) as run:
        for start, advance in staged(starts, progress):
            name = start.deal.name
            with left_out.on_fault(name):
                changes, liquidity, fit_notes = deal_terms(start, base, basis, pricing, calibration, run)
                fitted = pricing.replace(**changes)
                if changes:
                    market[name] = changes
                if pricing.match:
                    search, advance = stage(advance, 0, 80), stage(advance, 80, 100)
                    fitted, liquidity, found = matched_terms(
                        start, base, basis, fitted, run, search, liquidity
                    )
                    fit_notes = [*fit_notes, *found]
                    market[name] = {"house_premium_pct": fitted.house_premium_pct}
                priced = price_deal(start, base, basis, fitted, run, advance, liquidity)
                results[name] = price_rows(priced)
                said[name] = [*fit_notes, *priced.notes]
                said[name] += deal_notes(start, pricing, basis, {figure.tranche for figure in priced.figures})
    left_out.refuse_if_all(results)
    starts = [start for start in starts if start.deal.name in results]
    notes = [*left_out.notes, *start_notes(starts, as_of), *skipped]
    notes += late_loan_notes(starts, base, was_given=assumptions.get("late_default") is not None)
    notes += by_deal(said)
    settings = {
        "pricing": pricing.document(),
        "calibration": market,
        "as_of": as_of,
        "estimate": estimate,
        "known_at": known_at,
        **note_settings([*setting_notes(base, pricing, calibration == "market"), *notes]),
    }
    with writing(db) as connection:
        number = create_run(connection, "price", base, basis, pricing.seed, settings)
        for stored in chosen:
            if stored.deal.name in results:
                save_price_rows(connection, number, stored.id, results[stored.deal.name])
        return price_table(connection, load_run(connection, number, kinds=("price",)))
