"""Stores deals and finds them by name."""

from typing import Any, NamedTuple

import pandas as pd
from sqlalchemy import Connection, Table, insert, select

from surveil.core.cusips import is_identifier, name_key
from surveil.core.errors import InputError, Problem
from surveil.core.notes import Note
from surveil.core.phrases import with_and
from surveil.core.remarks import remark
from surveil.core.shipped import library_files
from surveil.core.units import scaled
from surveil.store import tables
from surveil.store.bulk import read_frame
from surveil.store.deal_names import DealNames, Meaning, agreed_class, aliases_of
from surveil.store.library import remark_on_outdated
from surveil.store.unknown_deals import why_unknown
from surveil.store.versions import Saved, add_version, find_same, is_latest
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
    same = find_same(connection, deals, deal, is_latest(deals))
    # Typing a term that was assumed makes a new version. The library and earlier releases have no record to differ.
    if same and (not deal.given or deal_by_id(connection, same.id).deal.given in ((), deal.given)):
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
    return {
        tables.aliases: [{"alias": alias, "tranche": tranche} for alias, tranche in aliases_of(deal).items()],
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


def find_name(connection: Connection, name: str, tranche: str | None = None) -> Meaning:
    """Return the deal that a name means, and the class if the name gives one, as a CUSIP does.

    Case, spaces and dashes do not matter, and the program may be left out. `tranche` only chooses among loan groups.
    """
    names = list(connection.scalars(select(deals.c.name).distinct().order_by(deals.c.name)))
    if name in names:
        return Meaning(name)
    query = select(deals.c.name, tables.aliases.c.alias, tables.aliases.c.tranche).join(tables.aliases)
    aliases = [
        (row.alias, Meaning(row.name, row.tranche))
        for row in connection.execute(query.where(is_latest(deals)))
    ]
    known = DealNames(names, aliases, lambda deal: _version_of(connection, deal).deal)
    found = known.meanings(name, tranche)
    if not found:
        raise InputError(
            Problem(why_unknown(connection, name, known, latest_digests(connection)), value=name)
        )
    return found[0] if len(found) == 1 else _users_own(connection, name, found)


def find_security(
    connection: Connection, name: str, tranche: str | None = None
) -> tuple[StoredDeal, str | None]:
    """Return the latest version of a deal, and the proper name of the class that `name` or `tranche` gives, if any.

    Either may be a CUSIP or an ISIN, and `name` may hold both, as in "CAS 2020-R01 1M2". They must agree.
    """
    deal, implied = find_name(connection, name, tranche)
    stored = load_deal(connection, deal)
    if tranche is None:
        return stored, implied
    if is_identifier(tranche) and not DealNames.of([stored.deal]).meanings(tranche):
        other = find_name(connection, tranche).deal
        raise InputError(f"{tranche} belongs to {other}, not {deal}; correct one of them")
    return stored, agreed_class(stored.deal, name, implied, tranche)


def _users_own(connection: Connection, name: str, found: list[Meaning]) -> Meaning:
    """Settle a tie for the user's deal if it had the name before the library's did. Refuse any other tie."""
    shipped = library_files()
    own = [meaning for meaning in found if meaning.deal not in shipped]
    if len(own) == 1 and min(found, key=lambda meaning: _known_since(connection, meaning.deal, name)) in own:
        others = with_and([meaning.deal for meaning in found if meaning not in own])
        remark(Note("own-deal", f"{name} is taken as your {own[0].deal}, and not the library's {others}."))
        return own[0]
    raise InputError(f"{name} could be {' or '.join(deal for deal, _ in found)}; give the full name")


def _known_since(connection: Connection, deal: str, name: str) -> int:
    """Return the row of the deal's first version with this alias or, if it is no alias, of its first version."""
    query = select(deals.c.id, tables.aliases.c.alias).outerjoin(tables.aliases).where(deals.c.name == deal)
    rows = connection.execute(query).all()
    return int(min(row.id for row in [x for x in rows if name_key(x.alias or "") == name_key(name)] or rows))


def latest_digests(connection: Connection) -> dict[str, str]:
    """Return the digest of each deal's latest version, by its name."""
    rows = connection.execute(select(deals.c.name, deals.c.digest).where(is_latest(deals)))
    return {row.name: row.digest for row in rows}


def load_deal(connection: Connection, name: str, version: int | None = None) -> StoredDeal:
    """Return a deal's latest version, or the one asked for. The user is told if the library has a later one."""
    deal, tranche = find_name(connection, name)
    if tranche:
        remark(Note("class-named", f"{name.strip()} is class {tranche} of {deal}."))
    stored = _version_of(connection, deal, version)
    if version is None:
        _remark_if_outdated(connection, [stored])
    return stored


def _remark_if_outdated(connection: Connection, stored: list[StoredDeal]) -> None:
    query = select(deals.c.name, deals.c.digest).where(deals.c.id.in_([each.id for each in stored]))
    remark_on_outdated({row.name: row.digest for row in connection.execute(query)})


def _version_of(connection: Connection, name: str, version: int | None = None) -> StoredDeal:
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
    stored = [deal_by_id(connection, deal_id) for deal_id in ids]
    _remark_if_outdated(connection, stored)
    return stored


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
