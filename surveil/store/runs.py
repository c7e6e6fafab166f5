"""Creates, finds and deletes runs."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import pandas as pd
from sqlalchemy import Connection, delete, func, insert, select

from surveil import __version__
from surveil.core.errors import InputError, Problem
from surveil.core.phrases import call, phrase
from surveil.store.bulk import now, read_frame
from surveil.store.connection import database_name
from surveil.store.deals import StoredDeal, deal_by_id, find_name
from surveil.store.scenarios import record_scenario, scenario_by_id
from surveil.store.tables import deals, run_deals, runs, scenarios
from surveil.terms.deal.rules import PriceBasis
from surveil.terms.scenario.scenario import Scenario

WITH_LEDGER = ("replay", "reported")
ANY_KIND = (*WITH_LEDGER, "price")


class Run(NamedTuple):
    """A stored run, or its part for some of its deals.

    `kind` is "replay", "reported" (by `tie_out`; it has no scenario) or "price" (Monte Carlo; it has no ledger).
    `settings` holds the run's notes, and whatever else is needed to repeat it.
    """

    id: int
    kind: str
    scenario: Scenario | None
    basis: PriceBasis
    seed: int | None
    settings: dict[str, Any]
    deals: list[StoredDeal]
    product_version: str = __version__

    @property
    def replayed_classes(self) -> bool:
        """Whether it is of release 0.1.0, which started from the replay's classes and not from the reported."""
        return self.product_version == "0.1.0"

    def only(self, stored: StoredDeal) -> "Run":
        """Return the part of the run that is about one of its deals."""
        return self._replace(deals=[stored])


def create_run(
    connection: Connection,
    kind: str,
    scenario: Scenario | None,
    basis: PriceBasis,
    seed: int | None = None,
    settings: Mapping[str, Any] | None = None,
) -> int:
    """Add a run and return its number. Its results belong in the same transaction."""
    statement = insert(runs).values(
        kind=kind,
        created_at=now(),
        scenario_id=record_scenario(connection, scenario).id if scenario else None,
        basis=basis,
        seed=seed,
        product_version=__version__,
        settings=dict(settings or {}),
    )
    return int(connection.execute(statement.returning(runs.c.id)).scalar_one())


def load_run(
    connection: Connection, run: int | None, deal: str | None = None, kinds: Sequence[str] = WITH_LEDGER
) -> Run:
    """Return a run, cut down to one deal if one is named. By default it is the latest of its kinds with that deal."""
    name = find_name(connection, deal)[0] if deal else None
    # A numpy integer, as a DataFrame gives, would reach SQLite as a blob.
    run = _latest_run(connection, name, kinds) if run is None else int(run)
    # PostgreSQL refuses to compare its integers with a larger one.
    row = connection.execute(select(runs).where(runs.c.id == run)).first() if 0 < run < 2**31 else None
    if row is None:
        absent = "there is no run {run} in {database}; {@runs()} lists them"
        raise InputError(Problem(phrase(absent, run=run, database=database_name(connection)), value=run))
    if row.kind not in kinds:
        if row.kind == "price":
            lacks = "run {run} has no ledger; {replay} makes one for a path"
            raise InputError(phrase(lacks, run=run, replay=call("replay", run=run, path="worst")))
        raise InputError(phrase("run {run} is no Monte Carlo run; {@price()} makes one", run=run))
    members = select(deals.c.id, deals.c.name).join(run_deals).where(run_deals.c.run_id == run)
    found = connection.execute(members.order_by(deals.c.closing_date, deals.c.name)).all()
    stored = [deal_by_id(connection, member.id) for member in found if name in (None, member.name)]
    if not stored:
        absent = "run {run} does not include {name}; {@runs()} lists what it has"
        raise InputError(phrase(absent, run=run, name=name))
    scenario = scenario_by_id(connection, row.scenario_id) if row.scenario_id else None
    return Run(run, row.kind, scenario, row.basis, row.seed, row.settings, stored, row.product_version)


def _latest_run(connection: Connection, deal: str | None, kinds: Sequence[str]) -> int:
    latest = select(func.max(run_deals.c.run_id)).join(deals).join(runs).where(runs.c.kind.in_(kinds))
    run = connection.scalar(latest.where(deals.c.name == deal) if deal else latest)
    if run is None:
        maker = call("replay" if "replay" in kinds else "price", deal or "DEAL")
        absent = "there is no run yet for this in {database}; make one with {maker}"
        raise InputError(phrase(absent, database=database_name(connection), maker=maker))
    return int(run)


def delete_run(connection: Connection, run: int) -> None:
    """Remove a run and, through the foreign keys, all its rows."""
    connection.execute(delete(runs).where(runs.c.id == run))


def list_runs(connection: Connection) -> pd.DataFrame:
    """One row for each run, oldest first. `deal` and `deal_version` are blank for a run of several deals."""
    members = (
        select(
            run_deals.c.run_id,
            func.count().label("deals"),
            func.min(deals.c.name).label("deal"),
            func.min(deals.c.version).label("deal_version"),
        )
        .join(deals)
        .group_by(run_deals.c.run_id)
        .subquery()
    )
    query = (
        select(
            runs.c.id.label("run"),
            *runs.c["created_at", "kind"],
            *members.c["deals", "deal", "deal_version"],
            scenarios.c.name.label("scenario"),
            scenarios.c.version.label("scenario_version"),
            *runs.c["basis", "seed", "product_version"],
        )
        .select_from(runs.join(members, members.c.run_id == runs.c.id).outerjoin(scenarios))
        .order_by(runs.c.id)
    )
    frame = read_frame(connection, query).astype({"deal_version": "Int64"})
    frame.loc[frame["deals"] > 1, ["deal", "deal_version"]] = None
    return frame
