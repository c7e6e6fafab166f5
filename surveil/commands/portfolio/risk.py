"""The table of a book's expected loss and tail risk, and what must be said beside it."""

from collections.abc import Iterator, Sequence
from math import ceil, inf

import pandas as pd

from surveil.analysis.portfolio.book import Portfolio, Unvalued
from surveil.analysis.portfolio.groups import Grouping, groups_of
from surveil.analysis.portfolio.holdings import Holding
from surveil.analysis.portfolio.outlook import current_face
from surveil.analysis.portfolio.tail import BookLosses
from surveil.analysis.portfolio.tail_figures import TailFigures
from surveil.analysis.surveillance.current import is_below_clean_up, next_call_date
from surveil.commands.portfolio.book_notes import book_heading, holding_notes
from surveil.commands.portfolio.opening import OpenedBook, left_out_notes, left_out_words
from surveil.commands.portfolio.paths import path_call
from surveil.commands.portfolio.sifting import MEANING, gravest_first
from surveil.commands.portfolio.simulated import SimulatedBook
from surveil.commands.shared.notes import assumed_notes, basis_note, noted
from surveil.commands.surveillance.positions import Row
from surveil.core import limits
from surveil.core.folding import name_deals
from surveil.core.notes import Note
from surveil.core.phrases import Call, Parameter, phrase
from surveil.report.book_totals import TOTAL, keys_of
from surveil.report.words import count, money

Line = Holding | Unvalued

_ESTIMATES = ("expected_loss", "value_at_risk", "expected_shortfall", "shortfall_contribution")
_FIGURES = [
    "current_face",
    *(name + ending for name in _ESTIMATES for ending in ("", "_se")),
    *("loss_probability_pct", "loss_probability_se_pct", "expected_interest_cut", "expected_interest_cut_se"),
    "worst_path_loss",
    "worst_path",
]
_LABELS = {"deal": "str", "tranche": "str", "holding": "Int64", "issuer": "str", "vintage": "Int64"}
_LABELS |= {"seniority": "str", "note": "str"}
_PLACES = 6
"""A mean is not whole cents. Finer figures keep the sum of a column equal to its total."""
_ENOUGH_PATHS = 20
"""In the tail. A mean of fewer is too rough for its own standard error to be trusted."""
_SOON_DAYS = 366


def risk_table(
    simulated: SimulatedBook, losses: BookLosses, by: Sequence[Grouping], asked: Call
) -> pd.DataFrame:
    """Return a row for each line or group, the largest part of the tail first, and last the whole book's."""
    book, tail = simulated.opened.portfolio, TailFigures(losses, simulated.pricing.confidence_pct / 100)
    # A table of groups has the column `deal` too, so that one rule finds the total in any table.
    keys = keys_of(by) or list(_LABELS)
    leading = list(dict.fromkeys([*keys, "deal"])) if by else ["deal", "tranche"]
    trailing = [key for key in keys if key not in leading]
    lines: list[Line] = [*book.held, *book.unvalued]
    groups: dict[tuple[object, ...], list[Line]] = {}
    for line in lines:
        known = _labels(simulated.opened, line)
        groups.setdefault(tuple(known.get(key) for key in keys), []).append(line)
    rows: list[Row] = [
        dict(zip(keys, key, strict=True)) | _figures(book, tail, some) for key, some in groups.items()
    ]
    rows.sort(key=lambda row: [-row.get(name, -inf) for name in ("shortfall_contribution", "expected_loss")])
    rows.append({"deal": TOTAL} | _figures(book, tail, lines))
    frame = pd.DataFrame(rows, columns=[*leading, *_FIGURES, *trailing, "estimated", "lines_left_out"])
    frame = frame.astype({key: _LABELS[key] for key in (*leading, *trailing)})
    frame[_FIGURES] = frame[_FIGURES].round(_PLACES)
    return noted(frame.assign(worst_path=tail.worst_path + 1), gravest_first(_notes(simulated, tail, asked)))


def _labels(opened: OpenedBook, line: Line) -> Row:
    """Return what is known of a line of the holdings, whether or not it can be valued."""
    stored = opened.deals.get(line.deal or "")
    groups = groups_of(stored.deal, line.tranche) if stored and line.tranche else {}
    return line._asdict() | groups | {"note": line.cause if isinstance(line, Unvalued) else None}


