"""The table of a book's positions: where each stands, what it is worth, and what each scenario does to it."""

from collections.abc import Iterator
from datetime import date
from math import isnan, nan

import pandas as pd

from surveil.analysis.portfolio.cash_flows import held_flows, held_loss
from surveil.analysis.portfolio.concerns import Concern
from surveil.analysis.portfolio.groups import groups_of
from surveil.analysis.portfolio.holdings import Holding
from surveil.analysis.portfolio.outlook import current_face
from surveil.analysis.portfolio.worth import Worth, value_at, worth_of
from surveil.analysis.pricing.book import DollarLedger, book_of
from surveil.analysis.pricing.valuation import Quote, valuation_row
from surveil.analysis.surveillance.current import current_classes
from surveil.commands.portfolio.marks import Marks
from surveil.commands.portfolio.opening import OpenedBook
from surveil.commands.portfolio.projected import ProjectedBook
from surveil.commands.surveillance.positions import Position, Row, started_position
from surveil.commands.surveillance.projections import Projection
from surveil.start import Start

COLUMNS = {
    **dict.fromkeys(("deal", "tranche", "scenario"), "str"),
    **dict.fromkeys(("face", "factor", "current_face", "price", "market_value", "accrued"), "float"),
    **dict.fromkeys(("scenario_value", "loss", "loss_pct", "interest", "principal"), "float"),
    **dict.fromkeys(("yield_pct", "dm_bp", "wal_years"), "float"),
    "call_date": "datetime64[s]",
    "call_yield_pct": "float",
    "months_to_writedown": "Int64",
    **dict.fromkeys(("coupon_pct", "attach_pct"), "float"),
    **dict.fromkeys(("status", "concern", "reason", "issuer"), "str"),
    "vintage": "Int64",
    **dict.fromkeys(("seniority", "price_source"), "str"),
    **dict.fromkeys(("month", "reported_month"), "datetime64[s]"),
    **dict.fromkeys(("estimated", "valued"), "bool"),
    "holding": "Int64",
    "note": "str",
}


def positions_table(
    opened: OpenedBook, projected: ProjectedBook, pricing_case: ProjectedBook, marks: Marks
) -> pd.DataFrame:
    """Return a row for each line under each scenario, worst first, with the lines that cannot be valued last."""
    positions = [
        position
        for deal in opened.portfolio.starts
        for position in _deal_positions(opened, deal, projected, pricing_case, marks)
    ]
    rows = [row for _, own in sorted(positions, key=lambda each: each.concern.rank) for row in own]
    for line in opened.portfolio.unvalued:
        stored = opened.deals.get(line.deal or "")
        known = line._asdict() | (
            groups_of(stored.deal, line.tranche) if stored and line.tranche in stored.deal.offered else {}
        )
        known |= {"estimated": False, "valued": False, "note": line.cause}
        rows += [known | {"scenario": scenario} for scenario in projected.scenarios]
    return pd.DataFrame(rows, columns=list(COLUMNS)).astype(COLUMNS)


def _deal_positions(
    opened: OpenedBook, deal: str, projected: ProjectedBook, pricing_case: ProjectedBook, marks: Marks
) -> Iterator[Position]:
    started, now = opened.standing[deal]
    start, projections = started.start, projected.by_deal[deal]
    ledgers = [_ledger(each) for each in projections]
    calm = _ledger(pricing_case.by_deal[deal][0])
    assert calm, "any deal can be run at an assumed speed"
    settle = opened.settlement(deal)
    for holding in opened.portfolio.lines_of(deal):
        # Only the ranking is wanted of `watch`, so it is spared the yields.
        concern, watched = started_position(started, now, holding._replace(price=nan), projections)
        today = _today(start, holding, now, concern, marks) | _accruing(start, holding, calm, settle)
        today["reported_month"] = opened.reported_month(deal)
        rows = []
        for projection, ledger, seen in zip(projections, ledgers, watched, strict=True):
            row = today | {"scenario": projection.scenario, "valued": ledger is not None}
            if ledger is None:
                row["note"] = f"{holding.place}cannot be run under {projection.scenario}: {projection.fault}"
            else:
                worth = Worth()
                if today["current_face"]:
                    worth = worth_of(start.deal, holding.tranche, today["price"], settle, ledger, calm)
                row |= _ahead(start, holding, ledger, worth)
                row["months_to_writedown"] = seen["months_to_material_writedown"]
            rows.append(row)
        yield Position(concern, rows)


def _ledger(projection: Projection) -> DollarLedger | None:
    return book_of(*projection.paid) if projection.paid else None


def _today(start: Start, holding: Holding, now: Row, concern: Concern, marks: Marks) -> Row:
    """Return the cells of a line that are the same in every scenario."""
    deal, current = start.deal, current_face(start, holding)
    price, source, note = holding.price, "holder" if current else None, None
    if isnan(price) and current:
        price = marks.prices.get((deal.name, holding.tranche), nan)
        source = None if isnan(price) else "model"
        if isnan(price):
            note = f"{holding.place}no price is given, and the model has none: {marks.faults.get(deal.name)}"
    classes = dict(zip((tranche.name for tranche in deal.tranches), current_classes(start), strict=True))
    return groups_of(deal, holding.tranche) | {
        "deal": deal.name,
        "tranche": holding.tranche,
        "face": holding.face,
        "factor": round(current / holding.face, 10),
        "current_face": round(current, 2),
        "price": price,
        "market_value": round(value_at(deal, current, price), 2),
        "attach_pct": classes[deal.offered[holding.tranche][-1]].current_attach_pct if current else None,
        "status": now["status"],
        "concern": concern.name,
        "reason": concern.reason,
        "price_source": source,
        "month": now["month"],
        "estimated": start.estimated,
        "holding": holding.holding,
        "note": note,
    }


def _accruing(start: Start, holding: Holding, calm: DollarLedger, settle: date) -> Row:
    """Return the coupon that is running and its accrued interest, which no scenario's economy can still change."""
    if not (current := current_face(start, holding)):
        return {"accrued": 0.0}
    flows = calm.flows(start.deal.offered[holding.tranche])
    accrued = valuation_row(start.deal, flows, settle, Quote("price", 100))["accrued"]
    return {
        "accrued": round(current * accrued / 100, 2),
        "coupon_pct": round(100 * float(flows.coupon[0]), 8),
    }


def _ahead(start: Start, holding: Holding, ledger: DollarLedger, worth: Worth) -> Row:
    """Return the cells of a line under one scenario."""
    flows, current = held_flows(start, ledger, holding), current_face(start, holding)
    loss = held_loss(start, ledger, holding)
    return worth._asdict() | {
        "scenario_value": round(value_at(start.deal, current, worth.scenario_price), 2),
        "loss": round(loss, 2) + 0.0,
        "loss_pct": round(100 * loss / current, 6) + 0.0 if current else None,
        "interest": round(float(flows.interest.sum()), 2),
        "principal": round(float(flows.principal.sum()), 2) if start.deal.is_funded else 0.0,
    }
