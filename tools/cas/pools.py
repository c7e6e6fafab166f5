"""The means of each loan group's pool at its cut-off: printed where a source has them, and otherwise by one rule."""

from collections.abc import Callable, Iterator, Mapping
from datetime import date

import numpy as np

from surveil.core.dates import month_number, month_numbers
from surveil.economy.catalog import MORTGAGE_RATE
from surveil.economy.history import month_name
from tools.cas.dates import closing_of, first_payment_of
from tools.cas.stacks import Stack
from tools.cas.tables import Group, Mark, Tables, assumed, documented, interpolated, pool_publisher

Found = tuple[float, Mark]

_MONTHS_FROM_CUTOFF = 3
"""To the first payment, which carries the collections of the second month before it."""
_MONTHS_FROM_RATE_LOCK = 2
"""To Fannie Mae's purchase of the loan."""
_POINTS_UNTIL = month_number(date(2022, 11, 1))
"""Until then Freddie Mac's survey quoted rates with up-front points, worth about 0.25 of a point."""
_LAST_PROFILES = Group("2020-R02", 2), Group("2020-R01", 1)
PROFILE_NAMES = {
    "rate_pct": "Orig Rate",
    "fico": "FICO",
    "ltv_pct": "LTV",
    "dti_pct": "Debt to Income Ratio",
}


def _cutoff(tables: Tables, group: Group) -> int:
    return month_number(first_payment_of(tables, group)[0]) - _MONTHS_FROM_CUTOFF


def printed_months(tables: Tables, group: Group) -> list[int]:
    """Return the months in which Fannie Mae acquired the loans, if they are printed."""
    if not (row := tables.series_row(group, "acquired")):
        return []
    first, last = month_numbers(np.array(row["acquired"].split("/"), dtype="datetime64[M]"))
    return list(range(first, last + 1))


class Pools:
    """Finds each mean of the groups in `stacks`. No rule that interpolates uses the group's own series."""

    def __init__(self, tables: Tables, stacks: Mapping[Group, Stack]) -> None:
        self.tables, self.stacks = tables, stacks

    def between_siblings(self, group: Group, value_of: Callable[[Group], float | None]) -> float:
        others = [other for other in self.stacks if other.series != group.series]
        known = [(self._closing(other), value) for other in others if (value := value_of(other))]
        return interpolated(self._closing(group), known)

    def _closing(self, group: Group) -> date:
        return closing_of(self.tables, group)[0]

    def printed_age(self, group: Group) -> float | None:
        months = printed_months(self.tables, group)
        return _cutoff(self.tables, group) - float(np.mean(months)) if months else None

    def age(self, group: Group) -> tuple[int, Mark]:
        if age := self.printed_age(group):
            return int(age + 0.5), assumed(
                "30-year loans, aged from the middle of their printed months of acquisition"
            )
        age = self.between_siblings(group, self.printed_age)
        return int(age + 0.5), assumed("30-year loans, as old as those of the deals before and after")

    def printed_loan_size(self, group: Group) -> float | None:
        """Return the mean loan of the group, or else of both groups of its series."""
        if row := self.tables.own_row(group, "loans"):
            return self.stacks[group].pool / int(row["loans"])
        row = self.tables.series_row(group, "loans")
        return (
            1e6 * float(row["pool_upb_musd"]) / int(row["loans"]) if row and row["group"] == "both" else None
        )

    def loan_count(self, group: Group) -> tuple[int, Mark]:
        if row := self.tables.own_row(group, "loans"):
            count = int(row["loans"])
            return count, documented(pool_publisher(row)) if count % 1000 else assumed(
                "a press report, rounded"
            )
        reason = "the pool over the mean loan of both groups, from a press report"
        if not (size := self.printed_loan_size(group)):
            size = self.between_siblings(group, self.printed_loan_size)
            reason = "the pool over the mean loan of the deals before and after"
        return int(round(self.stacks[group].pool / size, -2)), assumed(reason)

    def _months(self, group: Group) -> list[int]:
        middle = _cutoff(self.tables, group) - self.age(group)[0]
        return printed_months(self.tables, group) or [middle - 1, middle, middle + 1]

    def survey_rate(self, months: list[int]) -> float:
        survey = self.tables.series[MORTGAGE_RATE]
        when = month_numbers(survey.dates)
        rates = survey.values + np.where(when < _POINTS_UNTIL, 0.25, 0)
        return float(rates[np.isin(when + _MONTHS_FROM_RATE_LOCK, months)].mean())

    def mean(self, group: Group, name: str) -> Found:
        """Return the pool's mean `rate_pct`, `fico`, `ltv_pct` or `dti_pct`, from the best source that has it."""
        if found := self._published(group, name):
            return found
        if name == "rate_pct":
            reason = "Freddie Mac's mortgage rate survey, two months before the loans were acquired"
            return self.survey_rate(self._months(group)), assumed(reason)
        assert group.number == 1, group
        mean = interpolated(self._closing(group), self.like_pools(name))
        return mean, assumed("as in the CAS and STACR pools before and after")

    def _published(self, group: Group, name: str) -> Found | None:
        if row := self.tables.own_row(group, name):
            return float(row[name]), documented(pool_publisher(row))
        if profile := self.tables.profile(group):
            reason = "Fannie Mae's profile of the loans that were left at a later date"
            return profile[PROFILE_NAMES[name]], assumed(reason)
        return self._acquired(group, name)

    def _acquired(self, group: Group, name: str) -> Found | None:
        """Average Fannie Mae's monthly means, which are of group 1's loans. The survey fills a missing rate."""
        months = printed_months(self.tables, group)
        rows = {month: self.tables.acquisitions.get(month_name(month)) for month in months}
        if not (means := [float(row[name]) for row in rows.values() if row]):
            return None
        reason, gap = "Fannie Mae's means for loans up to 80% LTV in the months of acquisition", 0.0
        if name == "rate_pct":
            means += [self.survey_rate([month]) for month, row in rows.items() if not row]
        elif group.number == 2:
            high, low = (self.tables.profile(each)[PROFILE_NAMES[name]] for each in _LAST_PROFILES)
            reason, gap = f"{reason}, plus the gap between 2020-R02 and 2020-R01", high - low
        return float(np.mean(means)) + gap, assumed(reason)

    def like_pools(self, name: str) -> Iterator[tuple[date, float]]:
        """Yield the closing date and mean of each pool up to 80% LTV that has a published one."""
        for group in self.stacks:
            if group.number == 1 and (found := self._published(group, name)):
                yield self._closing(group), found[0]
        closings = {row["deal"]: date.fromisoformat(row["closing_date"]) for row in self.tables.stacr}
        for row in self.tables.stacr_pools:
            if "DNA" in row["deal"] and row[name]:
                yield closings[row["deal"]], float(row[name])
