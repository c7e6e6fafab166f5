"""Stores deals and finds them by name."""

from difflib import get_close_matches
from typing import Any, NamedTuple

import pandas as pd
from sqlalchemy import Connection, Table, insert, select

from surveil.core.cusips import identifier_fault, is_identifier, name_key
from surveil.core.errors import InputError, Problem
from surveil.core.notes import Note
from surveil.core.phrases import Phrase, call, phrase, with_and
from surveil.core.remarks import remark
from surveil.core.shipped import library_files
from surveil.core.units import scaled
from surveil.store import tables
from surveil.store.bulk import read_frame
from surveil.store.connection import database_name
from surveil.store.deal_names import DealNames, Meaning, agreed_class, aliases_of, could_mean, suggest_deal
from surveil.store.library import deal_with_alias, remark_on_outdated, standing_of, why_left_out
from surveil.store.versions import Saved, add_version, find_same, is_latest
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.provenance import terms_of
from surveil.terms.deal.schedule import schedule_of

deals = tables.deals

_IN_LIBRARY = "{absent} It is in the library: run {load}."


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
        raise InputError(Problem(_unknown(connection, name, known), value=name))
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


def why_empty(connection: Connection) -> Phrase:
    """Say which database has no deals, and what to do."""
    empty = "none is loaded in {database}. Run {load}, or give another {@db}."
    return phrase(empty, database=database_name(connection), load=call("load", library=True))


def _unknown(connection: Connection, name: str, known: DealNames) -> Phrase:
    """Say that a deal is not in the database, what may have been meant, and how to add it."""
    if not (names := known.names):
        return Phrase(f"there is no deal {name}: ", why_empty(connection))
    if is_identifier(name):
        return _unknown_identifier(connection, name.strip(), known)
    absent = f"there is no deal {name} in {database_name(connection)}."
    if any(could_mean(name, deal) for deal in library_files() if deal not in names):
        return phrase(_IN_LIBRARY, absent=absent, load=call("load", library=True))
    if whole := [
        alias for alias, _ in known.aliases if is_identifier(alias) and name_key(alias)[:-1] == name_key(name)
    ]:
        return Phrase(f"{absent} A CUSIP has nine characters. Did you mean {whole[0]}?")
    if why := why_left_out(name):
        absent, names = f"{absent} {why}", []
    if any(name_key(name) == name_key(deal.partition("-")[0]) for deal in names):
        program = "{absent} That is a program: put a name that has spaces in quotes, or see {listing}."
        return phrase(program, absent=absent, listing=call("deals", program=name))
    advice = (
        "{absent}{hint} {@deals()} lists those loaded. To add one, fill in the term sheet that {copy} prints, and "
        "{load} it."
    )
    copy, load = call("as_file", "-".join(name.split()), new=True), call("load", "FILE")
    return phrase(advice, absent=absent, hint=suggest_deal(name, names), copy=copy, load=load)


def _unknown_identifier(connection: Connection, name: str, known: DealNames) -> Phrase:
    """Say why a CUSIP or an ISIN finds no class, and what to do."""
    if fault := identifier_fault(name):
        # An issuer's CUSIPs are all much alike, so only a slip of one character points to any.
        near = get_close_matches(name_key(name).upper(), [alias for alias, _ in known.aliases], cutoff=0.85)
        return Phrase(fault, f" Did you mean {' or '.join(near)}?" if near else "")
    absent = f"no class in {database_name(connection)} has the CUSIP {name_key(name).upper()}."
    if why := why_left_out(name):
        add = "{absent} {why} To use it, {load} that deal's terms, with the CUSIP among the class's aliases."
        return phrase(add, absent=absent, why=why, load=call("load", "FILE"))
    deal = deal_with_alias(name)
    if deal and standing_of(deal, latest_digests(connection).get(deal)) != "own":
        return phrase(_IN_LIBRARY, absent=absent, load=call("load", library=True))
    advice = (
        "{absent} {why} Name the deal and class instead, as in STACR 2021-DNA5 M2; or add `aliases: [{cusip}]` "
        "to the class in the file from {copy}, and {load} it."
    )
    why = (
        f"The library's {deal} has it, but your own version does not."
        if deal
        else "The library knows only a few CUSIPs."
    )
    copy, load = call("as_file", deal or "DEAL"), call("load", "FILE")
    return phrase(advice, absent=absent, why=why, cusip=name_key(name).upper(), copy=copy, load=load)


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
