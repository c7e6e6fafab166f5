"""Lists and shows deals and scenarios."""

from typing import Literal

import numpy as np
import pandas as pd

from surveil.analysis.surveillance.history import AsOf, latest_payment, life_of, paid_by, pinned
from surveil.commands.catalog.seasoned import seasoned_classes
from surveil.commands.shared.arguments import public
from surveil.commands.shared.assumed_fields import settings_in_words
from surveil.commands.shared.inputs import DocumentInput
from surveil.commands.shared.notes import assumed_notes, noted
from surveil.commands.shared.scenarios import find_scenario
from surveil.commands.shared.starts import stored_tapes
from surveil.core.errors import InputError, Problem
from surveil.core.phrases import Phrase, call, phrase, with_and
from surveil.core.shipped import library_files, scenario_files
from surveil.core.today import today
from surveil.readers.deals.starter import starter_sheet
from surveil.readers.documents.read import read_documents
from surveil.readers.documents.yaml_tree import to_yaml
from surveil.report.words import TESTS
from surveil.store.connection import Database, reading
from surveil.store.deals import latest_digests, list_classes, list_deals, load_deal
from surveil.store.library import remark_on_outdated
from surveil.store.reports import load_reports, reported_deals
from surveil.store.scenarios import listed_scenarios, scenario_by_id
from surveil.store.series import StoredSeries
from surveil.store.unknown_deals import why_empty
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.provenance import fingerprints_of, terms_of
from surveil.terms.deal.schedule import schedule_of
from surveil.terms.scenario.scenario import Scenario

_ENTRIES_SHOWN = 4


@public
def deals(*, program: str | None = None, db: Database = None) -> pd.DataFrame:
    """List the stored deals: the real ones from the oldest on, then the illustrative ones.

    Parameters
    ----------
    program
        Only this program's deals, such as "STACR", "CAS" or "CIRT", in any case.
    db
        The database's path or URL.

    Returns
    -------
    DataFrame
        A row for each deal's latest version.

        - `deal`, `version`: its full name, and the version of its terms, from 1.
        - `program`: such as STACR (Freddie Mac's notes), CAS (Fannie Mae's) or CIRT (Fannie Mae's reinsurance).
        - `closing_date`, `maturity_date`: when it was issued, and its last payment date if it is never called.
        - `cutoff_balance`: the reference pool at the outset, in dollars.
        - `index`: the rate that its coupons float over.
        - `loss_rule`: whether the classes bear the loans' actual losses, or a severity fixed by the contract.
        - `illustrative`: True for an example that was never issued.
        - `status`: "live", "matured" or "called". A call is known only once it has been loaded.
        - `reported_to`: the date of the latest payment whose pool is reported; blank if there is none.

    Examples
    --------
    >>> api.deals().set_index("deal").loc[["STACR-2014-DN2", "STACR-2026-DNA1"], ["closing_date", "loss_rule"]]
                    closing_date       loss_rule
    deal
    STACR-2014-DN2    2014-04-09  fixed_severity
    STACR-2026-DNA1   2026-02-17          actual
    """
    with reading(db) as connection:
        frame = list_deals(connection)
        if program is not None and not frame.empty:
            frame = _of_program(frame, program)
        digests = latest_digests(connection)
        remark_on_outdated({name: digests[name] for name in frame["deal"]})
        # Reading a deal's terms is slow, so only those with reports, which may show a call, are read.
        frame["status"] = np.where(frame["maturity_date"] <= pd.Timestamp(today()), "matured", "live")
        frame["reported_to"] = pd.Series(dtype="datetime64[s]")
        for row in frame.index[frame["deal"].isin(reported_deals(connection))]:
            deal = load_deal(connection, frame["deal"][row]).deal
            reports = load_reports(connection, deal.name)
            frame.loc[row, "status"] = life_of(deal, reports)
            if payment := latest_payment(deal, reports):
                frame.loc[row, "reported_to"] = pd.Timestamp(schedule_of(deal).payment_date[payment - 1])
        advice = Phrase("There are no deals: ", why_empty(connection))
    return noted(frame, [advice] if frame.empty else [])


