"""The report as the sheets of a workbook."""

from collections.abc import Callable, Sequence

import pandas as pd

from surveil.report.contents import DealResult, RunResult

_LEDGER = (
    "deal payment date tranche opening interest principal writedown writeup closing coupon_pct estimated"
)
_SHEETS: dict[str, Callable[[DealResult], pd.DataFrame]] = {
    "summary": lambda result: result.summary,
    "breaches": lambda result: result.breaches,
    "tests": lambda result: result.triggers,
    "ledger": lambda result: result.ledger[_LEDGER.split()],
    "pool flows": lambda result: result.payments,
    "assumed terms": lambda result: result.assumed.drop(columns="status").rename(
        columns={"source": "reason"}
    ),
}


def sheets(runs: Sequence[RunResult]) -> dict[str, pd.DataFrame]:
    """Return each sheet by its title. Every row starts with its run and scenario."""
    return {
        title: pd.concat([_of_run(run, table) for run in runs], ignore_index=True).infer_objects()
        for title, table in _SHEETS.items()
    }


def _of_run(run: RunResult, table: Callable[[DealResult], pd.DataFrame]) -> pd.DataFrame:
    rows = pd.concat(map(table, run.deals.values()))
    labelled = rows.assign(run=run.run, scenario=run.scenario)
    return labelled[list(dict.fromkeys(["run", "scenario", *rows]))]
