"""Gathers a stored run into the records that a report or a chart is made from."""

from contextlib import suppress

import pandas as pd

from surveil.analysis.portfolio.outlook import layer_bounds
from surveil.analysis.pricing.class_totals import class_rows
from surveil.commands.catalog.listing import term_table
from surveil.commands.runs.price_results import price_table
from surveil.commands.runs.rows import run_episodes
from surveil.commands.shared.notes import run_notes, stored_notes
from surveil.commands.shared.starts import choose_start
from surveil.core.errors import InputError
from surveil.core.notes import Note
from surveil.core.phrases import phrase
from surveil.core.progress import Progress, reporting
from surveil.core.remarks import remark
from surveil.report.contents import DealResult, PricedDeal, RunResult
from surveil.start import at_closing
from surveil.store.connection import Connection, Database
from surveil.store.results import read_payments, read_risk, read_spans, read_tests, stored_book
from surveil.store.runs import Run
from surveil.terms.deal.deal import Deal
from surveil.terms.scenario.pricing import Pricing


def run_result(connection: Connection, run: Run, db: Database, progress: Progress | None = None) -> RunResult:
    """Read all that a report or a chart shows of a run."""
    spans = read_spans(connection, run).set_index("deal")
    episodes = run_episodes(connection, run) if run.kind != "price" else pd.DataFrame()
    deals: dict[str, DealResult] = {}
    priced: dict[str, PricedDeal] = {}
    for stored in reporting(run.deals, len(run.deals), progress):
        name = stored.deal.name
        if run.kind == "price":
            priced[name] = _priced_deal(connection, run.only(stored), db, int(spans["first_payment"][name]))
        else:
            own = episodes[episodes["deal"] == name]
            deals[name] = _deal_result(connection, run.only(stored), spans["ending"][name], own)
    notes = run_notes(run)
    return RunResult(
        run=run.id,
        scenario=run.scenario.name if run.scenario else run.kind,
        description=run.scenario.description if run.scenario else "",
        projected=run.kind != "reported",
        estimate=bool(spans["estimated"].any()),
        notes=[note for note in notes if note.kind != "assumed"],
        deal_notes=[note for note in stored_notes(run) if note.deal],
        assumed_notes=[note.text for note in notes if note.kind == "assumed"],
        deals=deals,
        priced=priced,
    )


def _deal_result(connection: Connection, part: Run, ending: str, episodes: pd.DataFrame) -> DealResult:
    (stored,) = part.deals
    payments = read_payments(connection, part)
    if payments.empty:
        no_ledger = "run {run} has no monthly ledger of {deal} to report; name a replay from {@runs()}"
        raise InputError(phrase(no_ledger, run=part.id, deal=stored.deal.name))
    book = stored_book(connection, part, stored)
    return DealResult(
        deal=stored.deal,
        version=stored.version,
        ending=ending,
        summary=pd.DataFrame(class_rows(part.id, stored.deal, book)),
        breaches=episodes,
        triggers=read_tests(connection, part),
        book=book,
        payments=payments,
        assumed=_assumed(stored.deal),
    )


def _priced_deal(connection: Connection, part: Run, db: Database, first_payment: int) -> PricedDeal:
    (stored,) = part.deals
    prices = price_table(connection, part)
    prices.attrs.clear()  # pandas would copy the notes at every step.
    return PricedDeal(
        deal=stored.deal,
        version=stored.version,
        pricing=Pricing.model_validate(part.settings["pricing"]),
        first_payment=first_payment,
        prices=prices,
        figures=read_risk(connection, part, "figures"),
        tests=read_risk(connection, part, "tests"),
        fans=read_risk(connection, part, "fans"),
        distributions=read_risk(connection, part, "distributions"),
        calls=read_risk(connection, part, "calls"),
        assumed=_assumed(stored.deal),
        bounds=_bounds_at_start(connection, part, db, first_payment),
    )


def _bounds_at_start(
    connection: Connection, part: Run, db: Database, first_payment: int
) -> list[tuple[float, float]]:
    """A price run stores no balances, so its start is built again from the data that it saw."""
    (stored,) = part.deals
    if first_payment == 1:
        return layer_bounds(at_closing(stored.deal))
    when = part.settings["as_of"], part.settings["estimate"], part.settings["known_at"]
    with suppress(InputError):
        start = choose_start(connection, stored, db, *when, replayed_classes=part.replayed_classes)
        if start.state.payments_made + 1 == first_payment:
            return layer_bounds(start)
    # An earlier release may have read the same months otherwise. No layers are better than wrong ones.
    unknown = f"{stored.deal.name}'s start in run {part.id} cannot be built again, so its loss chart shows no classes."
    remark(Note("start-unknown", unknown, stored.deal.name))
    return [(0, 0)] * len(stored.deal.classes)


def _assumed(deal: Deal) -> pd.DataFrame:
    return term_table(deal).query("status == 'assumed'")
