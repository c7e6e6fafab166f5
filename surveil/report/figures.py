"""The report's main charts as Plotly figures, for notebooks.

Each draws the lists that `series` gives the page, in the colours of the page's scripts (assets/charts.js and
assets/simulated.js). A test compares the two drawings trace by trace.
"""

from itertools import groupby
from typing import Any

import numpy as np
from plotly.graph_objects import Figure
from plotly.subplots import make_subplots

from surveil.core.units import dollars
from surveil.report.contents import DealResult, PricedDeal
from surveil.report.drawing import (
    ACCENT,
    INK,
    LOSS,
    Drawing,
    band_shape,
    line_trace,
    plain_label,
    translucent,
)
from surveil.report.series import fan, ledger_series, simulated_series
from surveil.report.words import TESTS, buckets_meaning

_SHADES = {
    "breached": "#f6c9c4",
    "open": "#f9cf9a",
    "dip": "#d5cdea",
    "not yet met": "#fbe9b7",
    "releasing": "#cfe4f7",
    "needs data": "#dcdfe4",
}
_TEST_COLOURS = (ACCENT, "#d9822b", "#2a9d8f", "#8e5bb5")
_BANDS = ((1, 99, 0.13), (5, 95, 0.27), (25, 75, 0.47))
"""The lower and upper percentiles of each band of a fan, and its opacity."""
_HALF_A_MONTH = np.timedelta64(15, "D")
_OF_THE_POOL = "Percent of the pool's cut-off balance"


def class_stack(result: DealResult) -> Drawing:
    """Stack the closing balances of the layers below the top class on what they have lost in the run."""
    series = ledger_series(result)
    cents = result.cents()
    layer_of = np.array([tranche["layer"] for tranche in series["classes"]])
    lost = (cents["writedown"] - cents["writeup"])[:, layer_of > 0].sum(axis=1).cumsum().clip(min=0)
    bands = [("Written down", LOSS, lost)]
    for layer in _layers(series["classes"]):
        bands.append(
            (layer["name"], layer["colour"], cents["closing"][:, layer_of == layer["layer"]].sum(axis=1))
        )
    in_millions = dollars(np.sum([band for *_, band in bands], axis=0).max()) >= 1e7
    figure = Figure()
    for name, colour, band in bands:
        amounts = dollars(band) / (1e6 if in_millions else 1)
        trace = line_trace(name, series["dates"], amounts.tolist(), colour, width=0.5)
        figure.add_scatter(**trace, stackgroup="stack", fillcolor=colour)
    figure.data[0].fillpattern = {
        "shape": "/",
        "size": 6,
        "bgcolor": "#fbe3e0",
        "fgcolor": LOSS,
        "solidity": 0.2,
    }
    figure.update_yaxes(title="Millions of dollars" if in_millions else "Dollars", tickformat=",~f")
    meaning = "Balances below the top class, retained twins included, above what the run has written down."
    return Drawing(figure, "the class stack", meaning)


def tests_against_thresholds(result: DealResult) -> Drawing:
    """Give each test a panel, shaded wherever the test does not simply pass."""
    series = ledger_series(result)
    dates = series["dates"]
    names = [name for name in TESTS if name in series["tests"]]
    titles = [TESTS[name].title for name in names]
    figure = make_subplots(
        len(names), shared_xaxes=True, subplot_titles=titles, vertical_spacing=0.3 / len(names)
    )
    figure.update_annotations(x=0, xanchor="left", font={"size": 13, "color": INK})
    for row, name in enumerate(names, 1):
        test = series["tests"][name]
        threshold = line_trace("Threshold", dates, test["threshold"], ACCENT, width=1.5, dash="4px,3px")
        value = line_trace("Value", dates, test["value"], INK) | {"text": test["status"]}
        for trace in (threshold, value):
            figure.add_scatter(**trace, legendgroup=trace["name"], showlegend=row == 1, row=row, col=1)
        base = "cut-off balance" if name in ("cumulative_loss", "a1_loss") else "pool"
        figure.update_yaxes(title=f"% of {base}", ticksuffix="%", nticks=5, row=row)
    figure.update_layout(shapes=_spells(dates, [series["tests"][name]["status"] for name in names]))
    figure.update_layout(height=max(320, 135 * len(names)))
    meaning = (
        "Credit enhancement must stay at or above its threshold, and the others under theirs. "
        "A dip is a brief and shallow breach that cured, and an open one has not yet done so. "
        "A test not yet met since closing, and a release of principal, are not breaches. "
        "In some deals the cumulative loss test counts credit events, not losses."
    )
    return Drawing(figure, "tests against their thresholds", meaning)


