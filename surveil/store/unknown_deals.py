"""Says why a name or a CUSIP finds no stored deal, and what to do about it."""

from collections.abc import Mapping
from difflib import get_close_matches

from sqlalchemy import Connection

from surveil.core.cusips import identifier_fault, is_identifier, name_key
from surveil.core.phrases import Phrase, call, phrase
from surveil.core.shipped import library_files
from surveil.store.connection import database_name
from surveil.store.deal_names import DealNames, could_mean, suggest_deal
from surveil.store.library import deal_with_alias, standing_of, why_left_out

_IN_LIBRARY = "{absent} It is in the library: run {load}."


def why_empty(connection: Connection) -> Phrase:
    """Say which database has no deals, and what to do."""
    empty = "none is loaded in {database}. Run {load}, or give another {@db}."
    return phrase(empty, database=database_name(connection), load=call("load", library=True))


def why_unknown(connection: Connection, name: str, known: DealNames, digests: Mapping[str, str]) -> Phrase:
    """Say that a deal is not in the database, what may have been meant, and how to add it.

    `known` are the stored deals, and `digests` those of their latest versions.
    """
    if not (names := known.names):
        return Phrase(f"there is no deal {name}: ", why_empty(connection))
    if is_identifier(name):
        return _unknown_identifier(connection, name.strip(), known, digests)
    absent = f"there is no deal {name} in {database_name(connection)}."
    if any(could_mean(name, deal) for deal in library_files() if deal not in names):
        return phrase(_IN_LIBRARY, absent=absent, load=call("load", library=True))
    for alias, _ in known.aliases:
        if is_identifier(alias) and name_key(name) in (name_key(alias)[:-1], f"us{name_key(alias)}"):
            return Phrase(f"{absent} It seems to lack its check digit. Did you mean {alias}?")
    if any(name_key(name) == name_key(deal.partition("-")[0]) for deal in names):
        program = "{absent} That is a program: put a name that has spaces in quotes, or see {listing}."
        return phrase(program, absent=absent, listing=call("deals", program=name))
    advice = (
        "{absent}{hint} {@deals()} lists those loaded. To add one, fill in the term sheet that {copy} prints, and "
        "{load} it."
    )
    copy, load = call("as_file", "-".join(name.split()), new=True), call("load", "FILE")
    hint = f" {why}" if (why := why_left_out(name)) else suggest_deal(name, names)
    return phrase(advice, absent=absent, hint=hint, copy=copy, load=load)


def _unknown_identifier(
    connection: Connection, name: str, known: DealNames, digests: Mapping[str, str]
) -> Phrase:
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
    if deal and standing_of(deal, digests.get(deal)) != "own":
        return phrase(_IN_LIBRARY, absent=absent, load=call("load", library=True))
    advice = (
        "{absent} {why} Name the deal and class instead, as in STACR 2021-DNA5 M2; or add `aliases: [{cusip}]` "
        "to the class in the file from {copy}, and {load} it."
    )
    why = "The library knows only a few CUSIPs."
    if deal:
        why = f"The library's {deal} has it, but your own version does not."
    copy, load = call("as_file", deal or "DEAL"), call("load", "FILE")
    return phrase(advice, absent=absent, why=why, cusip=name_key(name).upper(), copy=copy, load=load)
