"""Works out which deal and class a name means, and tells a mistyped name from that of a deal that is not stored."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from difflib import get_close_matches
from typing import NamedTuple

from surveil.core.cusips import identifier_fault, is_identifier, name_key
from surveil.core.errors import InputError, Problem, suggest
from surveil.core.phrases import with_and
from surveil.terms.deal.classes import Exchangeable, Layer
from surveil.terms.deal.deal import Deal

_SERIES_NAME = re.compile(
    r"(?P<program>[a-z]*)\W*(?:\d\d)?(?P<year>\d\d)\W*(?P<series>[a-z]+|(?<=\W)(?=\d))\W*(?P<number>\d*).*",
    re.ASCII,
)
"""A series may have a number and no letters, as in CIRT-2022-1."""
_GROUP = re.compile(r"(?P<series>.+?\d)g(?:roup)?(?P<group>\d)")
"""Matches the key of a name that ends in a loan group."""
_BEFORE_CLASS = re.compile(r"[\s_/:,-]+(?:(?:class|cl)\s+)?", re.IGNORECASE)
_LIKE_A_CLASS = re.compile(r"\d?[abm](?:\d[a-z]{0,2}|h)?")
_BLOOMBERG_SECTOR = re.compile(r"\s+<?mtge>?\s*$", re.IGNORECASE)


class Meaning(NamedTuple):
    """The deal that a name stands for, and the class if it names one too."""

    deal: str
    tranche: str | None = None


class DealNames(NamedTuple):
    """The deals among which a name is looked for. `terms` reads one, and is called only if its classes matter."""

    names: Sequence[str]
    aliases: Sequence[tuple[str, Meaning]]
    terms: Callable[[str], Deal]

    @classmethod
    def of(cls, deals: Sequence[Deal]) -> "DealNames":
        by_name = {deal.name: deal for deal in deals}
        aliases = [
            (alias, Meaning(deal.name, tranche))
            for deal in deals
            for alias, tranche in aliases_of(deal).items()
        ]
        return cls(list(by_name), aliases, by_name.__getitem__)

    def meanings(self, name: str, tranche: str | None = None) -> list[Meaning]:
        """Return all that a name could mean. `tranche` chooses among a deal's loan groups.

        The name may end in a class, as in "CAS 2020-R01 1M2". A group or a class that its deal lacks is refused.
        """
        given, name = name, _BLOOMBERG_SECTOR.sub("", name)
        try:
            if found := self._named(name, tranche):
                return found
            for deal, ending in deals_and_classes(name):
                if found := list(self._with_class(deal, ending)):
                    return found
        except InputError as error:
            raise InputError(Problem(str(error), value=given)) from None
        return []

    def _named(self, name: str, tranche: str | None) -> list[Meaning]:
        """A name wins over an alias, an alias over a short name, and that over a name less or plus its group."""
        if name in self.names:
            return [Meaning(name)]
        if not (key := name_key(name)):
            return []
        spellings = {key, _GROUP.sub(r"\g<series>g\g<group>", key)}
        return (
            [Meaning(known) for known in self.names if name_key(known) == key]
            or list(dict.fromkeys(meaning for alias, meaning in self.aliases if name_key(alias) == key))
            or [Meaning(known) for known in self.names if spellings & {*_keys(known)}]
            or self._group_of(name, tranche)
            or self._only_group(key)
        )

    def _group_of(self, name: str, tranche: str | None) -> list[Meaning]:
        """Find the loan group that has the class, of a deal whose groups are stored as -G1 and -G2."""
        groups = [known for known in self.names if name_key(name) in map(_series, _keys(known))]
        if not groups:
            return []
        if tranche is None:
            raise InputError(f"{name} has loan groups, each with its own classes; give {' or '.join(groups)}")
        if having := [Meaning(group) for group in groups if self._has_class(group, tranche)]:
            return having
        sold = "; ".join(f"{group} has {with_and(list(self.terms(group).offered))}" for group in groups)
        raise InputError(identifier_fault(tranche) or f"{name} has no class {tranche}: {sold}")

    def _only_group(self, key: str) -> list[Meaning]:
        """Find a deal of one loan group by a name that gives the group, which its classes' names begin with."""
        parts, found = _GROUP.fullmatch(key), []
        for known in self.names:
            if parts and parts["series"] in _keys(known):
                group = next((name[0] for name in self.terms(known).offered if name[0].isdigit()), "1")
                if group != parts["group"]:
                    raise InputError(f"{known} has no loan group {parts['group']}, only group {group}")
                found.append(Meaning(known))
        return found

    def _with_class(self, name: str, ending: str) -> Iterator[Meaning]:
        """An ending that is nothing like a class may be the rest of another deal's name, and so finds nothing."""
        is_class = _LIKE_A_CLASS.fullmatch(name_key(ending)) or is_identifier(ending)
        with suppress(*(() if is_class else (InputError,))):
            for meaning in self._named(name, ending):
                yield Meaning(
                    meaning.deal, agreed_class(self.terms(meaning.deal), name, meaning.tranche, ending)
                )

    def _has_class(self, group: str, tranche: str) -> bool:
        """M-2 for 2M-2 does not choose a group even if only one is stored, since the holder's may be the other."""
        with suppress(InputError):
            return name_key(self.terms(group).find_class(tranche)[1:]) != name_key(tranche)
        return False