def _spells(dates: list[str], panels: list[list[str]]) -> list[dict[str, Any]]:
    """Return a band behind each unbroken spell of a status that has a shade, given each panel's statuses."""
    bands: list[dict[str, Any]] = []
    for row, statuses in enumerate(panels, 1):
        for status, spell in groupby(zip(statuses, dates, strict=True), key=lambda pair: pair[0]):
            if status in _SHADES:
                days = [np.datetime64(day) for _, day in spell]
                band = band_shape(_SHADES[status], 0.8) | {"name": status.capitalize(), "legendgroup": status}
                band |= {
                    "x0": str(days[0] - _HALF_A_MONTH),
                    "x1": str(days[-1] + _HALF_A_MONTH),
                    "y0": 0,
                    "y1": 1,
                }
                band |= {"xref": f"x{row}", "yref": f"y{row if row > 1 else ''} domain"}
                bands.append(band | {"showlegend": all(other["legendgroup"] != status for other in bands)})
    return bands


def late_buckets(result: DealResult) -> Drawing:
    """Stack the late loans by bucket, under the delinquency test if the deal has one."""
    series = ledger_series(result)
    dates, buckets = series["dates"], series["buckets"]
    figure = Figure()
    for band in buckets["bands"]:
        trace = line_trace(band["name"], dates, band["values"], band["colour"], width=0.5)
        figure.add_scatter(**trace, stackgroup="stack", fillcolor=band["colour"])
    if test := series["tests"].get("delinquency"):
        figure.add_scatter(**line_trace("Test's average", dates, test["value"], INK))
        figure.add_scatter(**line_trace("Threshold", dates, test["threshold"], ACCENT, dash="6px,3px"))
    figure.update_yaxes(title="Percent of the current pool", ticksuffix="%", range=[0, buckets["top"]])
    return Drawing(figure, "late loans by bucket", buckets_meaning(result.deal))


def losses_over_time(result: DealResult) -> Drawing:
    """Draw the pool's cumulative net loss over the layers that it reaches."""
    series = ledger_series(result)
    losses = series["pool"]["cumulative_net_loss"]
    figure = Figure().add_scatter(**line_trace("Net loss", series["dates"], losses, LOSS, width=2.5))
    _add_attachments(figure, series["classes"], top=max(*losses, series["classes"][0]["attach"]))
    meaning = (
        "Cumulative net loss since closing, and each class's attachment point at closing. "
        "A class repaid before the losses arrive escapes them, and they pass to the next one up."
    )
    return Drawing(figure, "pool losses against attachment points", meaning)


def loss_distribution(priced: PricedDeal) -> Drawing:
    """Draw the percentiles of the pool's lifetime loss over the layers that they reach."""
    series = simulated_series("", priced)
    losses = series["loss"]
    figure = Figure().add_scatter(**line_trace("Net loss", list(range(101)), losses, LOSS, width=2.5))
    # The axis stops at the top of the layer that the worst path reaches, which leaves room for the thin ones below.
    tops = (layer["detach"] for layer in _layers(series["classes"]) if layer["detach"] > losses[-1])
    _add_attachments(figure, series["classes"], top=next(tops, losses[-1]))
    figure.update_xaxes(title="Percentile of paths, from best to worst", range=[0, 101])
    meaning = (
        "Losses count from the run's start, and attachment points are those at the start, as shares of the cut-off "
        "balance. A class repaid before the losses arrive escapes them."
    )
    return Drawing(figure, "lifetime pool loss against attachment points", meaning)


def _add_attachments(figure: Figure, classes: list[dict[str, Any]], top: float) -> None:
    """Draw the layers behind a loss, up to `top` percent of the pool, and name them in the right margin."""
    layers = [layer for layer in _layers(classes) if layer["attach"] < min(layer["detach"], top)]
    # Thin layers would print their names on top of each other, so each name keeps clear of the one below.
    gap = top / max(24, len(layers))
    height = -gap / 2
    for layer in layers:
        band = band_shape(layer["colour"], 0.35) | {"line": {"color": "white", "width": 1.5}}
        figure.add_shape(band, xref="paper", x0=0, x1=1, y0=layer["attach"], y1=layer["detach"])
        height = max(height + gap, (layer["attach"] + min(layer["detach"], top)) / 2)
        label = plain_label(f"{layer['name']} from {round(layer['attach'], 3):g}%")
        figure.add_annotation(text=label, xref="paper", x=1, xanchor="left", y=height, showarrow=False)
    limits = [min(0, *figure.data[0].y) * 1.06 - top / 100, max(top, 0.01) * 1.06]
    figure.update_yaxes(title=_OF_THE_POOL, ticksuffix="%", showgrid=False, range=limits)


