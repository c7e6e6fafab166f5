"""Every curve that a scenario holds: where it lies, and what an analyst calls it."""

from collections.abc import Iterator, Sequence
from typing import Any, Literal, NamedTuple, TypeVar

from surveil.core.model import Model
from surveil.terms.scenario.curves import Curve
from surveil.terms.scenario.scenario import Scenario
from surveil.terms.us_states import STATE_NAMES

_Terms = TypeVar("_Terms", bound=Model)


class CurveRole(NamedTuple):
    """One place for a curve. `keys` lead to it from the scenario.

    It is of the pool's collections, of the index, or of the economy: a level, a change in points since the start,
    or a growth in percent since the start.
    """

    keys: tuple[str, ...]
    words: str
    kind: Literal["pool", "index", "level", "change", "growth"]
    is_gap: bool = False
    """Whether it is a state's growth over the nation's, which holds after the curve ends."""


ROLES = (
    CurveRole(("cpr",), "CPR", "pool"),
    CurveRole(("cdr",), "CDR", "pool"),
    CurveRole(("severity_pct",), "severity", "pool"),
    CurveRole(("lag_months",), "lag", "pool"),
    CurveRole(("lag_months", "lognormal", "mean_months"), "mean lag", "pool"),
    CurveRole(("delinquency_pct",), "delinquency", "pool"),
    CurveRole(("rate_cut_pct",), "rate cut", "pool"),
    CurveRole(("transition", "defaults_multiple"), "defaults multiple", "pool"),
    CurveRole(("transition", "prepayment_multiple"), "prepayment multiple", "pool"),
    CurveRole(("transition", "severity_multiple"), "severity multiple", "pool"),
    CurveRole(("index_pct",), "index", "index"),
    CurveRole(("economy", "house_prices_pct"), "house price", "growth"),
    CurveRole(("economy", "unemployment_pct"), "unemployment", "level"),
    CurveRole(("economy", "unemployment_change_pct"), "unemployment", "change"),
    CurveRole(("economy", "ten_year_pct"), "10-year yield", "level"),
    CurveRole(("economy", "ten_year_change_pct"), "10-year yield", "change"),
    CurveRole(("economy", "mortgage_rate_pct"), "mortgage rate", "level"),
    CurveRole(("economy", "mortgage_rate_change_pct"), "mortgage rate", "change"),
)
ROLE_OF_KEY = {role.keys[-1]: role for role in ROLES}
_BY_STATE = ("transition", "state_prices_pct")
"""The keys that lead to a mapping with a curve for each state."""


def curve_key(location: Sequence[object]) -> str:
    """Return the key of `ROLE_OF_KEY` by whose unit and dates a value is read. It is its own, but for a state's."""
    return "house_prices_pct" if tuple(location[:-1]) == _BY_STATE else str(location[-1])


def curves_in(scenario: Scenario) -> Iterator[tuple[CurveRole, Any]]:
    """Yield what the scenario has in each place for a curve, unless that is nothing."""
    for role in ROLES:
        found: Any = scenario
        for key in role.keys:
            found = getattr(found, key, None)
        if found is not None:
            yield role, found
    for code, curve in ((scenario.transition and scenario.transition.state_prices_pct) or {}).items():
        yield (
            CurveRole((*_BY_STATE, code), f"{STATE_NAMES[code]} house price", "growth", is_gap=True),
            curve,
        )


def with_curve(terms: _Terms, keys: tuple[str, ...], curve: Curve | None) -> _Terms:
    """Return a copy with the curve at `keys` replaced. Nothing is checked, so it must come from a checked one."""
    first, rest = keys[0], keys[1:]
    inner = getattr(terms, first)
    if isinstance(inner, dict):
        return terms.model_copy(update={first: inner | {rest[0]: curve or 0.0}})
    return terms.model_copy(update={first: with_curve(inner, rest, curve) if rest else curve})
