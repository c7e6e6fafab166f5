"""The columns of a table of reported months, and the headers that they go by."""

import re
from dataclasses import replace

from surveil.core import limits
from surveil.readers.raw.rates import INDEX
from surveil.readers.raw.text import folded
from surveil.readers.tables.columns import Column
from surveil.terms.deal.deal import Deal


def _money(name: str, *spellings: str, signed: bool = False) -> Column:
    low = -limits.DOLLARS if signed else 0
    return Column(name, "money", spellings, required=False, low=low, high=limits.DOLLARS)


def _factor(name: str, *spellings: str, high: float = 1) -> Column:
    return Column(name, "number", spellings, required=False, low=0, high=high)


def _percent(name: str, spellings: list[str]) -> Column:
    return Column(
        name, "percent", tuple(f"{each}_pct" for each in spellings), required=False, low=-100, high=100
    )


def _to_date(*names: str) -> list[str]:
    """Return the ways to head a total since closing."""
    forms = ["cumulative_{}", "cum_{}", "cumul_{}", "cumulative_{}_amount", "cumulative_realized_{}"]
    forms += ["{}_to_date", "{}_cumulative", "total_{}_to_date", "life_to_date_{}", "ltd_{}", "{}_ltd"]
    return [form.format(name) for form in [*forms, "{}_since_closing"] for name in names]


_LOSS_TO_DATE = ["cnl", *_to_date("net_loss", "net_losses", "loss", "losses")]
_EVENTS_TO_DATE = _to_date("credit_events", "net_credit_events", "credit_event_balance", "credit_event_upb")
_POOL_BALANCE = ["pool_upb", "pool_closing", "current_upb", "eligible_current_upb", "ending_upb"]
_POOL_BALANCE += [
    f"{which}_pool_{what}" for which in ("current", "ending", "reference") for what in ("balance", "upb")
]
_POOL_FACTOR = [
    "collateral_factor",
    *(f"{which}_pool_factor" for which in ("current", "ending", "reference")),
]
_MONTH = ("payment_month", "payment_date", "date", "reporting_period", "period", "distribution_date")
_KEYS = (
    Column("deal", "text", ("deal_id", "deal_name"), required=False, blanks=False),
    Column("month", "month", _MONTH, required=False),
    Column("payment", "integer", ("payment_number",), required=False, low=1, high=limits.MONTHS),
    Column("tranche", "text", ("class",), required=False),
)
POOL = (
    _money("pool_balance", *_POOL_BALANCE),
    _money("scheduled_principal"),
    _money("prepaid_principal", "unscheduled_principal", "prepayments", signed=True),
    _money("credit_event_balance", "credit_events", "credit_event_upb"),
    _money("reversed_credit_events"),
    _money("losses", "loss", "net_losses", "net_loss"),
    _money("recoveries", "recovery", "subsequent_recoveries"),
    _money("modification_loss", "modification_losses", signed=True),
    _money("distressed_balance", "distressed_principal_balance", "distressed"),
    _money("late_60_balance", "d60_plus_upb"),
    Column("index_pct", "percent", ("sofr", "libor"), required=False, **INDEX._asdict()),
    Column("called", "text", required=False),
    _factor("pool_factor", *_POOL_FACTOR, high=1.01),  # Upward adjustments can lift a new pool past 1.
    _money("cumulative_net_loss", *_LOSS_TO_DATE, signed=True),
    _money("cumulative_credit_events", *_EVENTS_TO_DATE),
)
CLASS = (
    _money("balance", "note_balance", "class_balance", "end_balance", "closing"),
    _factor("factor", "class_factor", "current_factor", "note_factor", "ending_factor"),
    _money("tendered", "tender"),
)
_PERCENTS = (
    _percent("cumulative_net_loss_pct", _LOSS_TO_DATE),
    _percent("cumulative_credit_events_pct", _EVENTS_TO_DATE),
)
IN_PERCENT = {
    "cumulative_net_loss_pct": {"cumulative_net_loss", "losses"},
    "cumulative_credit_events_pct": {"cumulative_credit_events", "credit_event_balance"},
}
"""Totals in percent of the cut-off balance. They are rounded, so each gives way to these columns of dollars."""
COLUMNS = (*_KEYS, *POOL, *_PERCENTS, *CLASS)
NAMED = {column.name: column for column in COLUMNS}


def _in_percent(*totals: str) -> tuple[Column, ...]:
    headers = {f"{name}_pct": (name, *NAMED[name].spellings) for name in totals}
    kept = (each for each in COLUMNS if each.name not in totals)
    return tuple(replace(each, spellings=(*each.spellings, *headers.get(each.name, ()))) for each in kept)


_TOTALS = ("cumulative_net_loss", "cumulative_credit_events")
WITH_PERCENTS = (*map(_in_percent, _TOTALS), _in_percent(*_TOTALS))
"""The columns for a table in which only the % signs of a total's cells show that it is not in dollars."""
WITH_LOW_INDEX = tuple(
    replace(each, fractions_below=0) if each.name == "index_pct" else each for each in COLUMNS
)
"""The columns for a table whose index is near zero, and no fraction."""
_BY_CLASS = (
    re.compile(
        r"(class )?(?P<name>.+?) ?((current|ending|note|class) )?"
        r"(?P<figure>factor|balance|tendered)( usd| pct| percent)?"
    ),
    re.compile(r"(class )?(?P<figure>factor|balance|tendered) (class )?(?P<name>.+?)"),
)

ClassColumns = dict[str, tuple[str, str]]
"""The class and the figure of each header such as `M-1 factor`."""


def class_columns(header: list[str], deals: dict[str, Deal]) -> ClassColumns:
    """Find the columns headed by a class and a figure. Anything shaped like a class counts, so a typo is caught."""
    names = {folded(tranche.name): tranche.name for deal in deals.values() for tranche in deal.tranches}
    found = {}
    for cell in header:
        words = re.sub(r"[\W_]+", " ", cell.casefold()).strip()
        for match in filter(None, (form.fullmatch(words) for form in _BY_CLASS)):
            name = folded(match["name"])
            if name in names or re.fullmatch(r"\d?[abm]\d[a-z]{0,2}|[abm]h?", name):
                found[cell] = names.get(name, match["name"].upper().replace(" ", "-")), match["figure"]
    return found
