"""Reads a table of reported months: pool activity, class balances or factors, tenders and calls."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import date
from typing import Any

import pandas as pd

from surveil.core.errors import InputError
from surveil.core.phrases import phrase
from surveil.core.remarks import unheard
from surveil.core.units import scaled
from surveil.readers.raw.faults import quoted, refusal
from surveil.readers.raw.rates import INDEX, settle_unit
from surveil.readers.raw.sources import Source
from surveil.readers.reported_columns import (
    CLASS,
    COLUMNS,
    IN_PERCENT,
    NAMED,
    POOL,
    WITH_LOW_INDEX,
    WITH_PERCENTS,
    ClassColumns,
    class_columns,
)
from surveil.readers.tables.columns import Column, unmatched
from surveil.readers.tables.table import Faults, ReadOptions, read_table
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.reported import (
    ReportedClass,
    ReportedMonth,
    Reports,
    last_place,
    month_of,
    payment_in,
)

_YES = {"yes": True, "y": True, "true": True, "1": True, "no": False, "n": False, "false": False, "0": False}
_LINES_NAMED = 10
_EARLY_PAYMENTS = 120
_LEAST_SHARE = {"pool_balance": 2e-3, "scheduled_principal": 5e-6}
"""Of the cut-off balance. In a deal's first ten years, a figure below this is in thousands or millions."""

_Figures = dict[tuple[date, str | None], dict[str, Any]]
"""One deal's figures by name, for each month and class. The class None is the pool."""


def read_reports(
    source: Source, options: ReadOptions, find: Callable[[str], Deal], deal: Deal | None
) -> tuple[dict[str, Reports], list[str]]:
    """Return each deal's reports, and notes on the columns and rows that were not read.

    `find` looks a deal up by name; `deal` picks one, or names the only one.
    Class figures stand in rows (`class`, `factor`) or in columns headed like `M-1 factor`.
    """
    frame, columns = _read(source, options, find, deal)
    if "month" not in frame and "payment" not in frame:
        raise refusal("is no kind of file that surveil loads: reported months need a month column", source)
    if "deal" not in frame and deal is None:
        message = phrase("does not say which deal it reports on; add a deal column, or give {@deal}")
        raise refusal(message, source)
    faults = Faults(str(source))
    owners = _owners(frame, find, deal, faults)
    wide = class_columns(frame.attrs["header"], {terms.name: terms for terms in owners.values()})
    notes = [f"{source.name}: {note}" for note in _unread(frame, list(owners), wide)]
    if wide:  # Only the deals' classes tell which headers these are, so the table is read again for them.
        extra = [replace(NAMED[figure], name=header, spellings=()) for header, (_, figure) in wide.items()]
        frame = read_table(source, (*columns, *extra), options, accounted="all")
    figures: dict[str, _Figures] = defaultdict(lambda: defaultdict(dict))
    unused: dict[str, list[int]] = defaultdict(list)
    for line, terms in owners.items():
        row = {str(name): value for name, value in frame.loc[line].items() if not pd.isna(value)}
        with faults.catching(line):
            if (month := _month(terms, row)) is None:
                unused["only the cut-off balance, from before the first payment"].append(line)
                continue
            found = list(_figures(terms, row, wide))
            if reason := _why_unused(terms, row) if found else "no figure in a column that is read":
                unused[reason].append(line)
            for tranche, field, value in found:
                if figures[terms.name][month, tranche].setdefault(field, value) != value:
                    what = f"{field} of {tranche or 'the pool'} for {month:%Y-%m}"
                    raise InputError(f"{what} differs from an earlier row's")
    faults.raise_any()
    if not figures:
        names = ", ".join(column.name for column in (*POOL[:4], *CLASS[:2]))
        raise refusal(
            f"has no reported figure for {deal.name if deal else 'a deal'}, such as {names}", source
        )
    for why, lines in unused.items():
        notes.append(f"{source.name}: not used, {faults.name_lines(lines, most=_LINES_NAMED)}: {why}.")
    return {name: _reports(found) for name, found in figures.items()}, notes


def _read(
    source: Source, options: ReadOptions, find: Callable[[str], Deal], deal: Deal | None
) -> tuple[pd.DataFrame, tuple[Column, ...]]:
    """Return the table and the columns that it was read for, which are the usual ones unless only others fit."""
    try:
        return read_table(source, COLUMNS, options, accounted="all"), COLUMNS
    except InputError:
        for columns in (*WITH_PERCENTS, WITH_LOW_INDEX):
            with suppress(InputError):
                with unheard():
                    frame = read_table(source, columns, options)
                if columns is not WITH_LOW_INDEX or _index_is_low(frame, find, deal):
                    return read_table(source, columns, options, accounted="all"), columns
        raise


def _index_is_low(frame: pd.DataFrame, find: Callable[[str], Deal], deal: Deal | None) -> bool:
    """Whether the deals leave no doubt of an index near zero, by their fixed rates or their payments' months."""
    owners = _owners(frame, find, deal, Faults(""))
    floating = {line: terms for line, terms in owners.items() if terms.index.name != "none"}
    if floating and "payment" in frame and not frame["payment"].hasnans:
        months = [month_of(terms, int(frame["payment"][line])) for line, terms in floating.items()]
        settle_unit(frame["index_pct"][list(floating)], INDEX, dates=pd.to_datetime(months))
        return True
    return bool(owners) and not floating