def _figures(book: Portfolio, tail: TailFigures, lines: Sequence[Line]) -> Row:
    """Return the cells of some lines together. They have no figures if none can be valued."""
    held = [line for line in lines if isinstance(line, Holding)]
    row: Row = {"lines_left_out": len(lines) - len(held)}
    row["estimated"] = any(book.starts[holding.deal].estimated for holding in held)
    if held:
        row["current_face"] = round(
            sum(round(current_face(book.starts[each.deal], each), 2) for each in held), 2
        )
        row |= tail.of(held)
    return row


def _notes(simulated: SimulatedBook, tail: TailFigures, asked: Call) -> Iterator[Note | str]:
    opened, sample = simulated.opened, simulated.sample
    book = opened.portfolio
    yield (
        f"{book_heading(opened)} Scenario {simulated.scenario.name}, {sample.paths:,} paths, seed {sample.seed}; tails "
        f"at {simulated.pricing.confidence_pct:g}%. {basis_note(simulated.basis)}{left_out_words(len(book.unvalued))}"
    )
    yield from left_out_notes(book)
    yield from book.notes
    yield from _call_notes(simulated)
    yield from _thin_tail_notes(tail)
    yield phrase(
        "The worst path, number {number}, loses {loss}; {replay} replays it.",
        number=tail.worst_path + 1,
        loss=money(tail.losses.total[tail.worst_path]),
        replay=path_call(asked, simulated, tail.worst_path + 1),
    )
    yield Note(
        MEANING,
        "Every deal meets the same economies, at their real chances. A loss is write-downs less write-ups over a "
        "bond's life, undiscounted, and not a fall in its price. A row's value at risk and expected shortfall are on "
        "its own worst paths; its contribution is its mean loss on the book's. Errors are those of sampling only.",
    )
    yield from holding_notes(opened)
    yield from simulated.folded_notes()
    yield from (Note(MEANING, text) for text in assumed_notes([opened.deals[name] for name in book.starts]))


def _call_notes(simulated: SimulatedBook) -> Iterator[str]:
    """Say when the book may look safe only because its deals are about to be called."""
    book = simulated.opened.portfolio
    soon = [
        name
        for name, start in book.starts.items()
        if (day := next_call_date(start))
        and (day - start.day).days <= _SOON_DAYS
        and not is_below_clean_up(start)
    ]
    if soon and simulated.basis in ("optimal", "call"):
        text = (
            "The issuer may call {deals} within a year, and nothing is lost after a call; {@to:clean-up} shows the "
            "risk if it does not."
        )
        yield phrase(text, deals=name_deals(soon, list(book.starts)))


def _thin_tail_notes(tail: TailFigures) -> Iterator[str]:
    """Say when the book hardly ever loses, and warn when too few paths bear the tail's figures."""
    paths, losing = tail.losses.sample.paths, int((tail.losses.total > 0).sum())
    in_tail = round(paths * (1 - tail.level), 6)
    if not losing:
        # With none seen in n trials, a chance above 3 / n is ruled out at 95%.
        none = (
            "The book loses nothing on any of the {paths:,} paths. Its chance of a loss is probably under {most:.2g}%, "
            "but not nil: more {@paths} look further out, and {@scenario:2007-again} draws them around a crisis."
        )
        yield phrase(none, paths=paths, most=300 / paths)
        return
    if losing <= in_tail:
        rare = (
            "The book loses on only {losing} in {paths:,}, so its value at risk is nothing, and its expected shortfall "
            "averages those losses with paths that have none. A higher {@confidence_pct} looks further out."
        )
        yield phrase(rare, losing=count(losing, "path"), paths=paths)
    if (bearing := min(in_tail, losing)) < _ENOUGH_PATHS:
        wanted = min(1000 * ceil(paths * _ENOUGH_PATHS / bearing / 1000), limits.PATHS)
        rough = "WARNING: the tail rests on only {few}, so its figures and their errors are rough; give {more} or more."
        yield phrase(rough, few=count(ceil(bearing), "path"), more=Parameter("paths", wanted))
