"""Stores a deal's Monte Carlo results: estimates and distributions, but no ledger."""

import math
from collections.abc import Iterable, Iterator

import numpy as np
from sqlalchemy import Connection, Table

from surveil.analysis.pricing.call_chances import call_chances
from surveil.analysis.pricing.monte_carlo import Priced
from surveil.engine.batch.paths import FAN_STEP
from surveil.store import tables
from surveil.store.bulk import Columns, insert_columns
from surveil.terms.deal.rules import TEST_NAMES
from surveil.waterfall.contract import SSRA

Rows = list[tuple[Table, Columns]]
"""What is to be inserted, table by table, without the run and the deal."""

_FAN_PERCENTILES = (1, 5, 25, 50, 75, 95, 99)


def price_rows(priced: Priced) -> Rows:
    """Reduce a deal's paths to the rows to be stored, after which the paths can be let go."""
    start = priced.simulation.start
    span = {"first_payment": [start.state.payments_made + 1], "last_payment": start.deal.maturity_payment}
    figures = {
        "position": np.arange(len(priced.figures)),
        "tranche": [figure.tranche for figure in priced.figures],
        "figure": [figure.name for figure in priced.figures],
        "measure": [figure.footing.measure for figure in priced.figures],
        "parameters": [figure.footing.parameters for figure in priced.figures],
        "value": np.array([figure.value for figure in priced.figures]) + 0.0,  # Adding 0 turns -0 into 0.
        "standard_error": np.array([figure.error for figure in priced.figures]),
    }
    return [
        (tables.run_deals, span | {"ending": "simulated", "estimated": start.estimated}),
        (tables.price_figures, figures),
        *((tables.price_tests, columns) for columns in _tests(priced)),
        *((tables.price_fans, columns) for columns in _fans(priced)),
        *((tables.price_distributions, columns) for columns in _distributions(priced)),
        *((tables.price_calls, columns) for columns in _calls(priced)),
    ]


def save_price_rows(connection: Connection, run_id: int, deal_id: int, rows: Rows) -> None:
    """Add a deal's results to a run."""
    for table, columns in rows:
        insert_columns(connection, table, {"run_id": run_id, "deal_id": deal_id, **columns})


def _tests(priced: Priced) -> Iterator[Columns]:
    """Each test's chance of failing, by payment. The SSRA only releases principal, so it cannot fail."""
    measure, paths = list(priced.paths.items())[-1]  # The physical paths come last, if there are any.
    simulation = priced.simulation
    dates = simulation.schedule.payment_date
    breached, not_yet_met = 100 * paths.failures
    breached_error, not_yet_met_error = 100 * paths.failures_error
    for test in np.flatnonzero(simulation.contract.has_test):
        if test != SSRA:
            yield {
                "test": TEST_NAMES[test],
                "payment": simulation.start.state.payments_made + 1 + np.arange(len(dates)),
                "date": dates,
                "measure": measure,
                "breached_pct": breached[:, test],
                "breached_se_pct": breached_error[:, test],
                "not_yet_met_pct": not_yet_met[:, test],
                "not_yet_met_se_pct": not_yet_met_error[:, test],
            }


def _fans(priced: Priced) -> Iterator[Columns]:
    """Percentiles across paths of the pool's loss since closing, and of each class's balance, over time."""
    measure, paths = list(priced.paths.items())[-1]
    simulation = priced.simulation
    rows = FAN_STEP * np.arange(1, paths.fans.shape[2] + 1) - 1
    ordered = np.sort(paths.fans, axis=0)
    bands = (100 * ordered[_ranks(len(ordered), _FAN_PERCENTILES)].astype(np.float64)).round(5)
    for position, subject in enumerate(("pool", *paths.names)):
        yield {
            "figure": "cumulative_loss_pct" if position == 0 else "balance_pct",
            "subject": subject,
            "payment": simulation.start.state.payments_made + 1 + rows,
            "date": simulation.schedule.payment_date[rows],
            "measure": measure,
            **{f"p{level}": band[position] for level, band in zip(_FAN_PERCENTILES, bands, strict=True)},
        }


def _distributions(priced: Priced) -> Iterator[Columns]:
    """Each percentile with the path, counted from 1, that lies on it. Losses count from the start."""
    for measure, paths in priced.paths.items():
        series = {
            ("net_loss_pct", "pool"): paths.pool_loss,
            ("credit_events_pct", "pool"): paths.pool_defaults,
        }
        for holding, name in enumerate(paths.names):
            series["writedown_pct", name] = paths.figures["writedown"][:, holding]
            series["yield_pct", name] = paths.figures["realised_yield"][:, holding]
        for (figure, subject), values in series.items():
            if not np.isnan(values).any():
                chosen = np.argsort(values, kind="stable")[_ranks(len(values), range(101))]
                key = {"measure": measure, "figure": figure, "subject": subject, "percentile": np.arange(101)}
                yield key | {"value": (100 * values[chosen]).round(10) + 0.0, "path": chosen + 1}


def _calls(priced: Priced) -> Iterator[Columns]:
    """Each year's chance of a call, under each measure."""
    for measure, paths in priced.paths.items():
        yield {"measure": measure, **call_chances(paths, priced.simulation.schedule.payment_date)._asdict()}


def _ranks(count: int, percentiles: Iterable[int]) -> list[int]:
    """Where each percentile lies among `count` sorted values: the first with that share at or below it."""
    return [max(0, math.ceil(count * percentile / 100) - 1) for percentile in percentiles]
