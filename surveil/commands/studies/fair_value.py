"""Fair value as CBO measures it: of a guarantee, a backstop, mezzanine classes and mortgage insurance."""

from collections.abc import Mapping, Sequence
from typing import Annotated, Literal, Unpack

import pandas as pd

from surveil.analysis.pricing.spreads import BP
from surveil.analysis.studies.fair_value import pools
from surveil.analysis.studies.fair_value.classes import quoted_classes
from surveil.analysis.studies.fair_value.insurance import card_note, cells_of
from surveil.analysis.studies.fair_value.study import FairValueStudy
from surveil.analysis.surveillance.history import AsOf
from surveil.collateral.borrowers import gap_notes
from surveil.commands.models.fit_logit import logit_scenario, scenario_text
from surveil.commands.shared.arguments import Between, Percent, public
from surveil.commands.shared.inputs import (
    Reading,
    TableInput,
    choose_basis,
    choose_deals,
    is_given,
    listed,
    read_options,
)
from surveil.commands.shared.notes import assumed_notes, basis_note, noted
from surveil.commands.shared.scenarios import ScenarioInput, changed
from surveil.commands.shared.settings import PoolNames, Price, class_prices, files_or_deals, pricing_of
from surveil.commands.shared.starts import choose_starts, start_notes
from surveil.commands.studies import fair_value_tables as tables
from surveil.commands.studies.table_options import options_by_table
from surveil.core.errors import InputError
from surveil.core.folding import fold
from surveil.core.notes import Note, by_deal
from surveil.core.phrases import phrase
from surveil.core.progress import Progress, stage
from surveil.core.sampling import sample_of
from surveil.core.workers import workers
from surveil.engine.projection.late_loans import late_loan_notes
from surveil.engine.projection.simulation import simulation_of
from surveil.readers.loans.files import read_loan_files
from surveil.readers.rate_card import read_rate_card
from surveil.readers.raw.sources import source_of
from surveil.store.connection import Database, reading as opened
from surveil.store.series import StoredSeries
from surveil.terms.deal.rules import Basis
from surveil.terms.scenario.models import ParameterSet

_ASSUMED_FEE_BP = 45.0


