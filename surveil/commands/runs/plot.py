"""Draws a stored run."""

from contextlib import suppress
from typing import TYPE_CHECKING, Literal

from surveil.commands.runs.rows import only_deal
from surveil.commands.runs.run_result import run_result
from surveil.commands.shared.arguments import public
from surveil.commands.shared.notes import run_heading
from surveil.core.errors import InputError
from surveil.core.notes import ESTIMATE_LABEL
from surveil.core.phrases import Parameter, phrase
from surveil.report.contents import DealResult, PricedDeal, RunResult
from surveil.report.findings import estimates, from_closing
from surveil.report.simulated import footing
from surveil.report.words import in_a_row
from surveil.store.connection import Database, reading
from surveil.store.runs import ANY_KIND, load_run

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

Chart = Literal["stack", "tests", "losses", "fan", "buckets"]


@public
def plot(
    run: int | None = None,
    chart: Chart | None = None,
    *,
    deal: str | None = None,
    tranche: str | None = None,
    db: Database = None,
) -> "Figure":
    """Draw one deal of a stored run, from the same numbers as `report`.

    Parameters
    ----------
    run
        The run's number. Default: the latest (that has `deal`, if that is given).
    chart
        For a replay: "stack" (the default), the classes' balances and write-downs over time; "tests", each test
        against its threshold, with breaches shaded; "losses", the pool's loss against the attachment points; or,
        under a model that follows late loans, "buckets", those loans beside the delinquency test's threshold.
        For a Monte Carlo run: "fan" (the default), percentiles of the pool's loss over time; "tests", each test's
        chance of failing in each month; or "losses", the distribution of the pool's lifetime loss.
    deal
        The deal, by name or alias. It is needed if the run has several.
    tranche
        Draw the "fan" of this class's balance, in place of the pool's loss.
    db
        The database's path or URL.

    Returns
    -------
    plotly.graph_objects.Figure
        A notebook shows it; elsewhere call its `show` or `write_html`. The title names the deal, the scenario and
        the basis, and begins with "ESTIMATE:" if its start rests on months that were filled in or modelled.

    Examples
    --------
    The class stack, from the bottom up:

    >>> _ = api.replay("2026-dna1", scenario="crisis")
    >>> [trace.name for trace in api.plot().data]
    ['Written down', 'B-3H', 'B-2H', 'B-1H', 'M-2B', 'M-2A', 'M-1', 'A-1']

    The fan of a class's balance, which can be restyled like any Plotly figure:

    >>> _ = api.price("2026-dna1", model="jump", paths=100)
    >>> figure = api.plot(tranche="M-1").update_layout(width=700)
    >>> figure.layout.title.text
    '<b>STACR-2026-DNA1: balance of M-1</b>'
    """
    # Plotly is slow to import.
    from surveil.report import figures
    from surveil.report.drawing import titled

    with reading(db) as connection:
        found = load_run(connection, run, deal, ANY_KIND)
        name = only_deal(found).deal.name
        whole = run_result(connection, found, db)
    result = whole.results[name]
    chart = _choose_chart(found.id, result, chart, tranche)
    caption = [run_heading(found)]
    if isinstance(result, PricedDeal):
        caption.append(f"Monte Carlo: {footing(result)}.")
        if chart == "fan":
            drawing = figures.percentile_fan(result, _fanned_class(result, tranche) if tranche else None)
        else:
            drawing = {"tests": figures.failure_chances, "losses": figures.loss_distribution}[chart](result)
    else:
        drawing = {
            "stack": figures.class_stack,
            "tests": figures.tests_against_thresholds,
            "losses": figures.losses_over_time,
            "buckets": figures.late_buckets,
        }[chart](result)
    label = f"{ESTIMATE_LABEL} {name}" if result.estimated else name
    return titled(drawing, label, caption, _caveats(whole, result))


def _choose_chart(
    run: int, result: DealResult | PricedDeal, chart: Chart | None, tranche: str | None
) -> Chart:
    """Return the chart that is asked for or else the run's natural one, if the run has the figures for it."""
    has_figures: dict[Chart, bool]
    if isinstance(result, PricedDeal):
        kind = "a Monte Carlo run"
        has_figures = {"fan": not result.fans.empty, "losses": True, "tests": not result.tests.empty}
    else:
        kind = "no Monte Carlo run"
        has_figures = {"stack": True, "losses": True, "tests": not result.triggers.empty}
        has_figures["buckets"] = result.has_buckets
        if chart == "buckets" and not result.has_buckets:
            none = "{@chart:buckets}: run {run} has none; they come from a replay with {@model:transition}"
            raise InputError(phrase(none, run=run))
    choices = [name for name in has_figures if has_figures[name]]
    chart = chart or choices[0]
    if chart not in choices:
        why = "has nothing to draw in" if chart in has_figures else f"is {kind}, so it has no"
        unfit = "run {run} {why} {chart}; its charts are {choices}"
        raise InputError(
            phrase(unfit, run=run, why=why, chart=Parameter("chart", chart), choices=in_a_row(choices))
        )
    if tranche and chart != "fan":
        raise InputError(phrase("{@tranche} goes only with {@chart:fan}, of a Monte Carlo run"))
    return chart


def _fanned_class(priced: PricedDeal, tranche: str) -> str:
    """Return the proper name of a class that has a fan: one that is sold, and outstanding at the start."""
    choices = priced.prices["tranche"].tolist()
    with suppress(InputError):
        if (name := priced.deal.find_class(tranche)) in choices:
            return name
    unknown = "{@tranche}: the run has no fan of {tranche}; use one of {choices}"
    raise InputError(phrase(unknown, tranche=tranche, choices=", ".join(choices)))


def _caveats(run: RunResult, result: DealResult | PricedDeal) -> list[str]:
    """What a reader must know who sees the chart with nothing beside it."""
    caveats = [str(note) for note in run.notes if note.kind == "path"]
    caveats += estimates(run)
    if result.deal.illustrative:
        caveats.append("The deal is illustrative, not a real one.")
    if from_closing(run):
        caveats.append("Projected from closing, so even past dates are simulated.")
    if not result.assumed.empty:
        caveats.append("Some deal terms are assumed.")
    return caveats