def percentile_fan(priced: PricedDeal, tranche: str | None) -> Drawing:
    """Draw percentiles over time of a class's balance or, with no class, of the pool's cumulative loss."""
    if tranche is None:
        bands = fan(priced, "cumulative_loss_pct", "pool")
        subject, unit, colour = "cumulative pool loss", _OF_THE_POOL, LOSS
        meaning = "Net loss since closing."
    else:
        bands = fan(priced, "balance_pct", tranche)
        subject, unit, colour = f"balance of {tranche}", "Percent of the balance at the run's start", ACCENT
        meaning = "Principal and write-downs both reduce the balance."
    dates = bands["dates"]
    figure = Figure()
    for low, high, opacity in _BANDS:
        edges = {f"Percentile {level}": bands[f"p{level}"] for level in (low, high)}
        _add_between(figure, dates, edges, translucent(colour, opacity), legend=f"{low} to {high}")
    figure.add_scatter(**line_trace("Median", dates, bands["p50"], colour))
    figure.update_yaxes(title=unit, ticksuffix="%")
    figure.update_layout(legend_title="Percentiles")
    _show_until_still(figure, dates)
    return Drawing(figure, subject, f"{meaning} The bands are percentiles at each date, not single paths.")


def failure_chances(priced: PricedDeal) -> Drawing:
    """Draw each test's chance of failing in each month, shaded two standard errors either side."""
    failures = simulated_series("", priced)["failures"]
    tests = list(dict.fromkeys(failure["test"] for failure in failures))
    figure = Figure()
    for failure in failures:
        colour = _TEST_COLOURS[tests.index(failure["test"])]
        chance, margin = np.array(failure["chance"]), 2 * np.array(failure["error"])
        edges = {
            "Low": (chance - margin).clip(0, 100).tolist(),
            "High": (chance + margin).clip(0, 100).tolist(),
        }
        _add_between(figure, failure["dates"], edges, translucent(colour, 0.19))
        dash = "solid" if failure["breach"] else "4px,3px"
        figure.add_scatter(
            **line_trace(failure["name"], failure["dates"], failure["chance"], colour, dash=dash)
        )
    figure.update_yaxes(title="Percent of all paths", ticksuffix="%")
    figure.update_layout(legend_traceorder="normal")
    _show_until_still(figure, failures[0]["dates"])
    meaning = (
        "The share of paths on which the test fails in that month, even by a dip, shaded two standard errors either "
        "side. Not yet met is a lock-out since closing, and no breach."
    )
    return Drawing(figure, "chance of failing each test", meaning)


def _add_between(
    figure: Figure, dates: list[str], edges: dict[str, list[float]], colour: str, legend: str | None = None
) -> None:
    """Fill between two named edges, the lower first. A band with no `legend` also stays out of the hover label."""
    lower, upper = (line_trace(name, dates, values, colour, width=0) for name, values in edges.items())
    hover = {"hovertemplate": "%{meta}: %{y}<extra></extra>"} if legend else {"hoverinfo": "skip"}
    figure.add_scatter(**lower, **hover, meta=lower["name"], legendgroup=legend, showlegend=False)
    figure.add_scatter(
        **upper, **hover, meta=upper["name"], legendgroup=legend, fill="tonexty", fillcolor=colour
    )
    figure.data[-1].update(name=legend, showlegend=legend is not None)


def _show_until_still(figure: Figure, dates: list[str]) -> None:
    """End the view soon after the last visible change, since a deal's legal life is mostly idle years."""
    values = np.array([trace.y for trace in figure.data])
    moving = np.flatnonzero((values != values[:, -1:]).any(axis=0))
    if len(moving):
        figure.update_xaxes(range=[dates[0], dates[: moving[-1] + 3][-1]])


def _layers(classes: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Return the first class of each layer below the top one, from the bottom up, with a colour from green to blue."""
    depth = classes[-1]["layer"]
    layers = []
    for height in range(depth):
        first = next(tranche for tranche in classes if tranche["layer"] == depth - height)
        share = height / max(depth - 1, 1)
        # Every other layer is darker, so that neighbours differ. Halves round up, as in the page's scripts.
        hue, lightness = int(95.5 + 130 * share), int(82.5 - 42 * share - 10 * (height % 2))
        layers.append(first | {"colour": f"hsl({hue}, 42%, {lightness}%)"})
    return layers
