"""Tables as a person reads them, for results that more than one command shows."""

from typing import TYPE_CHECKING

from surveil.cli.output import View

if TYPE_CHECKING:
    from pandas import DataFrame


def without_twins(frame: "DataFrame") -> "DataFrame":
    """Drop each retained twin, whose percentages are those of the sold class just above it."""
    above = frame[["deal", "tranche", "retained"]].shift()
    named_for = (frame["tranche"] == above["tranche"] + "H") | (frame["tranche"] == above["tranche"] + "-H")
    return frame[~(frame["retained"] & named_for & (frame["deal"] == above["deal"]))]


def classes_view(summary: "DataFrame") -> View:
    """Who loses what."""
    shown = without_twins(summary).drop(columns=["run", "retained", "interest", "principal", "estimated"])
    title = "Who loses what (retained twins, which fare as their classes do, are left out):"
    return View(shown, title, {"opening": 0, "writedown": 0, "writedown_pct": 1})


def episodes_view(episodes: "DataFrame") -> View:
    """Which tests fail, and when."""
    blank = [name for name in ("principal_released", "forced") if not episodes[name].any()]
    shown = episodes.drop(columns=["run", "last_date", "payments", "cured", "estimated", *blank])
    return View(shown, decimals={"principal_diverted": 0, "principal_released": 0, "worst_headroom": 5})


def failures_view(episodes: "DataFrame") -> View:
    """Each test's breaches and lock-outs in one line, however often it switches on and off."""
    failing = episodes[episodes["status"] != "releasing"]
    if failing.empty:
        return View(failing, "No test fails.")
    totals = failing.groupby(["deal", "test", "status"], sort=False, as_index=False).agg(
        first_date=("first_date", "min"),
        last_date=("last_date", "max"),
        payments=("payments", "sum"),
        episodes=("payments", "size"),
        worst_headroom=("worst_headroom", "min"),
    )
    title = "Which tests fail, and when"
    if (totals["status"] == "not yet met").any():
        title += " (one not yet met locks principal out, but is no breach)"
    return View(totals, title + ":", {"worst_headroom": 5})
