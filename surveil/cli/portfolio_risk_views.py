"""How a book's table of risk reads in a terminal."""

from collections.abc import Iterator

from surveil.cli.output import Frame, View

_SHORT_NAMES = {
    "loss_probability_pct": "chance_pct",
    "expected_interest_cut": "interest_cut",
    "value_at_risk": "var",
    "expected_shortfall": "shortfall",
    "shortfall_contribution": "contribution",
}


def risk_views(frame: Frame) -> Iterator[View]:
    """Yield what the rows lose on average, their tails, and any that the total lacks."""
    from surveil.report.book_totals import TOTAL

    keys = list(frame.columns[: frame.columns.get_loc("current_face")])
    if len(keys) > 1 and frame["deal"].count() == 1 and keys[-1] == "deal":
        keys.pop()  # Groups have a deal only to mark the total.
    shown = frame.astype(dict.fromkeys(keys, "string"))
    shown.loc[shown.index[-1], keys[0]] = TOTAL
    is_short = frame["lines_left_out"].any()
    valued, incomplete = shown[frame["expected_loss"].notna()], ", INCOMPLETE" if is_short else ""
    means = [
        "current_face",
        "expected_loss",
        "expected_loss_se",
        "loss_probability_pct",
        "loss_probability_se_pct",
    ]
    means += ["expected_interest_cut"] if valued["expected_interest_cut"].any() else []
    yield _view(valued[[*keys, *means]], f"Loss over life, dollars{incomplete}:")
    tails = valued.loc[:, "value_at_risk":"shortfall_contribution_se"].columns
    yield _view(valued[[*keys, *tails]], f"The tail, dollars{incomplete}:")
    if is_short:
        counted = "holding" if "tranche" in frame else "lines_left_out"
        lacking = shown[:-1].query("lines_left_out > 0")[list(dict.fromkeys([*keys, counted]))]
        yield View(lacking.dropna(axis="columns", how="all"), "Cannot be valued; the notes say why:")


def _view(frame: Frame, title: str) -> View:
    """Shorten the headers, and head each error +/-, which spaces tell from the others."""
    names = {name: _SHORT_NAMES.get(name, name) for name in frame.columns}
    names |= {name: "+/-" + " " * at for at, name in enumerate(frame.columns) if "_se" in name}
    return View(
        frame.rename(columns=names), title, {names[name]: 2 * name.endswith("_pct") for name in frame.columns}
    )