def aliases_of(deal: Deal) -> dict[str, str | None]:
    """Return the class that each of a deal's aliases stands for, or None for the deal itself."""
    named: list[Layer | Exchangeable] = [*deal.classes, *deal.exchangeable]
    return dict.fromkeys(deal.aliases) | {alias: item.name for item in named for alias in item.aliases}


def agreed_class(deal: Deal, name: str, implied: str | None, given: str) -> str:
    """Return the proper name of the class `given`, unless the deal's `name`, such as a CUSIP, implied another."""
    proper = deal.find_class(given)
    if implied not in (None, proper):
        raise InputError(f"{name} is class {implied} of {deal.name}, not {proper}; correct one of them")
    return proper


def deals_and_classes(name: str) -> list[tuple[str, str]]:
    """Return each way to read a name as a deal followed by a class, the longest deal first."""
    gaps = reversed(list(_BEFORE_CLASS.finditer(name.strip())))
    return [(gap.string[: gap.start()], gap.string[gap.end() :]) for gap in gaps]


def could_mean(name: str, deal: str) -> bool:
    """Whether a name is that of a deal, or of its series, as far as can be told without the deal's terms."""
    known = _keys(deal)
    heads = [_BLOOMBERG_SECTOR.sub("", name), *(head for head, _ in deals_and_classes(name))]
    # The longest head that fits decides, so that G1 is not passed over as if it were a class of G2's deal.
    for key in filter(None, map(name_key, heads)):
        if _series(key) in map(_series, known):
            return key == _series(key) or known == tuple(map(_series, known)) or key[-1] == known[0][-1]
    return False


def _keys(name: str) -> tuple[str, str]:
    """Return the keys of a deal's name with and without its program."""
    return name_key(name), name_key(name.partition("-")[2])


def _series(key: str) -> str:
    """Return a key without its loan group."""
    return parts["series"] if (parts := _GROUP.fullmatch(key)) else key


def suggest_deal(name: str, names: Sequence[str]) -> str:
    """Like `suggest`, but never for a deal of another program, year or series, which is a different security."""
    known = {each: parts for each in names if (parts := _parts(each))}
    wanted = _parts(name)
    if wanted is None:
        return suggest(name, [each for each in names if each not in known])
    alike = [each for each, parts in known.items() if parts["year"] == wanted["year"]]
    for part in ("program", "series"):
        meant = _meant(wanted[part], {parts[part] for parts in known.values()})
        alike = [each for each in alike if not wanted[part] or known[each][part] in meant]
    same_number = [
        each for each in alike if known[each]["number"].lstrip("0") == wanted["number"].lstrip("0")
    ]
    return f" Did you mean {' or '.join(nearest)}?" if (nearest := (same_number or alike)[:3]) else ""


def _parts(name: str) -> re.Match[str] | None:
    return _SERIES_NAME.fullmatch(name.strip().casefold().replace("_", "-"))


def _meant(word: str, words: set[str]) -> list[str]:
    """Return the word if it is in use, or else those for which it may be a slip."""
    return [word] if word in words else get_close_matches(word, words, cutoff=0.6)