def _of_program(stored: pd.DataFrame, program: str) -> pd.DataFrame:
    chosen = stored["program"].str.casefold() == program.strip().casefold()
    if chosen.any():
        return stored[chosen].copy()
    absent = (
        f"no stored deal is of the program {program}, only of {with_and(sorted(set(stored['program'])))}."
    )
    if any(name.casefold().startswith(f"{program.strip().casefold()}-") for name in library_files()):
        absent = phrase(
            "{absent} The library has some: run {load}.", absent=absent, load=call("load", library=True)
        )
    raise InputError(Problem(absent, parameter="program"))


@public
def show(
    deal: str, *, version: int | None = None, as_of: AsOf = None, estimate: bool = False, db: Database = None
) -> pd.DataFrame:
    """Show a deal's classes at closing and, once months or a state are loaded, after the latest reported payment.

    The notes outline its dates, pool and tests, and name its assumed terms. The current figures are those from which
    a projection starts. Gaps in the reported months are filled, and the figures then labelled as estimates.

    Parameters
    ----------
    deal
        A name such as "STACR-2026-DNA1" or "2026-dna1", or an alias.
    version
        An earlier version of its terms, from 1. Default: the latest.
    as_of
        Show the classes after this month's payment, such as "2026-09", or "today", which rolls the deal through the
        months that it has not reported, as an estimate. Default: the latest reported.
    estimate
        Roll the deal to an `as_of` month that is past its reports.
    db
        The database's path or URL.

    Returns
    -------
    DataFrame
        A row for each class from the top down. A sold class is followed by its twin, the part of the same layer
        that the issuer keeps.

        - `deal`, `tranche`: the class.
        - `balance`: at closing, in dollars.
        - `attach_pct`, `detach_pct`: the pool's loss at which the class starts to lose, and at which it is gone,
          in percent of the cut-off balance.
        - `margin_pct`: the coupon over the index, in percent a year. Blank if it has none of its own.
        - `retained`: whether the issuer keeps it.

        The rest are there only with `as_of`, or once the deal has reports. Where those fall short, they are blank and
        a note says why.

        - `factor`, `current_balance`: what is outstanding, as a share of original face and in dollars. 0 after a call.
          A tender lowers a sold class's balance, but not its factor.
        - `current_attach_pct`, `current_detach_pct`: the further loss at which the class starts to lose, and at which
          it is gone, in percent of the current pool.
        - `coupon_pct`: a sold class's index plus margin for the next payment, in percent a year.
        - `next_call_date`: the first later payment on which the deal can be called. Blank if it
          has only a clean-up call that the pool has not reached.
        - `estimated`: whether the start rests on months that were filled in or modelled.

    Examples
    --------
    >>> classes = api.show("2026-dna1")
    >>> classes.loc[~classes["retained"], ["tranche", "balance", "attach_pct", "detach_pct", "margin_pct"]]
      tranche      balance  attach_pct  detach_pct  margin_pct
    1     A-1  275900000.0       3.525       4.800        0.85
    3     M-1  275900000.0       2.250       3.525        1.00
    5    M-2A   37850000.0       2.075       2.250        1.30
    7    M-2B   37850000.0       1.900       2.075        1.30
    """
    with reading(db) as connection:
        stored = load_deal(connection, deal, version)
        frame = list_classes(connection, stored.id)
        reports = load_reports(connection, stored.deal.name)
        now = None
        if any(reports) or as_of is not None:
            tapes = stored_tapes(connection, stored.deal.name)
            now = seasoned_classes(stored.deal, reports, StoredSeries(db), tapes, pinned(as_of), estimate)
    title, outline = f"{stored.deal.name}, version {stored.version}.", _outline(stored.deal)
    if now is None:
        if 0 < paid_by(stored.deal, today()) < stored.deal.maturity_payment:
            outline.append(phrase("No reported month is loaded; {@as_of:today} estimates the classes now."))
        return noted(frame, [f"{title} {stored.deal.description}", *outline, *assumed_notes([stored])])
    notes = [
        f"{title} {now.heading}",
        *map(str, now.notes),
        stored.deal.description,
        *outline,
        *assumed_notes([stored]),
    ]
    return noted(frame.join(now.frame), notes)