@public
@options_by_table(
    {"cost": ("fee_bp", "risk_premium_bp"), "backstop": ("fee_bp", "limits_pct")},
    needs={"insurance": phrase("{@rate_card:FILE}"), "shift": phrase("{@calibrate:DEAL}")},
)
def fair_value(
    pool: PoolNames | None = None,
    *,
    table: Literal["cost", "backstop", "classes", "insurance", "shift"] = "cost",
    scenario: ScenarioInput | None = None,
    history: TableInput | None = None,
    parameters: ParameterSet = "published",
    fee_bp: Annotated[float, Between(0, 1000)] | None = None,
    risk_premium_bp: Annotated[float, Between(-2000, 10_000)] | None = None,
    limits_pct: Percent | Sequence[Percent] | None = None,
    calibrate: str | Sequence[str] | None = None,
    prices: Price | Mapping[str, Price] | None = None,
    rate_card: TableInput | None = None,
    paths: int = 1000,
    seed: int = 1,
    to: Basis | None = None,
    as_of: AsOf = None,
    estimate: bool = False,
    late_default: Percent | None = None,
    threads: int | None = None,
    db: Database = None,
    progress: Progress | None = None,
    **reading: Unpack[Reading],
) -> pd.DataFrame:
    """Value a mortgage guarantee as the Congressional Budget Office does: at Treasury rates, and at fair value.

    The logit model is simulated around a scenario's economy (CBO Working Paper 2022-06). Fair value puts a price on
    risk by shifting the shocks to house prices downward; without the shift, a figure is a plain expectation. An
    option that the chosen table would ignore is refused. Nothing is stored.

    Parameters
    ----------
    pool
        Loan files or DataFrames of loans, or the name of a deal. Default: the paper's insured loans of 2018.
    table
        What to value: the whole guarantee ("cost"), the part above some limits ("backstop"), deals' classes
        ("classes"), or mortgage insurance ("insurance"). "shift" is the result of `calibrate`.
    scenario
        The central path, and any changes to the model: a name, a file, a mapping, or a Federal Reserve table. It must
        be one of the logit model. Default: "logit", or "cbo-2018" if there is neither `pool` nor `calibrate`.
    history
        The historic table that goes with a Federal Reserve scenario, as a file or a DataFrame.
    parameters
        The model as CBO published it, or as calibrated to the 2007 vintage.
    fee_bp
        The guarantee fee, a year. Default: 45, which is assumed.
    risk_premium_bp
        For "cost", also give the cost with this yearly premium added to the discount rate.
    limits_pct
        For "backstop", the net losses above which it pays, in percent of the balance. Default: 0.5 to 4.
    calibrate
        Deals whose classes set the shift: it is solved so that together they are worth their `prices`, and every
        table then uses it. Default: the scenario's shift, or else the paper's, from the prices of 2018.
    prices
        Prices per 100 by class, which also choose the classes; or one for all the mezzanine classes. Default: those,
        at par.
    rate_card
        A file or DataFrame of yearly mortgage insurance premiums in percent: columns `ltv` and `coverage_pct`, and
        one for each band of credit score. With `calibrate`, the shift is the one that best fits these premiums.
    paths
        The number of simulated economies.
    seed
        The same seed gives the same numbers.
    to
        Which calls end a deal whose classes are valued: both, only the clean-up call (the default), or neither.
    as_of
        Start a deal after this month's payment, such as "2026-09", at "closing", or "today", which rolls a deal through
        the months that it has not reported, as an estimate. Default: the latest reported.
    estimate
        Fill gaps in a deal's reported months, and label the results as estimates.
    late_default
        Where classes are valued, the percent of loans late at the start that default. Default: the scenario's.
    threads
        Default: one for each core. The numbers do not depend on it.
    db
        The database's path or URL.
    progress
        Called with (done, total) as the work advances.
    **reading
        What settles an ambiguous table; see `Reading`.

    Returns
    -------
    DataFrame
        Amounts in basis points are present values over the starting balance. With `calibrate`, `attrs["scenario"]`
        is the scenario with the shift that was found, as YAML.

        "cost" has a row for each `figure`, with its `value` and `standard_error`:

        - treasury_rate_losses_bp, treasury_rate_fees_bp, treasury_rate_cost_bp: without the shift. Cost is losses
          less fees, so a negative one is a gain.
        - fair_value_losses_bp, fair_value_fees_bp, fair_value_cost_bp: the same with the shift.
        - implied_premium_bp: the yearly addition to the loans' discount rate that gives the fair-value cost.
        - cost_at_premium_bp: the cost at `risk_premium_bp`, if that is given.

        "shift" has the same three columns, for these figures:

        - every_quarter_pct, first_quarter_pct: the points added to each quarter's house price shock, and to the
          first quarter's besides.
        - net_value_pct, physical_net_value_pct: the gain from buying the classes, with the shift and without, in
          percent of their price.
        - insurer_fixed_bp, insurer_multiple: with a rate card, the line premiums = fixed + multiple x claims.

        In the other tables each simulated figure is followed by its standard error, as `fair_value_cost_se_bp`.
        "backstop" has a row for each `limit_pct`, with `fair_value_cost_bp` and `treasury_rate_cost_bp`.

        "classes" has a row for each `deal` and `tranche`: its `balance` in dollars, and per 100 its `market_price`,
        its `fair_value`, and its `physical_value`, which is without the shift.

        "insurance" has a row for each cell of the rate card that has insured loans:

        - `ltv_low`, `ltv_high`, `fico_low`, `fico_high`, `coverage_pct`, `premium_pct`: the card's entry.
        - `share_pct`: the cell's percent of the balance in all the cells.
        - `premiums_bp`, `claims_bp`, `net_bp`: the fair values of the premiums, of the claims, and of the first
          less the second, over the cell's balance.
        - `physical_net_bp`: the last, without the shift.

    Examples
    --------
    A guarantee that is a gain at Treasury rates is a cost once its risk has a price.

    >>> found = api.fair_value(paths=100).set_index("figure")["value"]
    >>> found[["treasury_rate_cost_bp", "fair_value_cost_bp"]].round(-1).tolist()
    [-280.0, 60.0]

    Covering only the losses above a limit costs nothing on these paths without the shift.

    >>> found = api.fair_value(table="backstop", limits_pct=[1, 4], paths=100).set_index("limit_pct")
    >>> found[["fair_value_cost_bp", "treasury_rate_cost_bp"]].round(-1)
               fair_value_cost_bp  treasury_rate_cost_bp
    limit_pct
    1.0                      90.0                    0.0
    4.0                      40.0                    0.0
    """
    files, deal = files_or_deals(pool)
    targets, options = listed(calibrate), read_options(reading)
    values_classes = bool(targets) or table == "classes"
    faults = []
    if table == "classes" and not (deal or targets):
        faults.append("{@table:classes} needs a deal, or {@calibrate:DEAL}")
    if is_given(rate_card) and not targets and table != "insurance":
        faults.append("{@rate_card} goes with {@calibrate} or {@table:insurance}")
    if (prices or to) and not values_classes:
        faults.append("{@prices} and {@to} go with {@calibrate} or {@table:classes}")
    if late_default is not None and not values_classes:
        faults.append("{@late_default} goes with {@calibrate} or {@table:classes}")
    if (as_of or estimate) and not (deal or targets):
        faults.append("{@as_of} and {@estimate} go with a deal")
    if limits_pct == []:
        faults.append("{@limits_pct} takes percents from 0 to 100")
    if faults:
        raise InputError(*map(phrase, faults))

    card = read_rate_card(source_of(rate_card, "rate_card"), options) if is_given(rate_card) else []
    if not is_given(scenario):
        scenario = "logit" if deal or files or targets else "cbo-2018"
    with opened(db) as connection:
        central = changed(
            logit_scenario(connection, scenario, history, options), {"late_default": late_default}
        )
        own = choose_deals(connection, deal, False) if deal else []
        priced = choose_deals(connection, targets or deal, False) if values_classes else []
        deals = own + priced
        starts = choose_starts(connection, deals, db, as_of, estimate)[1] if deals else []
    notes = start_notes(starts, as_of)
    quotes = class_prices(prices, [stored.deal for stored in priced]) if priced else {}
    pricing = pricing_of(paths=paths, seed=seed, parameters=parameters, prices=quotes)
    basis = choose_basis(to, central)
    quoted = []
    for start in starts[len(own) :]:
        if targets and start.state.payments_made and not pricing.prices:
            fault = "{deal} is seasoned, so par is not its price; give {@prices}, or {@as_of:closing}"
            raise InputError(phrase(fault, deal=start.deal.name))
        simulation = simulation_of(start, central, basis, pricing, "physical", parameters)
        quoted.append(quoted_classes(simulation, pricing.prices))
    if quoted:
        notes.append(Note("basis", basis_note(basis)))
        notes += late_loan_notes(starts[len(own) :], central, was_given=late_default is not None)
        notes += by_deal({each.simulation.start.deal.name: each.simulation.notes for each in quoted})

    if deal:
        borrowers, month = starts[0].borrowers, starts[0].month
        pool_notes = [f"The pool is {starts[0].deal.name}'s. All its loans count as performing."]
    elif files:
        read = read_loan_files(files, options)
        borrowers, month, start_note = pools.live_loans(read.tape)
        pool_notes = [start_note, *map(str, gap_notes(read.tape)), *read.notes]
    else:
        borrowers, month, pool_notes = pools.cbo_borrowers(), pools.CBO_MONTH, [pools.CBO_NOTE]
    series = StoredSeries(db)
    valued = insured = pools.pool_of(borrowers, month, central, parameters, series)
    cells = cells_of(valued, card)
    if card and not cells and table != "insurance" and (deal or files):
        insured = pools.pool_of(pools.cbo_borrowers(), pools.CBO_MONTH, central, parameters, series)
        cells = cells_of(insured, card)
        pool_notes.append(
            "It has no insured loan that the card prices, so the card is fitted on CBO's loans of 2018."
        )
    if card:
        pool_notes.append(card_note(insured, cells))

    sample = sample_of(pricing.paths, pricing.seed)
    fee = _ASSUMED_FEE_BP if fee_bp is None else fee_bp
    with workers(threads) as run:
        study = FairValueStudy(valued, insured, cells, quoted, sample, run)
        if targets:
            study = study.calibrated(stage(progress, 0, 90))
        advance = stage(progress, 90 if targets else 0, 100)
        if table == "cost":
            frame, meaning = tables.cost_table(*study.guarantees(fee / BP, advance), risk_premium_bp)
        elif table == "backstop":
            frame, meaning = tables.backstop_table(*study.guarantees(fee / BP, advance), listed(limits_pct))
        else:
            frame, meaning = tables.WITHOUT_A_FEE[table](study)

    about = [
        f"CBO's model, {parameters} parameters; scenario {central.name}; {sample.paths:,} paths; seed {seed}.",
        *meaning,
        *pool_notes,
    ]
    if table in ("cost", "backstop"):
        assumed = phrase(", which is assumed; give {@fee_bp}") if fee_bp is None else ""
        about.append(phrase("The guarantee fee is {fee:g} bp a year{assumed}.", fee=fee, assumed=assumed))
    about.append(study.shift_note)
    if targets:
        about.append(f"They were calibrated to {', '.join(stored.deal.name for stored in priced)}.")
    distinct = list({stored.id: stored for stored in deals}.values())
    notes = fold([*valued.notes, *notes], [stored.deal.name for stored in distinct])
    frame = noted(frame, [*about, *notes, *assumed_notes(distinct)])
    if targets:
        frame.attrs["scenario"] = scenario_text(central, "calibrated", shift=study.shift)
    return frame
