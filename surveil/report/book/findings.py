"""A holder's four questions, each answered with one figure and a few sentences."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from surveil.report.book.contents import BookResult, Supplement, marked, rows_of
from surveil.report.words import count, in_a_row, money, month, percent, position_name
from surveil.waterfall.writedowns import is_material


class Answer(NamedTuple):
    question: str
    figure: str
    meaning: str
    """What the figure is."""
    flags: list[str]
    """What the figure rests on or lacks, in a word or two each."""
    findings: list[str]


def answers(book: BookResult) -> list[Answer]:
    """Say where the positions stand, what they pay, what they are worth and what they can lose."""
    total, worst, first = book.total, book.worst, rows_of(book.summary)[0]
    paid, when = (
        (_coming_year(book, first.scenario), "in the next 12 months") if book.day else (first, "in all")
    )
    return [
        Answer(
            "Where do they stand?",
            money(total.current_face),
            "of current face",
            flags_of(book),
            [*_standing(book), *_latest_month(book)],
        ),
        Answer(
            "What do they pay?",
            money(paid.interest),
            f"of interest {when}, under {first.scenario}",
            flags_of(book, first, margins=True),
            list(_paying(book)),
        ),
        Answer(
            "What are they worth?",
            money(total.market_value),
            "at market",
            flags_of(book, prices=True),
            [*_worth(book), *_earned(book)],
        ),
        Answer(
            "What can I lose?",
            money(worst.loss),
            f"written down under {worst.scenario}",
            flags_of(book, worst),
            [*_losing(book), *_tail(book)],
        ),
    ]


def flags_of(
    book: BookResult, totals: Any = None, *, prices: bool = False, margins: bool = False
) -> list[str]:
    """Label a row of `summary` or, with none, the book's totals today. The keywords say what its figures use."""
    lacking = totals.lines_left_out if totals else book.lines_missing
    applies = {
        "Incomplete": lacking or (prices and book.lines["market_value"].isna().any()),
        "Estimate": book.total.estimated,
        "Model prices": prices and (book.lines["price_source"] == "model").any(),
        "Assumed margins": margins and book.lines["margin_assumed"].any(),
    }
    return marked(applies)


def _standing(book: BookResult) -> Iterator[str]:
    lines, total = book.lines, book.total
    deals = lines["deal"].nunique()
    yield (
        f"{count(len(lines), 'position')} in {count(deals, 'deal')} {'has' if len(lines) == 1 else 'have'} "
        f"{money(total.current_face)} left of {money(total.face)} of original face."
    )
    if book.lines_missing:
        yield f"The totals leave out {count(book.lines_missing, 'line')} that cannot be valued."
    live = lines[lines["current_face"] > 0]
    states = {
        "breached": "A test is breached in {}.",
        "not yet met": "Principal is locked out in {}, where a test is not yet met.",
        "needs data": "A test of {} needs data.",
    }
    for status, sentence in states.items():
        if names := list(live.loc[live["status"] == status, "deal"].unique()):
            yield sentence.format(in_a_row(names, 3))
    if len(live) and (live["status"] == "pass").all():
        yield "No deal fails a test."
    if len(hit := lines[lines["concern"] == "written down"]):
        yield f"Already written down: {_names(hit)}."
    gone = lines[(lines["current_face"] == 0) & lines["estimated"] & (lines["concern"] != "written down")]
    if len(gone):
        yield f"Estimated to be repaid, and so counted as nothing: {_names(gone)}."
    if estimated := lines.loc[lines["estimated"], "deal"].nunique():
        which = lines["deal"].iloc[0] if deals == 1 else "every deal"
        which = which if estimated == deals else f"{estimated} of the {deals} deals"
        yield f"This is an estimate: months that are not reported are modelled for {which}."


def _latest_month(book: BookResult) -> Iterator[str]:
    if book.changes and (total := book.changes.total):
        paid = f"{_about(total)}{money(total.interest)} of interest and {money(total.principal)} of principal"
        lost = f", and wrote down {money(total.writedown)}" if total.writedown > 0 else ""
        yield f"The latest month{_caveat(book.changes, book.lines_missing)} paid {paid}{lost}."


def _coming_year(book: BookResult, scenario: str) -> Any:
    """Return the sums of a scenario's first twelve months of payments."""
    flows = book.flows_under(scenario)
    months = 12 * flows["date"].dt.year + flows["date"].dt.month
    return flows.loc[months < months.min() + 12, ["interest", "principal"]].sum()


def _paying(book: BookResult) -> Iterator[str]:
    live = book.lines[book.lines["current_face"] > 0]
    if live.empty:
        yield "No position has a balance left."
        return
    coupon = percent(np.average(live["coupon_pct"], weights=live["current_face"]), 2)
    first = rows_of(book.summary)[0]
    yield f"The next coupon {'is' if len(live) == 1 else 'averages'} {coupon} a year."
    if book.day:
        year = _coming_year(book, first.scenario)
        yield (
            f"The next 12 months bring {money(year.interest)} of interest and {money(year.principal)} of principal, "
            f"under {first.scenario}."
        )
    for row in {row.scenario: row for row in (first, book.worst)}.values():
        if row.current_face > 0:
            yield (
                f"Under {row.scenario} they pay {money(row.interest)} of interest and {money(row.principal)} of "
                f"principal in all, with an average life of {row.wal_years:.1f} years."
            )