def _outline(deal: Deal) -> list[str]:
    """Describe a deal's dates, pool, tests and exchangeable classes, in a sentence each."""
    dates, lines = schedule_of(deal).payment_date, deal.pool.rep_lines
    rate = sum(line.balance * line.rate_pct for line in lines) / sum(line.balance for line in lines)
    calls = []
    if deal.calls.from_payment:
        calls.append(f"from payment {deal.calls.from_payment}")
    if deal.calls.clean_up_pct:
        calls.append(f"at {deal.calls.clean_up_pct:g}% of the pool")
    thresholds: dict[str, list[float]] = {}
    for test, _, threshold in deal.tests.thresholds():
        thresholds.setdefault(TESTS[test].phrase, []).append(threshold)
    tests = [
        f"{test} {steps[0]:g}% rising to {steps[-1]:g}%" if len(steps) > 1 else f"{test} {steps[0]:g}%"
        for test, steps in thresholds.items()
    ]
    return [
        f"Closed {deal.closing_date}; pays from {dates[0]} to {dates[-1]}; callable {' or '.join(calls) or 'never'}.",
        f"Cut-off pool ${deal.cutoff_balance:,.0f} at {rate:.2f}%; "
        f"{deal.losses.rule.replace('_', ' ')} losses; index {deal.index.name}.",
        f"Tests: {', '.join(tests) or 'none'}.",
        *(f"{group.name} is exchangeable for {' + '.join(group.classes)}." for group in deal.exchangeable),
    ]


@public
def terms(deal: str, *, version: int | None = None, db: Database = None) -> pd.DataFrame:
    """List every term of a deal, and say whether a document states it, you gave it, or it is assumed.

    Parameters
    ----------
    deal
        A name such as "STACR-2026-DNA1" or "2026-dna1", or an alias.
    version
        An earlier version of its terms, from 1. Default: the latest.
    db
        The database's path or URL.

    Returns
    -------
    DataFrame
        A row for each term.

        - `deal`, `term`: the term's place in the deal's file, such as "classes.M-1.margin_pct".
        - `value`: as text, in the file's units. A long list is only counted.
        - `status`: "documented"; "given", if you typed it and named no source; or "assumed".
        - `source`: the document, or the reason for the assumption.

    Examples
    --------
    >>> found = api.terms("2026-dna1").set_index("term")
    >>> found.loc[["classes.M-1.margin_pct", "calls.clean_up_pct"], ["value", "status"]]
                           value      status
    term
    classes.M-1.margin_pct   1.0  documented
    calls.clean_up_pct      10.0  documented
    """
    with reading(db) as connection:
        return noted(term_table(load_deal(connection, deal, version).deal), [])


def term_table(deal: Deal) -> pd.DataFrame:
    """Return the table of `terms`."""
    rows = []
    for term in terms_of(deal.document()):
        rows.append((deal.name, term.name, _in_brief(term.value), term.status, term.source))
    return pd.DataFrame(rows, columns=["deal", "term", "value", "status", "source"])


def _in_brief(value: object) -> str:
    if not isinstance(value, list):
        return str(value)
    if len(value) > _ENTRIES_SHOWN or isinstance(value[0], dict):
        return f"{len(value)} entries"
    return ", ".join(map(str, value))


