"""How a stored run reads in a terminal: which tests fail, and who loses what."""

from collections.abc import Iterator

from surveil.cli.output import Frame, View

_DECIMALS = {"principal_diverted": 0, "diverted": 0, "released": 0, "worst_headroom": 5}
_TITLES = {
    "serious": "Serious breaches (lasting, deep or recurring):",
    "open": "Breached when the figures stop (brief and shallow so far, but not seen to cure):",
    "not yet met": "Not yet met since closing (this locks principal out, but is no breach):",
    "releasing": "Releases of principal by the SSRA:",
    "dip": "Dips (brief, shallow and cured):",
}
_CLASSES_NAMED = 3


def failure_views(episodes: Frame) -> Iterator[View]:
    """Each test's episodes in one line for each grade."""
    from surveil.report.breaches import breach_totals

    totals = breach_totals(episodes)
    if totals.empty:
        yield View(totals, "No test is known to fail.")
        return
    for view in _by_grade(totals.drop(columns="estimated")):
        # A serious breach's dollars overlap those of the other tests, and would invite a false sum.
        overlapping = ["principal_diverted"] if "kind" in view.frame else []
        yield View(view.frame.drop(columns=overlapping), view.title, view.decimals)


def episode_views(episodes: Frame) -> Iterator[View]:
    """Every episode, in a table for each grade."""
    from surveil.report.breaches import graded

    left_out = ["run", "status", "last_date", "payments", "cured", "estimated"]
    short = {"principal_diverted": "diverted", "principal_released": "released"}
    return _by_grade(graded(episodes).drop(columns=left_out).rename(columns=short))


def _by_grade(rows: Frame) -> Iterator[View]:
    if len(rows) and not (rows["grade"] == "serious").any():
        yield View(rows[:0], "No breach is lasting, deep or recurring.")
    for grade, own in rows.groupby("grade", sort=False):
        blank = [name for name in ("released", "forced") if name in own and not own[name].any()]
        shown = own.drop(columns=["grade", "kind", *blank])
        if grade == "serious":
            shown.insert(2, "kind", own["kind"])
        yield View(shown, _TITLES[str(grade)], _DECIMALS)


def payment_views(payments: Frame) -> Iterator[View]:
    """The pool's flows and then, if the run's model follows them, the late loans' flows and their buckets."""
    keys = payments[["deal", "payment", "date"]]

    def in_dollars(columns: list[str], title: str = "") -> View:
        return View(keys.join(payments[columns]), title, dict.fromkeys(columns, 0))

    flows = ["stated_principal", "credit_event_balance", "principal_loss_amount"]
    yield in_dollars([*flows, "distressed_balance", "pool_closing"])
    # A fixed-severity deal's pool has modification losses too, but its classes bear none.
    charged = ["modification_to_interest", "modification_to_principal"]
    if payments[charged].any(axis=None):
        yield in_dollars(
            ["modification_loss", *charged], "Modification losses, and how the classes bear them:"
        )
    buckets = payments.filter(regex="^bucket_")
    if buckets.notna().any(axis=None):
        title = (
            "Late loans' flows (cured, which includes modified, and sold_late are from 60 days late or more):"
        )
        yield in_dollars(["fell_late", "reached_60", "reached_180", "cured", "modified", "sold_late"], title)
        shares = 100 * buckets.div(payments["pool_closing"].where(payments["pool_closing"] > 0), axis=0)
        shares.columns = [name.removeprefix("bucket_").replace("180", "180+") for name in shares.columns]
        title = "Buckets by days late, in percent of the closing pool (modified: in the last 12 months):"
        yield View(keys.join(shares), title, dict.fromkeys(shares.columns, 3))


def without_twins(frame: Frame) -> Frame:
    """Drop each retained twin, whose percentages are those of the sold class just above it."""
    above = frame[["deal", "tranche", "retained"]].shift()
    named_for = (frame["tranche"] == above["tranche"] + "H") | (frame["tranche"] == above["tranche"] + "-H")
    return frame[~(frame["retained"] & named_for & (frame["deal"] == above["deal"]))]


def class_views(summary: Frame) -> Iterator[View]:
    """Who loses what, dated from the first material write-down, and then the trifles that this passes over."""
    from surveil.report.words import MATERIAL, in_a_row

    classes = without_twins(summary).rename(columns={"first_material_writedown": "written_down_from"})
    columns = ["deal", "tranche", "opening", "writedown", "writedown_pct", "written_down_from"]
    title = "Who loses what (retained twins, which fare as their classes do, are left out):"
    decimals = {"opening": 0, "writedown": 0, "writedown_pct": 1}
    yield View(classes[[*columns, "last_principal", "wal_years"]], title, decimals)

    cut = classes[classes["interest_cut"] != 0]
    if len(cut):
        title = "Interest lost to loan modifications (a retained class's is only deemed):"
        yield View(cut[["deal", "tranche", "interest_cut"]], title, {"interest_cut": 0})

    early = classes[classes["first_writedown"].notna()].query("first_writedown != written_down_from")
    if len(early):
        names = early["tranche"] + (" of " + early["deal"] if summary["deal"].nunique() > 1 else "")
        trifles = in_a_row(list(names + early["first_writedown"].dt.strftime(" in %Y-%m")), _CLASSES_NAMED)
        yield View(
            early[:0],
            f"A write-down is dated from when it reaches {MATERIAL}. Smaller amounts first reach {trifles}.",
        )
