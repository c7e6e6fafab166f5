"""What all the Plotly figures share: colours, lines and bands, and the title and footnote that finish one."""

import html
import textwrap
from typing import Any, NamedTuple

from plotly.graph_objects import Figure

INK, QUIET, RULE, ACCENT, LOSS = "#1b2635", "#5a6675", "#e2e6eb", "#1f4e82", "#b3261e"
_FEW_DATES = 10


class Drawing(NamedTuple):
    """A figure that has no title or margins yet, with what it shows in a few words and then in a sentence or two."""

    figure: Figure
    subject: str
    meaning: str


def titled(drawing: Drawing, deal: str, caption: list[str], caveats: list[str]) -> Figure:
    """Finish a figure. `deal` begins its title, the lines of `caption` follow, and `caveats` end its footnote."""
    figure = drawing.figure
    heading = [line for part in caption for line in _wrapped(part, 130)]
    footnote = _wrapped(" ".join([drawing.meaning, *caveats]), 150)
    top = 85 + 15 * len(heading)
    below_axis = 62 if figure.layout.xaxis.title.text else 35
    bottom = below_axis + 15 * len(footnote) + 15
    title = {
        "text": f"<b>{plain_label(deal)}: {plain_label(drawing.subject)}</b>",
        "font": {"size": 17, "color": INK},
    }
    subtitle = {"text": "<br>".join(heading), "font": {"size": 12, "color": QUIET}}
    figure.update_layout(
        template="none",
        width=960,
        height=(figure.layout.height or 380) + top + bottom,
        margin={"l": 75, "r": 130, "t": top, "b": bottom},
        font={
            "family": "Segoe UI, Roboto, Helvetica Neue, Liberation Sans, Arial",
            "size": 12,
            "color": QUIET,
        },
        title=title
        | {"subtitle": subtitle, "xref": "paper", "x": 0, "y": 1, "yanchor": "top", "pad": {"t": 22}},
        hovermode="x unified",
        legend={"tracegroupgap": 0},
    )
    figure.update_xaxes(showgrid=False, zeroline=False, showline=True, linecolor=RULE, hoverformat="%b %Y")
    figure.update_xaxes(title_font_size=12, title_standoff=8, ticks="outside", tickcolor=RULE)
    figure.update_yaxes(title_font_size=12, title_standoff=10, ticklabelstandoff=5)
    figure.update_yaxes(gridcolor=RULE, zeroline=False, rangemode="tozero", hoverformat=",.3~f")
    if len(dates := figure.data[0].x) <= _FEW_DATES:  # Plotly would tick off days, or milliseconds.
        figure.update_xaxes(tickvals=dates, tickformat="%b %Y")
    corner = {"xref": "paper", "x": 0, "xanchor": "left", "yref": "paper", "y": 0, "yanchor": "top"}
    note = {"text": "<br>".join(footnote), "align": "left", "font": {"size": 11}, "showarrow": False}
    return figure.add_annotation(corner | note, yshift=-below_axis)


def line_trace(name: str, x: list[Any], y: list[Any], colour: str, **look: object) -> dict[str, Any]:
    # One month alone would otherwise draw nothing.
    mode = "lines" if sum(value is not None for value in y) > 1 else "markers"
    line = {"color": colour, "width": 2, **look}
    return {
        "name": plain_label(name),
        "x": x,
        "y": y,
        "mode": mode,
        "marker": {"color": colour},
        "line": line,
    }


def band_shape(colour: str, opacity: float) -> dict[str, Any]:
    return {"type": "rect", "layer": "below", "fillcolor": colour, "opacity": opacity, "line": {"width": 0}}


def translucent(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour.removeprefix("#"))
    return f"rgba({red}, {green}, {blue}, {opacity})"


def _wrapped(text: str, width: int) -> list[str]:
    return [plain_label(line) for line in textwrap.wrap(text, width)]


def plain_label(text: str) -> str:
    """Plotly reads tags, entities and $TeX$ in any label, so every name passes through here."""
    return html.escape(text, quote=False).replace("$", "&#36;")
