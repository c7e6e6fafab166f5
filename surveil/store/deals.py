"""Stores deals and finds them by name."""

import re
from typing import Any, NamedTuple

import pandas as pd
from sqlalchemy import Connection, Table, insert, select

from surveil.core.errors import InputError, Problem
from surveil.core.phrases import Phrase, call, phrase
from surveil.core.shipped import library_files
from surveil.core.units import scaled
from surveil.store import tables
from surveil.store.bulk import read_frame
from surveil.store.connection import database_name
from surveil.store.deal_names import suggest_deal
from surveil.store.versions import Saved, add_version, find_same, is_latest
from surveil.terms.deal.classes import Exchangeable, Layer
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.provenance import terms_of
from surveil.terms.deal.schedule import schedule_of

deals = tables.deals


class StoredDeal(NamedTuple):
    """One version of a deal's terms. `id` is that version's row, which runs refer to."""

    id: int
    version: int
    deal: Deal


def save_deal(connection: Connection, deal: Deal) -> Saved:
    """Store a deal as a new version, unless its latest version has the same terms."""
    if same := find_same(connection, deals, deal, is_latest(deals)):
        return same
    for name in connection.scalars(select(deals.c.name).distinct()):
        if name != deal.name and name.casefold() == deal.name.casefold():
            raise InputError(
                f"{deal.name} differs from the stored {name} only in case; use that name or a new one"
            )
    saved = add_version(
        connection,
        deals,
        deal,
        program=deal.program,
        illustrative=deal.illustrative,
        closing_date=deal.closing_date,
        maturity_date=schedule_of(deal).payment_date[-1].item(),
        index_name=deal.index.name,
        loss_rule=deal.losses.rule,
        cutoff_balance_cents=scaled(deal.cutoff_balance, 100),
    )
    for table, rows in _details(deal).items():
        if rows:
            connection.execute(insert(table).values(deal_id=saved.id), rows)
    return saved


def _details(deal: Deal) -> dict[Table, list[dict[str, Any]]]:
    """Return the rows that repeat parts of a deal's document, so that SQL can search and join them."""
    named: list[Layer | Exchangeable] = [*deal.classes, *deal.exchangeable]
    aliases = dict.fromkeys(deal.aliases) | {alias: item.name for item in named for alias in item.aliases}
    return {
        tables.aliases: [{"alias": alias, "tranche": tranche} for alias, tranche in aliases.items()],
        tables.classes: [
            {
                "tranche": tranche.name,
                "position": position,
                "retained": tranche.retained,
                "balance_cents": scaled(tranche.balance, 100),
                "attach_pct": round(100 * tranche.attach, 5),
                "detach_pct": round(100 * tranche.detach, 5),
                "margin_pct": tranche.margin_pct,
            }
            for position, tranche in enumerate(deal.tranches)
        ],
        tables.tests: [
            {"test": test, "first_payment": payment, "threshold_pct": threshold}
            for test, payment, threshold in deal.tests.thresholds()
        ],
        tables.deal_terms: [
            {"term": term.name, "documented": term.documented, "source": term.source}
            for term in terms_of(deal.document())
        ],
    }


def find_name(connection: Connection, name: str) -> tuple[str, str | None]:
    """Return the deal that a name, a short name (2026-dna1) or an alias means, and an alias's class.

    Case, spaces, dashes and underscores do not matter. A name wins over an alias, and an alias over a short name.
    """
    names = list(connection.scalars(select(deals.c.name).distinct().order_by(deals.c.name)))
    if name in names:
        return name, None
    query = select(deals.c.name, tables.aliases.c.alias, tables.aliases.c.tranche).join(tables.aliases)
    aliases = connection.execute(query.where(is_latest(deals))).all()
    wanted = _folded(name)
    found: list[tuple[str, str | None]] = (
        [(known, None) for known in names if _folded(known) == wanted]
        or [(row.name, row.tranche) for row in aliases if _folded(row.alias) == wanted]
        or [(known, None) for known in names if _folded(known.partition("-")[2]) == wanted and wanted]
    )
    if len(found) > 1:
        raise InputError(f"{name} could be {' or '.join(deal for deal, _ in found)}; give the full name")
    if found:
        return found[0]
    raise InputError(Problem(_unknown(connection, name, names), value=name))


def why_empty(connection: Connection) -> Phrase:
    """Say which database has no deals, and what to do."""
    empty = "none is loaded in {database}. Run {load}, or give another {@db}."
    return phrase(empty, database=database_name(connection), load=call("load", library=True))


def _unknown(connection: Connection, name: str, names: list[str]) -> Phrase:
    """Say that a deal is not in the database, what may have been meant, and how to add it."""
    if not names:
        return Phrase(f"there is no deal {name}: ", why_empty(connection))
    absent = f"there is no deal {name} in {database_name(connection)}."
    if any(_folded(name) in (_folded(known), _folded(known.partition("-")[2])) for known in library_files()):
        return phrase(
            "{absent} It is in the library: run {load}.", absent=absent, load=call("load", library=True)
        )
    advice = (
        "{absent}{hint} {@deals()} lists those loaded. To add one, edit a like deal's terms from {copy}, and "
        "{load} them."
    )
    copy, load = call("as_file", "DEAL"), call("load", "FILE")
    return phrase(advice, absent=absent, hint=suggest_deal(name, names), copy=copy, load=load)


def _folded(name: str) -> str:
    return re.sub(r"[\s_-]+", "", name.casefold())


def load_deal(connection: Connection, name: str, version: int | None = None) -> StoredDeal:
    """Return a deal's latest version, or the one asked for."""
    name = find_name(connection, name)[0]
    query = select(deals.c.version, deals.c.id).where(deals.c.name == name)
    ids = {row.version: row.id for row in connection.execute(query)}
    if version is not None and version not in ids:
        raise InputError(
            Problem(f"{name} has no version {version}; its latest is {max(ids)}", parameter="version")
        )
    return deal_by_id(connection, ids[version or max(ids)])


def deal_by_id(connection: Connection, deal_id: int) -> StoredDeal:
    """Return the version that a run refers to."""
    row = connection.execute(select(deals.c.version, deals.c.document).where(deals.c.id == deal_id)).one()
    return StoredDeal(deal_id, row.version, Deal.model_validate(row.document))


def real_deals(connection: Connection) -> list[StoredDeal]:
    """Return the latest version of every deal that is not illustrative, oldest deal first."""
    query = select(deals.c.id).where(is_latest(deals), ~deals.c.illustrative)
    ids = connection.scalars(query.order_by(deals.c.closing_date, deals.c.name)).all()
    return [deal_by_id(connection, deal_id) for deal_id in ids]


def list_deals(connection: Connection) -> pd.DataFrame:
    """Return a row for each deal's latest version: the real deals from the oldest on, then the illustrative."""
    query = select(
        deals.c.name.label("deal"),
        *deals.c["version", "program", "closing_date", "maturity_date", "cutoff_balance_cents"],
        deals.c.index_name.label("index"),
        *deals.c["loss_rule", "illustrative"],
    ).where(is_latest(deals))
    return read_frame(connection, query.order_by(*deals.c["illustrative", "closing_date", "name"]))


def list_classes(connection: Connection, deal_id: int) -> pd.DataFrame:
    """Return a row for each class of one version of a deal, at closing and from the top down."""
    figures = tables.classes.c[
        "tranche", "balance_cents", "attach_pct", "detach_pct", "margin_pct", "retained"
    ]
    query = select(deals.c.name.label("deal"), *figures).join(tables.classes).where(deals.c.id == deal_id)
    return read_frame(connection, query.order_by(tables.classes.c.position))
