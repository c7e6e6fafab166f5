"""The tables of `quote` as a trader reads them: a matrix for each class, in panels that fit the page."""

import math
import shutil
import sys
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from surveil.cli.output import Frame, View
from surveil.core.prices import parse_thirty_seconds

_WIDTH = 100
_GAP = 2
_PAIRS = {"price": ("yield_pct", "dm_bp"), "dm_bp": ("price", "yield_pct"), "yield_pct": ("price", "dm_bp")}
"""The two figures in a cell, by the one that runs down the page."""
_WORDS = {"price": "price", "dm_bp": "margin bp", "yield_pct": "yield %"}
_PLACES = {"price": 3, "dm_bp": 0, "yield_pct": 3}

Line = list[str]
"""A basis or a blank, a label, and a cell for each scenario."""


def matrix_views(frame: Frame, down: str, typed: Sequence[str]) -> Iterator[View]:
    """Show each class with the figure `down` in rows and the scenarios across. `typed` are the prices as given."""
    ticks = {parse_thirty_seconds(text): text for text in typed}
    labels = {each: _label(each, down, ticks.get(each)) for each in frame[down].unique()}
    for name, rows in frame.groupby("tranche", sort=False):
        scenarios, lines = list(rows["scenario"].unique()), []
        blocks = _distinct_bases(rows)
        for bases, block in blocks:
            is_worst = bases == ["worst"]
            own = _quote_lines(block, down, labels, with_dates=is_worst)
            if not is_worst or len(blocks) == 1:
                own += _risk_lines(block, down, labels)
            basis = "all" if len(blocks) == 1 and len(bases) > 2 else "=".join(bases)
            lines += [["" if position else basis, *line] for position, line in enumerate(own)]
        title = f"{name}: {_standing(rows)}. Cells are {' / '.join(_WORDS[each] for each in _PAIRS[down])}."
        yield from _panels(["to", _WORDS[down], *scenarios], lines, title)


def solved_views(frame: Frame, target: str) -> Iterator[View]:
    """List the CDR of each class, scenario, basis and price, with the figures that it gives."""
    shown = ["tranche", "scenario", "to", "price", "cdr", "dm_bp", "yield_pct", "wal_years", "writedown_pct"]
    table = frame[shown].rename(columns={"wal_years": "life", "writedown_pct": "writedown"})
    if (frame["solution"] != "found").any():
        table["solution"] = frame["solution"]
    decimals = {"price": 3, "cdr": 4, "life": 2, "writedown": 1}
    yield View(table, f"The CDR that gives {target}:", decimals)


def _label(value: float, down: str, ticks: str | None) -> str:
    if down != "price":
        return f"{value:.10g}"
    return f"{ticks} ({value:.3f})" if ticks else f"{value:.10g}"


def _standing(rows: Frame) -> str:
    """Give the coupon, factor and accrued interest; as a range, if the scenarios reach settlement differently."""
    parts = []
    for words, column, places in (
        ("coupon", "coupon_pct", 3),
        ("factor", "factor", 6),
        ("accrued", "accrued", 4),
    ):
        ends = dict.fromkeys(f"{end:.{places}f}" for end in (rows[column].min(), rows[column].max()))
        parts.append(f"{words} {' to '.join(ends)}{'%' if column == 'coupon_pct' else ''}")
    return ", ".join(parts)


def _distinct_bases(rows: Frame) -> list[tuple[list[str], Frame]]:
    """Group the bases that end the class on the same dates throughout, since their figures are then the same."""
    groups: dict[tuple[str, ...], tuple[list[str], Frame]] = {}
    for basis, block in rows.groupby("to", sort=False):
        groups.setdefault(tuple(map(str, block["call_date"])), ([], block))[0].append(str(basis))
    return list(groups.values())


def _quote_lines(block: Frame, down: str, labels: dict[float, str], with_dates: bool) -> list[Line]:
    """Return a line for each quote. Each may have a worst date of its own, which then follows it."""
    lines = []
    for value, label in labels.items():
        cells = block[block[down] == value].to_dict("records")
        pairs = ([_number(cell[each], _PLACES[each]) for each in _PAIRS[down]] for cell in cells)
        lines.append([label, *map(" / ".join, pairs)])
        if with_dates:
            dates = (f"{_month(cell['call_date']) or 'no call'} / {cell['wal_years']:.2f}" for cell in cells)
            lines.append(["  called / life", *dates])
    return lines


def _risk_lines(block: Frame, down: str, labels: dict[float, str]) -> list[Line]:
    """Return the lines under the quotes, at the middle one."""
    middle = list(labels)[(len(labels) - 1) // 2]
    cells = block[block[down] == middle].to_dict("records")
    at = f" at {labels[middle].split()[0]}" if len(labels) > 1 else ""
    return [
        ["life, years", *(_number(cell["wal_years"], 2) for cell in cells)],
        ["window", *map(_window, cells)],
        [f"spread dur{at}", *(_number(cell["spread_duration"], 2) for cell in cells)],
        ["write-down %", *(_number(cell["writedown_pct"], 1) for cell in cells)],
    ]


def _window(cell: Mapping[Any, Any]) -> str:
    ends = dict.fromkeys(_month(cell[f"{end}_principal_date"]) for end in ("first", "last"))
    return "-".join(ends) or "none"


def _number(value: float, places: int) -> str:
    if math.isnan(value):
        return "-"
    return f"{value:z.{places}f}" if abs(value) < 1e7 else f"{value:.1e}"


def _month(day: Any) -> str:
    # NaT, the blank date, is the one that does not equal itself.
    return f"{day:%b'%y}" if day == day else ""


def _panels(header: Line, lines: list[Line], title: str) -> Iterator[View]:
    """Share the scenarios among as few tables as fit the page, each led by the labels."""
    from pandas import DataFrame

    page = min(_WIDTH, shutil.get_terminal_size().columns) if sys.stdout.isatty() else _WIDTH
    columns = list(zip(header, *lines, strict=True))
    widths = [max(map(len, column)) for column in columns]
    panels: list[list[int]] = [[]]
    for position in range(2, len(columns)):
        if panels[-1] and sum(widths[each] + _GAP for each in (0, 1, *panels[-1], position)) - _GAP > page:
            panels.append([])
        panels[-1].append(position)
    for number, panel in enumerate(panels):
        table = [*columns[:2], *([cell.rjust(widths[each]) for cell in columns[each]] for each in panel)]
        yield View(DataFrame({column[0]: column[1:] for column in table}), "" if number else title)
