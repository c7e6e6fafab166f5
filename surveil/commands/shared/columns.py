"""The columns of an estimate and its standard error."""

import re
from collections.abc import Mapping

from surveil.core.estimates import Estimate


def error_column(figure: str) -> str:
    """Name a figure's standard error: fair_spread_se_bp, price_se."""
    return re.sub(r"(_bp|_pct|_years|)$", r"_se\1", figure, count=1)


def with_errors(figures: Mapping[str, Estimate]) -> dict[str, float]:
    """Follow each figure with its standard error."""
    return {
        column: number
        for name, figure in figures.items()
        for column, number in ((name, figure.value), (error_column(name), figure.error))
    }
