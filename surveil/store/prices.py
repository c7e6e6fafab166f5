"""Stores a deal's Monte Carlo results: estimates and distributions, but no ledger."""

from collections.abc import Iterable, Iterator

import numpy as np
from sqlalchemy import Connection, Table

from surveil.analysis.pricing.monte_carlo import Priced
from surveil.engine.batch.paths import FAN_STEP
from surveil.store import tables
from surveil.store.bulk import Columns, insert_columns
from surveil.terms.deal.rules import TEST_NAMES
from surveil.waterfall.contract import SSRA

Rows = list[tuple[Table, Columns]]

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
        "value": np.array([figure.value for figure in priced.figures]) + 0.0,
        "standard_error": np.array([figure.error for figure in priced.figures]),
    }
    return [
        (tables.run_deals, span | {"ending": "simulated", "estimated": start.estimated}),
        (tables.price_figures, figures),
        *((tables.price_tests, columns) for columns in _tests(priced)),
        *((tables.price_fans, columns) for columns in _fans(priced)),
        *((tables.price_distributions, columns) for columns in _distributions(priced)),
    ]


def save_price_rows(connection: Connection, run_id: int, deal_id: int, rows: Rows) -> None:
    """Add a deal's results to a run."""
    for table, columns in rows:
        insert_columns(connection, table, {"run_id": run_id, "deal_id": deal_id, **columns})


def _tests(priced: Priced) -> Iterator[Columns]:
    (*_, (measure, paths)), simulation = priced.paths.items(), priced.simulation
    dates = simulation.schedule.payment_date
    for test in np.flatnonzero(simulation.contract.has_test):
        if test != SSRA:
            yield {
                "test": TEST_NAMES[test],
                "payment": simulation.start.state.payments_made + 1 + np.arange(len(dates)),
                "date": dates,
                "measure": measure,
                **{
                    f"{status}_pct": 100 * paths.failures[n, :, test]
                    for n, status in enumerate(("breached", "not_yet_met"))
                },
                **{
                    f"{status}_se_pct": 100 * paths.failures_error[n, :, test]
                    for n, status in enumerate(("breached", "not_yet_met"))
                },
            }


def _fans(priced: Priced) -> Iterator[Columns]:
    """The pool's loss counts from closing, as the cumulative loss test does."""
    (*_, (measure, paths)), simulation = priced.paths.items(), priced.simulation
    rows = FAN_STEP * np.arange(1, paths.fans.shape[2] + 1) - 1
    ordered = np.sort(paths.fans, axis=0)
    bands = 100 * ordered[_ranks(len(ordered), _FAN_PERCENTILES)].astype(np.float64)
    for position, subject in enumerate(("pool", *paths.names)):
        yield {
            "figure": "balance_pct" if position else "cumulative_loss_pct",
            "subject": subject,
            "payment": simulation.start.state.payments_made + 1 + rows,
            "date": simulation.schedule.payment_date[rows],
            "measure": measure,
            **{
                f"p{level}": band[position].round(5)
                for level, band in zip(_FAN_PERCENTILES, bands, strict=True)
            },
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


def _ranks(count: int, percentiles: Iterable[int]) -> list[int]:
    return [max(0, -(-count * percentile // 100) - 1) for percentile in percentiles]
