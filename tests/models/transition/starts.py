"""Seasoned starts of a library deal, from made-up reports and tapes. Arguments are in dollars."""

import numpy as np
import pandas as pd

from surveil.analysis.surveillance.seasoning import start_as_of
from surveil.collateral.tape import TAPE_COLUMNS
from surveil.engine.projection.plan import plan
from surveil.terms.deal.reported import ReportedMonth, Reports, month_of
from surveil.terms.scenario.scenario import Scenario
from tests.shipped import library_deal

DEAL, PAYMENT, POOL = "STACR-2022-HQA1", 30, 36e9


def seasoned(deal=None, payment=PAYMENT, pool=POOL, tapes=(), **figures):
    """Start after a payment. Each month reports the same `figures`, and `tapes` are keyed by their payments."""
    deal = deal or library_deal(DEAL)
    stated = {name: round(100 * amount) for name, amount in figures.items()}
    balances = np.linspace(deal.cutoff_balance, pool, payment + 1)
    months = tuple(
        ReportedMonth(
            month_of(deal, at), round(100 * balances[at]), credit_event_balance=0, losses=0, **stated
        )
        for at in range(1, payment + 1)
    )
    by_month = {month_of(deal, at) if at else None: table.copy for at, table in dict(tapes).items()}
    return start_as_of(deal, Reports(months), {}, by_month, as_of=None, estimate=True)


def tape(loans=100, **columns):
    """Like loans that add up to POOL. A list in `columns` is for the first loans, and the rest are as by default."""
    usual = {"balance": POOL / loans, "original_balance": 1.08 * POOL / loans, "rate_pct": 3.0, "age": 38}
    usual |= {
        "original_term": 360,
        "fico": 740,
        "ltv_pct": 90,
        "dti_pct": 36,
        "months_late": 0,
        "distressed": False,
    }
    table = pd.DataFrame(usual, index=range(loans)).reindex(columns=list(TAPE_COLUMNS)).astype(TAPE_COLUMNS)
    for name, values in columns.items():
        table.loc[: len(values) - 1 if isinstance(values, list) else loans, name] = values
    return table


def planned(start, economy=None, **settings):
    scenario = Scenario(name="test", model="transition", economy=economy, transition=settings)
    return plan(start, scenario, "maturity")


def said(found, kind):
    """Return the text of the one note whose kind begins so."""
    (note,) = (note for note in found.notes if note.kind.startswith(kind))
    return str(note)
