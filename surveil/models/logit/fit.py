"""Fits the paper's equations 2 to 4 to loan histories. Whatever is not fitted keeps its published value."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from surveil.core.errors import InputError
from surveil.core.least_squares import check_independent, least_squares
from surveil.core.progress import Progress
from surveil.core.units import Bools, Floats, Ints
from surveil.economy.history import EconomicHistory
from surveil.models.logit.coefficients import PARAMETERS, REFINANCE, SEVERITY
from surveil.models.logit.multinomial import Exit, fit_multinomial
from surveil.models.logit.own import EQUATIONS, free_rows
from surveil.models.logit.panel import DEFAULTED, PREPAID, LoanHistories, Panel, covariates, panel_of
from surveil.terms.scenario.logit import Equations, Hazard, Prepayment, Severity

TERMS = tuple(Prepayment.model_fields | Severity.model_fields)
EVENTS_PER_COEFFICIENT = 10
MOST_QUARTERS = 1_000_000
"""Of purchase loans, and of refinance loans. Beyond it, loans are sampled."""

_LEVELS = ("original_ltv", "quarter", "cohort")
_ADVICE = "leave one out with --terms, or add other loans"
_BLOCK = 50_000


class Coefficient(NamedTuple):
    """`se` is NaN for one that was held, and `published` for a year of origination."""

    equation: str
    term: str
    segment: str
    estimate: float
    se: float
    published: float


class Fitted(NamedTuple):
    """The equations that there were data for."""

    coefficients: list[Coefficient]
    equations: Equations
    notes: list[str]


class _Design(NamedTuple):
    terms: NDArray[np.str_]
    segments: list[str]
    columns: NDArray[np.float32]
    """Shape (rows, terms). Single precision, since there may be a million rows."""

    @property
    def names(self) -> list[str]:
        return [f"{term} {segment}".strip() for term, segment in zip(self.terms, self.segments, strict=True)]


def fit_equations(
    histories: LoanHistories, history: EconomicHistory, terms: Collection[str], progress: Progress
) -> Fitted:
    """Fit the named terms of every equation that has enough events; refuse if none has."""
    found: list[Coefficient] = []
    notes: list[str] = []
    thin: list[str] = []

    def chosen(design: _Design, column: int, events: Bools, allowed: Collection[str]) -> Bools:
        wanted = np.isin(design.terms, [term for term in terms if term in allowed])
        free, name = wanted & _informed(design, events), EQUATIONS[column].replace("_", " ")
        # With few events hardly a column is informed, which must not pass for a fit of them all.
        needed = EVENTS_PER_COEFFICIENT * max(int(free.sum()), len(set(design.terms[wanted].tolist())))
        if events.sum() >= needed:
            notes.extend([f"Fitted {name} on {events.sum():,} events."] * bool(free.any()))
            return free
        thin.append(
            f"too little data for {name}: {events.sum():,} events, where its terms need {needed:,} or more"
        )
        return np.zeros_like(free)

    for purpose, word in enumerate(("purchase", "refinance")):
        loans = np.flatnonzero(histories.borrowers.refinance == purpose)
        if not len(loans):
            continue
        if len(sample := _sampled(histories, loans)) < len(loans):
            notes.append(f"The hazards use a random {len(sample):,} of the {len(loans):,} {word} loans.")
        panel, outcomes = panel_of(histories, sample), []
        design = _design(histories, panel, history, Prepayment.model_fields)
        for column, (outcome, model) in enumerate(
            ((DEFAULTED, Hazard), (PREPAID, Prepayment)), REFINANCE * purpose
        ):
            events = panel.outcome == outcome
            free = chosen(design, column, events, model.model_fields)
            start = _published(design, column)
            start[design.terms == "cohort"] *= not (free & (design.terms == "cohort")).any()
            outcomes.append(Exit(EQUATIONS[column].replace("_", " "), events, free, start))
        if any(outcome.free.any() for outcome in outcomes):
            estimates, errors = fit_multinomial(design.columns, design.names, outcomes, _ADVICE)
            for row in range(len(outcomes)):
                found += _listed(design, REFINANCE * purpose + row, estimates[row], errors[row])
        progress(purpose + 1, 2)

    lost = np.flatnonzero(np.isfinite(histories.severity))
    if len(lost):
        panel = Panel(lost, histories.last_quarter[lost], histories.outcome[lost])
        design = _design(histories, panel, history, Severity.model_fields.keys() - {"cohort"})
        # With `insured`, `uninsured` adds up to the constant.
        free = chosen(
            design, SEVERITY, np.ones(len(lost), np.bool_), Severity.model_fields.keys() - {"uninsured"}
        )
        found += _fit_severity(design, free, histories.severity[lost]) if free.any() else []
    else:
        thin.append("too little data for severity: no default has a final loss")
    if not found:
        raise InputError(*thin, "add loans, or fit fewer terms, as with --terms constant")
    notes += [f"Left as published, with {reason}." for reason in thin]
    return Fitted(found, _equations(found), notes)


def _sampled(histories: LoanHistories, loans: Ints) -> Ints:
    shuffled = np.random.default_rng(0).permutation(loans)
    quarters = np.cumsum((histories.last_quarter - histories.first_quarter + 1)[shuffled])
    return np.sort(shuffled[quarters <= MOST_QUARTERS])


def _design(
    histories: LoanHistories, panel: Panel, history: EconomicHistory, names: Collection[str]
) -> _Design:
    columns = np.empty(0, dtype=np.float32)
    for first in range(0, len(panel.loan), _BLOCK):
        found = covariates(histories, Panel._make(part[first : first + _BLOCK] for part in panel), history)
        kept = {name: found[name] for name in TERMS if name in names}
        block = np.hstack([term.columns for term in kept.values()])
        columns = columns if first else np.empty((len(panel.loan), block.shape[1]), dtype=np.float32)
        columns[first : first + _BLOCK] = block
    terms = np.array([name for name, term in kept.items() for _ in term.labels])
    return _Design(terms, [label for term in kept.values() for label in term.labels], columns)


def _informed(design: _Design, events: Bools) -> Bools:
    """Find the columns that have enough events away from each of their ends, such as both values of a flag."""
    seen = design.columns[events]
    ends = (seen > design.columns.min(axis=0)).sum(axis=0), (seen < design.columns.max(axis=0)).sum(axis=0)
    free = (np.minimum(*ends) >= EVENTS_PER_COEFFICIENT) | (design.terms == "constant")
    for term in _LEVELS:
        levels = np.flatnonzero(free & (design.terms == term))
        if len(levels) and len(seen) - seen[:, levels].sum() < EVENTS_PER_COEFFICIENT:
            free[levels[seen[:, levels].sum(axis=0).argmax()]] = False  # The commonest becomes the base.
    return np.asarray(free)


def _published(design: _Design, column: int) -> Floats:
    tables, severity, _ = PARAMETERS["published"]
    values = np.zeros(len(design.terms))
    for term in set(design.terms.tolist()):
        known = getattr(severity, term) if term in severity._fields else free_rows(tables, term)[:, column]
        values[design.terms == term] = known
    return values


def _fit_severity(design: _Design, free: Bools, severity: Floats) -> list[Coefficient]:
    columns, names = design.columns.astype(np.float64), np.array(design.names)[free].tolist()
    estimates, errors = _published(design, SEVERITY), np.full(len(free), np.nan)
    check_independent(columns[:, free].T @ columns[:, free], names, "severity", _ADVICE)
    rest = severity - columns[:, ~free] @ estimates[~free]
    fit = least_squares(rest, dict(zip(names, columns[:, free].T, strict=True)), intercept=False)
    estimates[free], errors[free] = fit.coefficients, fit.errors
    return _listed(design, SEVERITY, estimates, errors)


def _listed(design: _Design, column: int, estimates: Floats, errors: Floats) -> list[Coefficient]:
    """List the terms of which any part was fitted, leaving out years in which these loans have no rows."""
    fitted, years = np.isin(design.terms, design.terms[np.isfinite(errors)]), design.terms == "cohort"
    published = np.where(years, np.nan, _published(design, column))
    return [
        Coefficient(
            EQUATIONS[column], str(design.terms[n]), design.segments[n], estimates[n], errors[n], published[n]
        )
        for n in np.flatnonzero(fitted & (~years | design.columns.any(axis=0)))
    ]


def _equations(found: list[Coefficient]) -> Equations:
    values: dict[str, dict[str, list[float]]] = {}
    for one in found:
        values.setdefault(one.equation, {}).setdefault(one.term, []).append(float(one.estimate))

    def stated(term: str, parts: list[float]) -> float | list[float]:
        if term == "cohort" or len(parts) == 1:  # Projections use the mean cohort, as the paper does.
            return float(f"{np.mean(parts):.7g}")
        return [float(f"{part:.7g}") for part in parts]

    if wild := next((one for one in found if abs(one.estimate) > 1000), None):
        raise InputError(f"{wild.term} varies too little to fit {wild.equation.replace('_', ' ')}; {_ADVICE}")
    return Equations.model_validate(
        {name: {term: stated(term, parts) for term, parts in own.items()} for name, own in values.items()}
    )