def _why_unused(deal: Deal, row: dict[str, Any]) -> str | None:
    """Say which of a row's figures can have no effect on this deal, and why."""
    if any(name in row and row.keys() & in_dollars for name, in_dollars in IN_PERCENT.items()):
        return "a cumulative figure in percent, since it is rounded and the row has dollars too"
    if "pool_factor" in row and "pool_balance" in row and row["pool_factor"]:
        cutoff, factor = deal.cutoff_balance, row["pool_factor"]
        if abs(row["pool_balance"] / cutoff - factor) > last_place(factor, least=2):
            return f"the pool factor, which is not pool_balance over the deal's cut-off balance of ${cutoff:,.0f}"
    if deal.losses.tiers and any(row.get(name) for name in ("losses", "recoveries", "modification_loss")):
        return f"losses, recoveries and modification losses, since {deal.name} takes a fixed share of credit events"
    if deal.index.name == "none" and "index_pct" in row:
        return f"the index, since {deal.name} pays a fixed rate"
    return None


def _reports(figures: _Figures) -> Reports:
    pool = [ReportedMonth(month, **found) for (month, tranche), found in figures.items() if not tranche]
    classes = [ReportedClass(month, name, **found) for (month, name), found in figures.items() if name]
    return Reports(tuple(pool), tuple(classes))


def _unread(frame: pd.DataFrame, lines_read: list[int], wide: ClassColumns) -> Iterator[str]:
    """Name what was passed over, since a figure under an unknown header would count as unreported or zero."""
    header = [cell for cell in frame.attrs["header"] if cell not in wide]
    if unknown := unmatched(header, COLUMNS):
        absent = ", ".join(column.name for column in POOL if column.name not in frame)
        hint = f" If one is a reported figure, rename it as one of {absent}." if absent else ""
        yield f"columns not read: {', '.join(map(quoted, unknown.values()))}.{hint}"
    if len(skipped := frame.drop(index=lines_read)):
        others = ", ".join(map(quoted, skipped["deal"].unique()[:5]))
        yield f"{len(skipped)} rows name other deals, such as {others}, and were not read."


def _owners(
    frame: pd.DataFrame, find: Callable[[str], Deal], deal: Deal | None, faults: Faults
) -> dict[int, Deal]:
    """Return the deal of each line that is wanted. When one deal is picked, other rows may name anything."""
    if "deal" not in frame:
        return dict.fromkeys(frame.index, deal) if deal else {}
    found = {}
    for line, name in frame["deal"].drop_duplicates().items():
        with suppress(InputError) if deal else faults.catching(line):
            found[name] = find(name)
    wanted = {name: terms for name, terms in found.items() if deal is None or terms.name == deal.name}
    rows = zip(frame.index, frame["deal"], strict=True)
    return {line: wanted[name] for line, name in rows if name in wanted}


def _month(deal: Deal, row: dict[str, Any]) -> date | None:
    """Return a row's payment month, or None for a row that only repeats the cut-off balance."""
    if "month" not in row and "payment" not in row:
        raise InputError("give the row a month or a payment number")
    month: date = row["month"].date() if "month" in row else month_of(deal, int(row["payment"]))
    payment = payment_in(deal, month)
    if payment != row.get("payment", payment):
        due = f"payment {row['payment']:.0f} is in {month_of(deal, int(row['payment'])):%Y-%m}"
        raise InputError(f"{deal.name}'s {due}, not {month:%Y-%m}; correct one")
    balance = row.get("pool_balance", row.get("pool_factor", 0) * deal.cutoff_balance)
    if payment < 1 and abs(balance - deal.cutoff_balance) <= 1:
        return None
    if not 1 <= payment <= deal.maturity_payment:
        first, last = month_of(deal, 1), month_of(deal, deal.maturity_payment)
        pays = f"{deal.name} pays from {first:%Y-%m} to {last:%Y-%m}"
        raise InputError(f"{pays}, not in {month:%Y-%m}; give the month of the payment date")
    for name, share in _LEAST_SHARE.items():
        if payment <= _EARLY_PAYMENTS and 0 < row.get(name, 0) < share * deal.cutoff_balance:
            fault = f"{row[name]:,.2f} is too small for a pool of ${deal.cutoff_balance:,.0f} at cut-off"
            raise InputError(f"{name}: {fault}; give dollars, not thousands or millions")
    return month


def _figures(deal: Deal, row: dict[str, Any], wide: ClassColumns) -> Iterator[tuple[str | None, str, Any]]:
    """Yield each figure of a row with its class, or None for the pool's. Money is in cents."""
    if "called" in row and row["called"].casefold() not in _YES:
        raise InputError(f"called: write yes or no (found {row['called'][:20]})")
    for name, in_dollars in IN_PERCENT.items():
        if name in row and not row.keys() & in_dollars:
            row = row | {name.removesuffix("_pct"): round(row[name] / 100 * deal.cutoff_balance, 2)}
    owners: dict[str, tuple[str | None, str]] = {column.name: (None, column.name) for column in POOL}
    for column in CLASS:
        if column.name in row and "tranche" not in row:
            pools = "factor is pool_factor" if column.name == "factor" else "balance is pool_balance"
            raise InputError(f"{column.name} needs a class beside it; the pool's own {pools}")
        owners[column.name] = row.get("tranche"), column.name
    for name, (tranche, field) in {**owners, **wide}.items():
        if name in row:
            value = _YES[row[name].casefold()] if field == "called" else float(row[name])
            proper_name = deal.find_class(tranche) if tranche else None
            yield proper_name, field, scaled(value, 100) if NAMED[field].kind == "money" else value