def _worth(book: BookResult) -> Iterator[str]:
    lines, total = book.lines, book.total
    modelled, unpriced = lines[lines["price_source"] == "model"], lines[lines["market_value"].isna()]
    if len(unpriced) < len(lines):
        whose = "the holder's prices" if modelled.empty else "the holder's prices and the model's"
        whose = whose if modelled.empty or (lines["price_source"] == "holder").any() else "the model's prices"
        accrued = f", with {money(total.accrued)} of accrued interest besides" if total.accrued else ""
        yield f"At {whose} they are worth {money(total.market_value)}{accrued}."
    if (lines["seniority"] == "reinsurance").any():
        yield "Nothing is paid in for reinsurance, so it is worth only what its price is above or below 100."
    if len(modelled):
        yield f"No price is given for {_names(modelled)}, so {money(total.model_value)} of that is an estimate."
    if len(unpriced):
        yield f"The value leaves out {_names(unpriced)}, for want of any price."
    valued = book.summary[(book.summary["current_face"] > 0) & book.summary["scenario_value"].notna()]
    if len(valued):
        least = rows_of(valued.sort_values("scenario_value", kind="stable"))[0]
        yield f"If {least.scenario} were known to be coming, they would be worth {money(least.scenario_value)}."


def _earned(book: BookResult) -> Iterator[str]:
    if book.returns and (total := book.returns.total):
        rates = [] if pd.isna(total.total_return_pct) else [f"{total.total_return_pct:z.1f}% of their cost"]
        rates += [] if pd.isna(total.irr_pct) else [f"{total.irr_pct:z.1f}% a year"]
        change = f"{'lost' if total.gain < 0 else 'gained'} {_about(total)}{money(abs(total.gain))}"
        change += f": {', or '.join(rates)}" if rates else ""
        yield f"Since purchase{_caveat(book.returns, book.lines_missing)} they have {change}."


def _losing(book: BookResult) -> Iterator[str]:
    worst, summary = book.worst, book.summary
    if worst.loss > 0:
        lines = book.under(worst.scenario)
        hit = lines[[is_material(*pair) for pair in zip(lines["loss"], lines["current_face"], strict=True)]]
        sentence = f"Under {worst.scenario} they lose {money(worst.loss)}, or {percent(worst.loss_pct)} of current face"
        flows = book.flows_under(worst.scenario)
        net = (flows["writedown"] - flows["writeup"]).cumsum()
        dates = flows["date"][[is_material(lost, worst.current_face) for lost in net]]
        yield sentence + (f", from {month(dates.iloc[0])}." if len(dates) else ".")
        if len(hit) and len(lines) > 1:
            top = rows_of(hit.sort_values("loss", ascending=False, kind="stable"))[0]
            which = f"{len(hit)} of the {len(lines)} positions" if len(hit) < len(lines) else "every position"
            if len(hit) == 1:
                yield f"Only {position_name(top)} is hit."
            else:
                yield f"That hits {which}, and {position_name(top)} most, by {money(top.loss)}."
    others = summary[(summary["loss"] > 0) & (summary["scenario"] != worst.scenario)]
    if len(others):
        losses = [f"{money(row.loss)} under {row.scenario}" for row in rows_of(others)]
        yield f"They lose {in_a_row(losses, len(losses))}."
    if safe := list(summary.loc[summary["loss"] <= 0, "scenario"]):
        yield f"Nothing is lost under {'any scenario' if len(safe) == len(summary) > 1 else in_a_row(safe)}."
    if short := list(summary.loc[summary["lines_left_out"] > book.lines_missing, "scenario"]):
        yield f"Some lines cannot be run under {in_a_row(short)}, whose totals leave them out."


def _tail(book: BookResult) -> Iterator[str]:
    if not (book.risk and book.simulation and (total := book.risk.total)):
        return
    over = f"Over {book.simulation.paths:,} simulated economies{_caveat(book.risk, book.lines_missing)}"
    over += ", in which the issuer calls when that pays it," if book.issuer_calls else ","
    if not total.loss_probability_pct:
        yield f"{over} they never lose, which does not prove that they cannot."
        return
    yield (
        f"{over} the chance of a loss is {percent(total.loss_probability_pct)}. The expected loss is "
        f"{money(total.expected_loss)} (±{money(total.expected_loss_se)}), and the mean of the worst "
        f"{100 - book.simulation.confidence_pct:g}% is {money(total.expected_shortfall)} "
        f"(±{money(total.expected_shortfall_se)})."
    )


def _caveat(part: Supplement, known_missing: int) -> str:
    """Say how few lines a supplement's total has, if it lacks more than the rest of the book does."""
    lines, lacking = len(part.lines), part.total.lines_left_out
    return f" (for {lines - lacking} of the {lines} lines)" if lacking > known_missing else ""


def _about(total: Any) -> str:
    return "an estimated " if total.estimated else ""


def _names(lines: pd.DataFrame) -> str:
    return in_a_row(list(dict.fromkeys(map(position_name, lines.itertuples()))), 3)
