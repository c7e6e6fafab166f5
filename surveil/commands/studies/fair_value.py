"""Fair value as CBO measures it: of a guarantee, a backstop, mezzanine classes and mortgage insurance."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Unpack

import numpy as np
import pandas as pd

from surveil.analysis.studies.fair_value.classes import quoted_classes
from surveil.analysis.studies.fair_value.insurance import InsuredCell, Rate, cells_of
from surveil.analysis.studies.fair_value.pools import (
    CBO_MONTH,
    CBO_NOTE,
    GuaranteedPool,
    cbo_borrowers,
    pool_of,
)
from surveil.analysis.surveillance.history import AsOf
from surveil.collateral.borrowers import Borrowers, tape_borrowers
from surveil.commands.models.fit_logit import logit_scenario, scenario_text
from surveil.commands.shared.inputs import FilePath, Reading, choose_basis, choose_deals, listed
from surveil.commands.shared.notes import assumed_notes, basis_note, noted
from surveil.commands.shared.settings import PoolNames, class_prices, files_or_deals, pricing_of, refuse
from surveil.commands.shared.starts import choose_starts
from surveil.commands.studies.fair_value_tables import TABLES, Work
from surveil.core.dates import month_number
from surveil.core.errors import InputError
from surveil.core.notes import Note, few_notes
from surveil.core.progress import Progress, stage
from surveil.core.sampling import sample_of
from surveil.core.workers import workers
from surveil.economy.history import month_name
from surveil.engine.projection.simulation import simulation_of
from surveil.models.backtest import first_months
from surveil.models.logit.bins import filled_notes
from surveil.models.logit.world import shift_note
from surveil.readers.loans.files import read_loan_files
from surveil.readers.rate_card import read_rate_card
from surveil.readers.raw.options import ReadOptions
from surveil.store.connection import reading as opened
from surveil.store.location import Database
from surveil.store.series import StoredSeries
from surveil.terms.deal.rules import Basis

ASSUMED_FEE_BP = 45.0
LIMITS_PCT = (0.5, 1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0)


def fair_value(
    pool: PoolNames | None = None,
    *,
    table: str = "cost",
    scenario: FilePath | None = None,
    history: FilePath | None = None,
    parameters: str = "published",
    fee_bp: float | None = None,
    risk_premium_bp: float | None = None,
    limits_pct: Sequence[float] | None = None,
    calibrate: str | Sequence[str] | None = None,
    prices: float | Mapping[str, float] | None = None,
    rate_card: FilePath | None = None,
    paths: int = 1000,
    seed: int = 1,
    to: Basis | None = None,
    as_of: AsOf = None,
    estimate: bool = False,
    threads: int | None = None,
    db: Database = None,
    progress: Progress | None = None,
    **reading: Unpack[Reading],
) -> pd.DataFrame:
    """Return one `table` for loan files or a deal's pool; with neither, for CBO's own pool of 2018.

    The tables are `cost`, `backstop`, `classes`, `insurance` and `shift`. With `calibrate`, the risk-neutral
    shift is first solved so that those deals' classes are worth their `prices`, and best fits the `rate_card`;
    `attrs["scenario"]` is then the scenario with that shift, as YAML.
    """
    (files, deal), targets, options = files_or_deals(pool), listed(calibrate), ReadOptions(**reading)
    limits = list(LIMITS_PCT) if limits_pct is None else listed(limits_pct)
    with_classes = bool(targets) or table == "classes"
    faults = {
        f"--table takes {', '.join(TABLES)}; not {table}": table not in TABLES,
        "--table classes needs a deal, or --calibrate DEAL": table == "classes" and not (deal or targets),
        "--table insurance needs --rate-card FILE": table == "insurance" and not rate_card,
        "--table shift needs --calibrate DEAL": table == "shift" and not targets,
        "--rate-card goes with --calibrate or --table insurance": rate_card
        and not targets
        and table != "insurance",
        "--price and --to go with --calibrate or --table classes": (prices or to) and not with_classes,
        "--risk-premium goes with --table cost": risk_premium_bp is not None and table != "cost",
        "--limits goes with --table backstop": limits_pct is not None and table != "backstop",
        "--as-of and --estimate go with a deal": (as_of or estimate) and not (deal or targets),
        "--fee goes with --table cost or backstop": fee_bp is not None and table not in ("cost", "backstop"),
        "--fee takes 0 to 1,000 basis points a year": not 0 <= (fee_bp or 0) <= 1000,
        "--risk-premium takes -2,000 to 10,000 basis points": not -2000 <= (risk_premium_bp or 0) <= 10_000,
        "--limits takes percents from 0 to 100": not limits or not all(0 <= limit <= 100 for limit in limits),
    }
    refuse(faults)
    card = read_rate_card(Path(rate_card), options) if rate_card else []
    with opened(db) as connection:
        model = logit_scenario(
            connection, scenario or ("logit" if deal or files or targets else "cbo-2018"), history, options
        )
        own, priced = (choose_deals(connection, names, False) if names else [] for names in (deal, targets))
        priced = priced or own * with_classes
        _, starts, notes = (
            choose_starts(connection, own + priced, db, as_of, estimate) if own + priced else ([], [], [])
        )
    pricing = pricing_of(
        paths=paths,
        seed=seed,
        parameters=parameters,
        prices=class_prices(prices, [stored.deal for stored in priced]) if priced else {},
    )
    chosen, series, basis = pricing.parameters or "published", StoredSeries(db), choose_basis(to, model)
    quoted = []
    for start in starts[len(own) :]:
        if targets and start.state.payments_made and not pricing.prices:
            raise InputError(
                f"{start.deal.name} is seasoned, so par is not its price; give --price, or --as-of closing"
            )
        quoted.append(
            quoted_classes(simulation_of(start, model, basis, pricing, "physical", chosen), pricing.prices)
        )

    if deal:
        borrowers, month, said = (
            starts[0].borrowers,
            starts[0].month,
            [f"The pool is {starts[0].deal.name}'s. All its loans count as performing."],
        )
    else:
        borrowers, month, said = (
            _from_tape([str(file) for file in files], options)
            if files
            else (cbo_borrowers(), CBO_MONTH, [CBO_NOTE])
        )
    valued = pool_of(borrowers, month, model, chosen, series)
    insured, cells = valued, cells_of(valued, card)
    if card and not cells and table != "insurance" and (deal or files):
        insured = pool_of(cbo_borrowers(), CBO_MONTH, model, chosen, series)
        cells = cells_of(insured, card)
        said.append(
            "It has no insured loan that the card prices, so the card is fitted on CBO's loans of 2018."
        )
    said += _card_notes(insured, card, cells)

    sample, fee = sample_of(pricing.paths, pricing.seed), ASSUMED_FEE_BP if fee_bp is None else fee_bp
    with workers(threads) as run:
        work = Work(valued, insured, cells, quoted, fee, risk_premium_bp, limits, sample, run)
        if targets:
            work = work.calibrated(stage(progress, 0, 90))
        frame = TABLES[table](work, stage(progress, 90 if targets else 0, 100))
    if table in ("cost", "backstop"):
        said.append(
            f"The guarantee fee is {fee:g} bp a year{', which is assumed; give --fee' * (fee_bp is None)}."
        )
    if quoted:
        notes += [
            Note("basis", basis_note(basis)),
            *(note for one in quoted for note in one.simulation.notes),
        ]
    frame = noted(
        frame,
        [
            f"CBO's model, {chosen} parameters; scenario {model.name}; {sample.paths:,} paths; seed {seed}.",
            *frame.attrs["notes"],
            *said,
            shift_note(work.shift),
            f"They were calibrated to {', '.join(stored.deal.name for stored in priced)}." * bool(targets),
            *few_notes([*valued.notes, *filled_notes(borrowers), *notes]),
            *assumed_notes(list({stored.id: stored for stored in own + priced}.values())),
        ],
    )
    if targets:
        frame.attrs["scenario"] = scenario_text(model, "calibrated", shift=work.shift)
    return frame


def _from_tape(files: list[str], options: ReadOptions) -> tuple[Borrowers, int, list[str]]:
    """Start after the tape's month or, if it has none, in the month that its loans' first payments and ages imply."""
    read = read_loan_files(files, options)
    tape = read.tape[read.tape["balance"] > 0]
    borrowers, dated = tape_borrowers(tape), tape["first_payment"].notna().to_numpy()
    if tape["as_of"].notna().any():
        month = month_number(tape["as_of"].max()) + 1
    elif dated.any():
        month = int(np.median(first_months(tape[dated]) + borrowers.loans.age[dated]))
    else:
        raise InputError("the tape does not say when it starts; add a column as_of or first_payment")
    note = f"The pool is {len(tape):,} loans, from {month_name(month)}. All count as performing."
    return borrowers, month, [note, *read.notes]


def _card_notes(pool: GuaranteedPool, card: list[Rate], cells: list[InsuredCell]) -> list[str]:
    if card and not cells:
        raise InputError(
            "the pool has no loan with insurance in force within the rate card's bands; check the card, or leave "
            "out the pool to use CBO's loans of 2018"
        )
    share = sum(cell.balance for cell in cells) / pool.borrowers.loans.balance.sum()
    return [f"The rate card prices {share:.1%} of the balance, in {len(cells)} cells."] * bool(card)
