"""The third parties' tables that the CAS deal files are built from. They are not shipped.

The tables are keyed by series ("2014-C02") and loan group: 1 for original LTVs up to 80%, and 2 above.
"""

import csv
from collections.abc import Iterable
from datetime import date
from pathlib import Path
from typing import NamedTuple

import numpy as np

from surveil.economy.catalog import LIBOR, MORTGAGE_RATE, SOFR
from surveil.economy.series import Observations

Row = dict[str, str]
Mark = dict[str, str]
"""An entry of a deal file's provenance."""

FHFA = "FHFA's 2016 report on credit risk transfer"
SLIDES = "Fannie Mae's investor presentation"
_KBRA = "KBRA's presale report"
_PUBLISHERS = {
    "pitchsend": SLIDES,
    "alexsergeev1": "the indenture and memorandum, in a third party's transcription",
    "moodys": "Moody's rating action",
    "dbrs": "DBRS Morningstar's rating announcement",
    "thefreelibrary": "Fitch's presale report",
    "kbra": _KBRA,
    "Kroll": _KBRA,
}


class Group(NamedTuple):
    """A loan group, which has its own pool and stack."""

    series: str
    number: int


def documented(source: str) -> Mark:
    return {"documented": source}


def assumed(reason: str) -> Mark:
    return {"assumed": reason}


def publisher(row: Row) -> str:
    """Name the source of a row from its address."""
    return next((name for part, name in _PUBLISHERS.items() if part in row["source"]), "a press report")


def pool_publisher(row: Row) -> str:
    """Like `publisher`, for a pool's figures, which a row that cites KBRA too may have from either."""
    named = publisher(row)
    return f"{named} or {_KBRA}" if named != _KBRA and "kbra" in row["source"].lower() else named


def role(name: str) -> str:
    """Drop the loan group from a class's name: M-1 for 2M-1."""
    return name.lstrip("12")


def interpolated(day: date, known: Iterable[tuple[date, float]]) -> float:
    """Return the value on `day` between the nearest known ones, or the nearest if they all lie on one side."""
    days, values = zip(*sorted(known), strict=True)
    return float(np.interp(day.toordinal(), [each.toordinal() for each in days], values))


class Tables:
    """The tables under one folder, with look-ups by loan group."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self.classes = self._read("deals/cas_classes.csv")
        self.deals = self._read("deals/cas_deals.csv")
        self.cusips = [row for row in self._read("deals/cusips.csv") if row["program"] == "CAS"]
        self.stacr = self._read("deals/stacr_issuance.csv")
        self.stacr_pools = self._read("deals/stacr_presale_pools.csv")
        self.statements = self._read("history/cas_payment_statements.csv")
        self.acquisitions = {
            x["month"]: x for x in self._read("history/fannie_low_ltv_acquisitions_2023.csv")
        }
        self._fhfa = {x["deal"]: x for x in self._read("deals/pool_sizes.csv") if x["program"] == "CAS"}
        self._profiles = self._read("history/fannie_cas_deal_profiles.csv")
        self.series = {
            name: self._series(f"{place}/{name}.csv")
            for name, place in {LIBOR: "fred-old-layout", SOFR: "fred", MORTGAGE_RATE: "fred"}.items()
        }

    def _read(self, name: str) -> list[Row]:
        with (self._folder / name).open(newline="", encoding="utf-8-sig") as file:
            return list(csv.DictReader(file))

    def _series(self, name: str) -> Observations:
        pairs = [(day, value) for day, value in map(dict.values, self._read(name)) if value not in ("", ".")]
        days, values = zip(*pairs, strict=True)
        return Observations(np.array(days, dtype="datetime64[D]"), np.array(values, dtype=float))

    def classes_of(self, group: Group) -> dict[str, Row]:
        """Return the group's printed classes from the top down, by role."""
        return {role(x["class"]): x for x in self.classes if (x["deal"], int(x["group"])) == group}

    def own_row(self, group: Group, column: str) -> Row | None:
        """Return the row that gives `column` for this loan group alone, if one does."""
        key = (group.series, str(group.number))
        return next((row for row in self.deals if (row["deal"], row["group"]) == key and row[column]), None)

    def series_row(self, group: Group, column: str) -> Row | None:
        """Return a row that gives `column` for either loan group or both, as will do for a date."""
        return next((row for row in self.deals if row["deal"] == group.series and row[column]), None)

    def fhfa(self, group: Group) -> Row | None:
        return self._fhfa.get(f"{group.series}-G{group.number}") or self._fhfa.get(group.series)

    def profile(self, group: Group) -> dict[str, float]:
        """Return Fannie Mae's means for the loans that were left years later. `UPB ($M)` is in dollars."""
        names = (f"CAS {group.series} G{group.number}", f"CAS {group.series}")
        return {
            row["Measure Names"].strip(): float(row["Measure Values"])
            for row in self._profiles
            if row["CutTableBySelection"] in names
        }

    def name_of(self, group: Group) -> str:
        """Return the deal's name, which ends in its group only if the series had two."""
        profiled = {row["CutTableBySelection"] for row in self._profiles}
        has_two = {f"CAS {group.series} G1", f"CAS {group.series} G2"} <= profiled
        return f"CAS-{group.series}-G{group.number}" if has_two else f"CAS-{group.series}"
