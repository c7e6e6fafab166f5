"""Decides which of the library's deals a database should take, and says what that changes."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from surveil.analysis.surveillance.history import check_reports
from surveil.core.cusips import name_key
from surveil.core.errors import InputError
from surveil.core.phrases import call, phrase, with_and
from surveil.core.remarks import unheard
from surveil.core.shipped import library_files
from surveil.readers.documents.read import read_document
from surveil.store.connection import Connection
from surveil.store.deal_names import aliases_of
from surveil.store.deals import latest_digests, load_deal
from surveil.store.library import standing_of
from surveil.store.reports import load_reports, reported_deals
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.provenance import terms_of
from surveil.terms.deal.term_words import terms_in_words
from surveil.terms.scenario.scenario import Scenario

_DEALS_NAMED = 15


@dataclass
class LibraryUpdate:
    """What loading the library will do to a database.

    `files` are to be loaded. `kept` gives the version of each stored deal that stays in place of the library's, and
    `why_kept` the notes on them. `before` holds the terms that will be superseded, and `absent` names the library's
    deals that a database with other deals lacks.
    """

    files: list[Path] = field(default_factory=list)
    kept: dict[str, int] = field(default_factory=dict)
    why_kept: list[str] = field(default_factory=list)
    before: dict[str, Deal] = field(default_factory=dict)
    absent: set[str] = field(default_factory=set)

    def notes(self, documents: Sequence[Deal | Scenario]) -> list[str]:
        """Say what was added, revised and kept. `documents` hold what was read from `files`."""
        read = [each for each in documents if isinstance(each, Deal)]
        added = Counter(deal.program for deal in read if deal.name in self.absent)
        counts = with_and([f"{count} {program}" for program, count in added.items()]) if added else ""
        revised = [(self.before[deal.name], deal) for deal in read if deal.name in self.before]
        return [
            *([f"Deals added from the library: {counts}."] if added else []),
            *_revisions(revised),
            *self.why_kept,
        ]


def plan_update(connection: Connection) -> LibraryUpdate:
    """Take every library deal but those that would supersede the user's terms, or not fit the user's reports."""
    digests, reported, update = latest_digests(connection), reported_deals(connection), LibraryUpdate()
    # A name that differs only in case or dashes would make one of the two deals hard to ask for.
    spelt = {name_key(name): name for name in digests}
    own: dict[str, Path] = {}
    with unheard():
        for name, file in library_files().items():
            stored_as = name if name in digests else spelt.get(name_key(name), name)
            standing = standing_of(stored_as, digests.get(stored_as))
            if standing == "absent" and digests:
                update.absent.add(name)
            if standing in ("outdated", "own"):
                stored, shipped = load_deal(connection, stored_as), read_document(file)
                assert isinstance(shipped, Deal)
                if standing == "own" and stored.deal != shipped:
                    update.kept[stored_as], own[stored_as] = stored.version, file
                    continue
                if name in reported and (misfit := _misfit(connection, shipped)):
                    update.kept[name] = stored.version
                    update.why_kept.append(misfit)
                    continue
                if stored.deal != shipped:
                    update.before[name] = stored.deal
            update.files.append(file)
    if own:
        text = (
            "Your own terms for {names} are kept. To take the library's instead, load its file, as in {load}."
        )
        example = call("load", str(next(iter(own.values()))))
        update.why_kept.append(phrase(text, names=with_and(list(own)), load=example))
    return update


def unasked_revisions(connection: Connection, documents: Sequence[Deal | Scenario]) -> list[str]:
    """Say what changes in the user's deals where nothing that they typed does, as when a template is corrected."""
    stored, revised = latest_digests(connection), []
    for new in documents:
        if isinstance(new, Deal) and new.given and new.name in stored:
            old = load_deal(connection, new.name).deal
            if (differing := _differing(old, new)) and not set(differing) & {*old.given, *new.given}:
                revised.append((old, new))
    return list(_revisions(revised))


def _misfit(connection: Connection, shipped: Deal) -> str | None:
    """Say why the stored reports of a deal cannot be paid on the library's terms, if they cannot."""
    try:
        check_reports(shipped, load_reports(connection, shipped.name))
    except InputError as error:
        text = (
            "{deal} keeps its earlier terms, because your reports do not fit the library's: {why}. To take those, "
            "run {withdraw} and {load}, and load corrected reports."
        )
        why, withdraw = (
            error.problems[0].message.rstrip("."),
            call("withdraw", shipped.name, from_month="closing"),
        )
        return phrase(text, deal=shipped.name, why=why, withdraw=withdraw, load=call("load", library=True))
    return None


def _revisions(revised: list[tuple[Deal, Deal]]) -> Iterator[str]:
    """Say what changed in each deal, in one note for all the deals that changed alike."""
    alike: dict[str, list[str]] = {}
    for old, new in revised:
        alike.setdefault(_changed(old, new), []).append(new.name)
    for changed, deals in alike.items():
        yield f"Revised {with_and(deals) if len(deals) <= _DEALS_NAMED else f'{len(deals)} deals'}: {changed}."
    if revised:
        kept = "Stored runs keep the terms that they used. {show} lists a deal's earlier terms."
        yield phrase(kept, show=call("terms", "DEAL", version="N"))


def _differing(old: Deal, new: Deal) -> list[str]:
    before, after = ({term.name: term.value for term in terms_of(deal.document())} for deal in (old, new))
    return [name for name in before | after if before.get(name) != after.get(name)]


def _changed(old: Deal, new: Deal) -> str:
    """Name the sections of a deal that differ between two versions."""
    differing = (name.partition(".")[0] for name in _differing(old, new))
    sections = dict.fromkeys("classes" if name == "exchangeable" else name for name in differing)
    words = [terms_in_words([section]) for section in sections]
    if aliases_of(old) != aliases_of(new):
        words.append("the CUSIPs")
    return with_and(words) if words else "only the description or the sources"
