"""What a book's part of a report is made from: the tables of `portfolio`, and what goes with them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any, NamedTuple

import pandas as pd

from surveil.report.book_totals import totals_of
from surveil.report.words import left_out
from surveil.terms.scenario.pricing import Pricing

GROUPS = ("issuer", "vintage", "seniority")


def rows_of(table: pd.DataFrame) -> list[Any]:
    """Return a table's rows, each with its columns as attributes."""
    return list(table.itertuples())


def marked(applies: Mapping[str, object]) -> list[str]:
    """Return the labels that apply."""
    return [label for label, holds in applies.items() if holds]


class Supplement(NamedTuple):
    """A table that only some books have, with its own notes. With no `table`, they say why it cannot be made."""

    table: pd.DataFrame | None
    heading: str
    notes: Sequence[str]

    @property
    def lines(self) -> pd.DataFrame:
        assert self.table is not None
        return self.table[self.table["holding"].notna()]

    @property
    def total(self) -> Any:
        """The whole book's row, or None if there is none."""
        return (
            None if self.table is None else next(self.table[self.table["holding"].isna()].itertuples(), None)
        )

    @property
    def flags(self) -> list[str]:
        total = self.total
        return marked({"Incomplete": total.lines_left_out, "Estimate": total.estimated}) if total else []


@dataclass(frozen=True)
class BookResult:
    """A book under some scenarios. Each table has the columns that `portfolio` gives the table of its name."""

    title: str
    day: date | None
    """The day on which every deal stands, or None if each starts at its own closing."""
    scenarios: Mapping[str, str]
    """Each scenario's description, by its name."""
    positions: pd.DataFrame
    cashflows: pd.DataFrame
    leading: Sequence[str]
    """What must be read before any figure: the book's footing, its assumed margins, and doubts on its lines."""
    notes: Sequence[str]
    risk: Supplement | None = None
    returns: Supplement | None = None
    changes: Supplement | None = None
    simulation: Pricing | None = None
    """The paths and the level of `risk`."""
    issuer_calls: bool = False
    """Whether the issuer calls on those paths when that pays it, as it does in no scenario."""

    @cached_property
    def lines(self) -> pd.DataFrame:
        """One row of `positions` for each line that some scenario values, worst first."""
        return self.positions[self.positions["valued"]].drop_duplicates("holding")

    @cached_property
    def left_out(self) -> pd.DataFrame:
        """One row of `positions` for each line that some total lacks, and for each cause."""
        return self.positions[~self.positions["valued"]].drop_duplicates(["holding", "note"])

    @cached_property
    def total(self) -> Any:
        """The totals of `lines`. Only those that are the same in every scenario have a meaning."""
        return next(totals_of(self.lines.assign(scenario="")).itertuples())

    @cached_property
    def summary(self) -> pd.DataFrame:
        return totals_of(self.positions)

    @cached_property
    def worst(self) -> Any:
        """The row of `summary` that loses most or, of equals, is worth least."""
        ranked = self.summary.sort_values(["loss", "scenario_value"], ascending=[False, True], kind="stable")
        return next(ranked.itertuples())

    @property
    def supplements(self) -> dict[str, Supplement]:
        """Those that the book has, by their titles."""
        every = {"Tail risk": self.risk, "Returns": self.returns, "Changes": self.changes}
        return {title: part for title, part in every.items() if part}

    @property
    def warnings(self) -> list[str]:
        """What whoever makes the report must hear at once: the leading notes, and all that it lacks."""
        causes = map(left_out, self.left_out["note"])
        refused = {title: part.notes for title, part in self.supplements.items() if part.table is None}
        missing = (
            f"{title} cannot be given: {first.rstrip('.')}.{' The report says more.' if more else ''}"
            for title, (first, *more) in refused.items()
        )
        return list(dict.fromkeys([*self.leading, *causes, *missing]))

    @property
    def all_notes(self) -> list[str]:
        """Every note once, the warnings first."""
        parts = self.supplements.items()
        own = (f"{title}: {note}" for title, part in parts for note in (part.heading, *part.notes) if note)
        return list(dict.fromkeys([*self.warnings, *self.notes, *own]))

    @property
    def lines_missing(self) -> int:
        """How many lines no scenario values."""
        return self.positions["holding"].nunique() - len(self.lines)

    def under(self, scenario: str) -> pd.DataFrame:
        """Return the rows of `positions` that count in a scenario's totals."""
        return self.positions[self.positions["valued"] & (self.positions["scenario"] == scenario)]

    def flows_under(self, scenario: str) -> pd.DataFrame:
        return self.cashflows[self.cashflows["scenario"] == scenario]