@public
def as_file(
    name: DocumentInput,
    *,
    kind: Literal["deal", "scenario"] = "deal",
    version: int | None = None,
    new: bool = False,
    db: Database = None,
) -> str:
    """Write a deal or a scenario as YAML, to edit and load.

    A deal's copy ends in a line by which `load` tells the terms that you changed, which then count as yours.

    Parameters
    ----------
    name
        The deal's name or alias; or the scenario's name, file or mapping.
    kind
        Which of the two it is.
    version
        An earlier version of a deal's terms, from 1. Default: the latest.
    new
        Write a short term sheet for a new deal of this name, with made-up figures to replace.
    db
        The database's path or URL.

    Returns
    -------
    str
        The text of the file.

    Examples
    --------
    Change a margin, and load the result as the deal's second version:

    >>> from pathlib import Path
    >>> text = api.as_file("2026-dna1").replace("margin_pct: 0.85", "margin_pct: 0.9")
    >>> _ = Path("edited.yaml").write_text(text)
    >>> api.load("edited.yaml")
       kind             name  version       status
    0  deal  STACR-2026-DNA1        2  new version
    """
    if new:
        if kind != "deal" or version is not None or not isinstance(name, str):
            raise InputError(phrase("{@new} takes only the name of a deal"))
        return starter_sheet(name)
    with reading(db) as connection:
        if kind == "scenario":
            found: Deal | Scenario = find_scenario(connection, name)
        elif isinstance(name, str):
            found = load_deal(connection, name, version).deal
        else:
            raise InputError(
                phrase("a deal is found by its name, so {@load()} it first; or give {@kind:scenario}")
            )
    head = {"kind": found.kind, "format": found.format, "name": found.name}
    body = found.model_dump(mode="json", exclude_defaults=True)
    if body.pop("unnamed_model", False):
        del body["model"]
    if isinstance(found, Scenario) and found.transition and (wave := found.transition.forbearance):
        body["transition"]["forbearance"] = wave.document()
    if isinstance(found, Deal):
        if found.name in library_files():
            head["copied_from"] = found.name
        # Defaults of the rules are spelt out, so that there is a line to edit.
        long_parts = {"classes", "exchangeable", "pool", "provenance", "given"}
        body |= found.model_dump(mode="json", exclude_none=True, exclude=long_parts)
        body = {key: body[key] for key in Deal.model_fields if key in body}
        body["as_copied"] = fingerprints_of(found.document())
    return to_yaml({key: value for key, value in (head | body).items() if value not in ([], "")})


@public
def scenarios(*, db: Database = None) -> pd.DataFrame:
    """List the scenarios that can be asked for by name. A loaded one hides a shipped one of the same name.

    Parameters
    ----------
    db
        The database's path or URL.

    Returns
    -------
    DataFrame
        A row for each scenario.

        - `scenario`, `description`: its name, and what it is.
        - `source`: "shipped" or "loaded".
        - `version`: a loaded scenario's latest version; blank for a shipped one.
        - `model`: what projects the pool, unless a command's arguments choose another.
        - `settings`: its changes to the transition model, such as a wave of forbearance; else empty.

    Examples
    --------
    >>> _ = api.load({"name": "slow", "cpr": 4})
    >>> api.scenarios().set_index("scenario").loc[["crisis", "slow"], ["source", "version"]]
               source  version
    scenario
    crisis    shipped     <NA>
    slow       loaded        1
    """
    found: dict[str, tuple[str, int | None, Scenario]] = {}
    for shipped in read_documents(scenario_files().values()):
        if isinstance(shipped, Scenario):
            found[shipped.name] = ("shipped", None, shipped)
    with reading(db) as connection:
        for name, (scenario_id, version) in listed_scenarios(connection).items():
            found[name] = ("loaded", version, scenario_by_id(connection, scenario_id))
    rows = [
        (name, source, version, each.description, each.pool_model, settings_in_words(each))
        for name, (source, version, each) in found.items()
    ]
    frame = pd.DataFrame(rows, columns=["scenario", "source", "version", "description", "model", "settings"])
    return noted(frame.astype({"version": "Int64"}), [])
