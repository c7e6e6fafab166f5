"""Finds one path of a Monte Carlo run, for the replay."""

import re
from typing import Any

from sqlalchemy import Connection, select

from surveil import __version__
from surveil.analysis.pricing.monte_carlo import footings
from surveil.core.errors import InputError
from surveil.core.notes import Note
from surveil.core.sampling import sample_of
from surveil.engine.projection.plan import Plan
from surveil.engine.projection.simulation import simulation_of
from surveil.start import Start
from surveil.store import tables
from surveil.store.results import read_rows
from surveil.store.runs import Run
from surveil.terms.deal.rules import Basis
from surveil.terms.scenario.pricing import Pricing
from surveil.terms.scenario.scenario import Scenario

PathChoice = dict[str, Any]
"""A path's `number`, counted from 1, its `measure` and `parameters`, and the `run` that it is of.

Also the product `version` that priced it and, in a run calibrated to the market, the deal's own `premia`."""


def choose_path(connection: Connection, run: Run, path: int | str | None, measure: str | None) -> PathChoice:
    """Read a path's number, `worst`, or a percentile of the pool's net loss such as `p95`."""
    if len(run.deals) > 1:
        raise InputError(f"run {run.id} has {len(run.deals)} deals; name the one to replay")
    assert run.scenario is not None
    pricing = Pricing.model_validate(run.settings["pricing"])
    available = {footing.measure: footing for footing in footings(run.scenario, pricing) if footing}
    footing = next((found for name, found in reversed(available.items()) if measure in (None, name)), None)
    if footing is None:
        raise InputError(f"run {run.id} has only {' and '.join(available)} paths")
    text, count = str(path).lower().replace("worst", "p100"), sample_of(pricing.paths, pricing.seed).paths
    if percentile := re.fullmatch(r"p(100|\d\d?)", text):
        rows = read_rows(connection, tables.price_distributions, run).set_index(
            ["measure", "figure", "percentile"]
        )
        text = str(rows["path"].sort_index()[footing.measure, "net_loss_pct", int(percentile[1])].item())
    if not (re.fullmatch(r"[0-9]{1,9}", text) and 1 <= int(text) <= count):
        raise InputError(
            f"run {run.id} is a Monte Carlo run; give --path as 1 to {count}, worst, or a percentile such as p95"
        )
    version = connection.scalar(select(tables.runs.c.product_version).where(tables.runs.c.id == run.id))
    choice: PathChoice = {"run": run.id, "version": version, "number": int(text), **footing._asdict()}
    if fitted := run.settings.get("calibration"):
        choice["premia"] = fitted[run.deals[0].deal.name]["premia"]
    return choice


def path_plan(
    start: Start, scenario: Scenario, basis: Basis, settings: dict[str, object], choice: PathChoice
) -> Plan:
    """Simulate the chosen path again."""
    pricing = Pricing.model_validate(settings)
    pricing = pricing.replace(premia=choice.get("premia", pricing.premia))
    footing = next(
        found for found in footings(scenario, pricing) if found and found.measure == choice["measure"]
    )
    simulation = simulation_of(start, scenario, basis, pricing, *footing)
    planned = simulation.plan(sample_of(pricing.paths, pricing.seed), int(choice["number"]) - 1)
    label = f"Path {choice['number']} of run {choice['run']}: "
    label += f"{footing.measure} measure, {footing.parameters} parameters."
    if (version := choice.get("version", __version__)) != __version__:
        label += (
            f" WARNING: surveil {version} priced that run, and this is {__version__}, so the path may not be "
            "the one that was priced; price the deal again to be sure."
        )
    return planned._replace(notes=(Note("path", label), *planned.notes))
