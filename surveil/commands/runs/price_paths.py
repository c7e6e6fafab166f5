"""Finds the path of a Monte Carlo run that `replay` is asked for."""

import re

from surveil.analysis.pricing.monte_carlo import PathChoice
from surveil.analysis.pricing.passes import footings
from surveil.core.errors import InputError
from surveil.core.phrases import phrase
from surveil.core.sampling import sample_of
from surveil.store.connection import Connection
from surveil.store.results import read_risk
from surveil.store.runs import Run
from surveil.terms.scenario.pricing import Pricing


def choose_path(connection: Connection, run: Run, path: int | str | None, measure: str | None) -> PathChoice:
    """Read a path's number, "worst", or a percentile of the pool's net loss such as "p95".

    With no `measure`, the path is a physical one if the run has any.
    """
    if len(run.deals) > 1:
        raise InputError(f"run {run.id} has {len(run.deals)} deals; name the one to replay")
    assert run.scenario is not None
    pricing = Pricing.model_validate(run.settings["pricing"])
    available = {str(footing.measure): footing for footing in footings(run.scenario, pricing) if footing}
    footing = available.get(measure or list(available)[-1])
    if footing is None:
        only = " and ".join(available)
        raise InputError(phrase("{@measure}: run {run} has only {only} paths", run=run.id, only=only))

    text = str(path).lower().replace("worst", "p100")
    if percentile := re.fullmatch(r"p(100|\d\d?)", text):
        rows = read_risk(connection, run, "distributions")
        losses = rows[(rows["measure"] == footing.measure) & (rows["figure"] == "net_loss_pct")]
        text = str(losses.set_index("percentile")["path"][int(percentile[1])])
    count = sample_of(pricing.paths, pricing.seed).paths
    if not (re.fullmatch(r"[0-9]{1,9}", text) and 1 <= int(text) <= count):
        wrong = (
            "run {run} is a Monte Carlo run; give {@path} as 1 to {count}, worst, or a percentile such as p95"
        )
        raise InputError(phrase(wrong, run=run.id, count=count))
    choice = {"run": run.id, "version": run.product_version, "number": int(text), **footing._asdict()}
    return choice | dict(run.settings.get("calibration", {}).get(run.deals[0].deal.name, {}))
