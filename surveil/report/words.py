"""The report's names for things, and its way of writing numbers in sentences."""

from collections.abc import Sequence
from datetime import date
from typing import Any, NamedTuple

import pandas as pd

from surveil.core.phrases import with_and
from surveil.terms.deal.deal import Deal
from surveil.waterfall.writedowns import MATERIAL_PCT

MATERIAL = f"{MATERIAL_PCT:g}% of the class"


class TestWords(NamedTuple):
    """What a test is called, and what it measures."""

    title: str
    phrase: str
    """The name within a sentence."""
    meaning: str


TESTS = {
    "credit_enhancement": TestWords(
        "Credit enhancement",
        "credit enhancement",
        "The subordinate classes' share of the pool. Below the threshold, they are locked out of principal.",
    ),
    "cumulative_loss": TestWords(
        "Cumulative loss",
        "cumulative loss",
        "Net losses (in some deals, credit events) as a share of the cut-off balance. "
        "Above the threshold, the subordinate classes are locked out.",
    ),
    "delinquency": TestWords(
        "Delinquency",
        "delinquency",
        "The average distressed balance as a share of the pool. "
        "At or above the threshold, the subordinate classes are locked out.",
    ),
    "a1_loss": TestWords(
        "A-1 loss",
        "A-1 loss",
        "Net losses as a share of the cut-off balance. "
        "Once above the threshold, A-1 loses its priority for good.",
    ),
    "ssra": TestWords(
        "SSRA release",
        "SSRA",
        "The offered classes' share of the pool. Any excess over the threshold is paid to them as principal, "
        "which is a release and no breach.",
    ),
}

_ENDINGS = {
    "stopped": "the run stops with the deal outstanding",
    "maturity": "ends at maturity",
    "pool_repaid": "ends with the pool repaid",
}


def buckets_meaning(deal: Deal) -> str:
    """Say what the chart of late loans shows, and how the deal reads the buckets."""
    sentences = ["Shares of the pool as it stands before each payment."]
    if test := deal.tests.delinquency:
        sentences.append(
            f"The delinquency test counts loans {test.days_late}+ days late or recently modified, and fails when "
            f"their average over {count(test.average_payments, 'payment')} reaches the threshold."
        )
    else:
        sentences.append("The deal has no delinquency test.")
    if deal.losses.tiers:
        sentences.append("Its late loans leave as credit events, with no wait for liquidation.")
    return " ".join(sentences)


def ending(kind: str) -> str:
    """Say how a run left a deal, such as "ends at the clean-up call"."""
    return _ENDINGS.get(kind, f"ends at the {kind.replace('clean_up', 'clean-up').replace('_', ' ')}")


def month(day: date) -> str:
    """Such as Jun 2020, or a dash for no date."""
    return "\N{EN DASH}" if pd.isna(day) else f"{day:%b %Y}"


def money(dollars: float) -> str:
    """Such as $1.25bn, $43.0m or $9,500, or a dash for no amount."""
    if pd.isna(dollars):
        return "\N{EN DASH}"
    sign = "-" if dollars <= -0.5 else ""
    size = abs(dollars)
    if size >= 999.95e6:
        return f"{sign}${size / 1e9:,.2f}bn"
    return f"{sign}${size / 1e6:.1f}m" if size >= 1e6 else f"{sign}${size:,.0f}"


def percent(value: float, places: int = 1) -> str:
    """A percentage that never rounds a small loss to nothing, or a partial one to all."""
    step = 10.0**-places
    if pd.isna(value):
        return "\N{EN DASH}"
    if 0 < value < step:
        return f"<{step:.{places}f}%"
    if 100 - step < round(value, 9) < 100:
        return f">{100 - step:.{places}f}%"
    return f"{value:z.{places}f}%"


def position_name(row: Any) -> str:
    """Name a row that has a `deal` and a `tranche`, such as CAS-2020-R01 1M-2."""
    return " ".join(name for name in (row.deal, row.tranche) if isinstance(name, str)) or "Not read"


def left_out(cause: str) -> str:
    """The note on a line of a book that its totals lack."""
    return f"LEFT OUT: {cause.rstrip('.')}."


def count(number: int, thing: str) -> str:
    """Such as 1 deal or 2 classes."""
    plural = f"{thing}es" if thing.endswith("s") else f"{thing}s"
    return f"{number:,} {thing if number == 1 else plural}"


def percent_range(values: Sequence[float]) -> str:
    """Such as 0.25% to 3.10%, or one figure if the least and the greatest print alike."""
    low, high = percent(min(values), 2), percent(max(values), 2)
    return low if low == high else f"{low} to {high}"


def in_a_row(names: Sequence[str], most: int = 4) -> str:
    """Such as "a, b and c", with those beyond `most` only counted."""
    if len(names) > most:
        names = [*names[: most - 1], f"{len(names) - most + 1} others"]
    return with_and(names)
