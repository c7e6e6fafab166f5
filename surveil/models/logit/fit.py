"""Fits the paper's equations 2 to 4 to loan histories. Whatever is not fitted keeps its published value."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from surveil.core.errors import InputError
from surveil.core.least_squares import check_independent, least_squares
from surveil.core.phrases import Phrase, phrase
from surveil.core.progress import Progress
from surveil.core.units import Bools, Floats, Ints
from surveil.economy.history import EconomicHistory
from surveil.models.logit.coefficients import PARAMETERS, REFINANCE, SEVERITY
from surveil.models.logit.multinomial import Exit, fit_multinomial
from surveil.models.logit.own import EQUATIONS, free_rows, in_words
from surveil.models.logit.panel import DEFAULTED, PREPAID, LoanHistories, Panel, covariates, panel_of
from surveil.terms.scenario.logit import Equations, Hazard, Prepayment, Severity

TERMS = tuple(Prepayment.model_fields | Severity.model_fields)
EVENTS_PER_COEFFICIENT = 10
"""The fewest defaults, prepayments or losses on which a coefficient is fitted."""
MOST_QUARTERS = 1_000_000
"""Of purchase loans, and of refinance loans. Beyond it, loans are sampled."""

_EXITS = ((DEFAULTED, Hazard), (PREPAID, Prepayment))
"""The two ways of leaving, in the order of the coefficients' columns, each with the terms that it may have."""
_LEVELS = ("original_ltv", "quarter", "cohort")
"""The terms whose columns are flags, of which a row has at most one."""
_ADVICE = phrase("leave one out with {@terms}, or add other loans")
_BLOCK = 50_000
"""Rows whose regressors are worked out at once, which bounds the memory used."""


class Coefficient(NamedTuple):
    """One estimate beside the paper's. `se` is NaN for one that was held, and `published` for a year of origination."""

    equation: str
    term: str
    segment: str
    estimate: float
    se: float
    published: float


class Fitted(NamedTuple):
    """The equations that there were data for: as rows of a table, and as a scenario states them."""

    coefficients: list[Coefficient]
    equations: Equations
    notes: list[str]


class _Design(NamedTuple):
    """The regressors. `terms` and `segments` name the columns, such as "ltv" and "from 60"."""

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
    """Fit the named terms of every equation that has enough events; refuse if none has.

    Default and prepayment are fitted together by maximum likelihood, once for purchase loans and once for refinances
    (equations 2 and 3). Severity is fitted by least squares, on the defaults whose loss is final (equation 4).
    """
    found: list[Coefficient] = []
    notes: list[str] = []
    thin: list[str] = []

    def chosen(design: _Design, column: int, events: Bools, allowed: Collection[str]) -> Bools:
        """Return the columns to fit in one equation, and note how many events they rest on or lack."""
        wanted = np.isin(design.terms, [term for term in terms if term in allowed])
        free = wanted & _informed(design, events)
        name, count = in_words(EQUATIONS[column]), events.sum()
        # With few events hardly a column is informed, which must not pass for a fit of them all.
        needed = EVENTS_PER_COEFFICIENT * max(int(free.sum()), len(set(design.terms[wanted].tolist())))
        if count < needed:
            thin.append(
                f"too little data for {name}: {count:,} events, where its terms need {needed:,} or more"
            )
            return np.zeros_like(free)
        if free.any():
            notes.append(f"Fitted {name} on {count:,} events.")
        return free

    for purpose, word in enumerate(("purchase", "refinance")):
        loans = np.flatnonzero(histories.borrowers.refinance == purpose)
        if not len(loans):
            continue
        if len(sample := _sampled(histories, loans)) < len(loans):
            notes.append(f"The hazards use a random {len(sample):,} of the {len(loans):,} {word} loans.")
        panel = panel_of(histories, sample)
        design = _design(histories, panel, history, Prepayment.model_fields)
        outcomes = []
        for column, (outcome, model) in enumerate(_EXITS, REFINANCE * purpose):
            events = panel.outcome == outcome
            free = chosen(design, column, events, model.model_fields)
            start = _published(design, column)
            if free[design.terms == "cohort"].any():
                # The years that are not fitted become the base, in place of the paper's mean effect.
                start[design.terms == "cohort"] *= 0
            outcomes.append(Exit(in_words(EQUATIONS[column]), events, free, start))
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
        allowed = Severity.model_fields.keys() - {"uninsured"}
        if (free := chosen(design, SEVERITY, np.ones(len(lost), np.bool_), allowed)).any():
            found += _fit_severity(design, free, histories.severity[lost])
    else:
        thin.append("too little data for severity: no default has a final loss")
    if not found:
        raise InputError(*thin, phrase("add loans, or fit fewer terms, as with {@terms:constant}"))
    notes += [f"Left as published, with {reason}." for reason in thin]
    return Fitted(found, _equations(found), notes)


def _sampled(histories: LoanHistories, loans: Ints) -> Ints:
    """Return as many of the loans as fit in `MOST_QUARTERS`, chosen at random but alike on every run."""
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
    """Return the paper's coefficient for each of the design's columns, in the equation numbered `column`."""
    tables, severity, _ = PARAMETERS["published"]
    values = np.zeros(len(design.terms))
    for term in set(design.terms.tolist()):
        known = getattr(severity, term) if term in severity._fields else free_rows(tables, term)[:, column]
        values[design.terms == term] = known
    return values


def _fit_severity(design: _Design, free: Bools, severity: Floats) -> list[Coefficient]:
    """Regress on the free columns what is left of severity after the published terms of the others (equation 4)."""
    columns = design.columns.astype(np.float64)
    names = np.array(design.names)[free].tolist()
    estimates, errors = _published(design, SEVERITY), np.full(len(free), np.nan)
    check_independent(columns[:, free].T @ columns[:, free], names, "severity", _ADVICE)
    rest = severity - columns[:, ~free] @ estimates[~free]
    fit = least_squares(rest, dict(zip(names, columns[:, free].T, strict=True)), intercept=False)
    estimates[free], errors[free] = fit.coefficients, fit.errors
    return _listed(design, SEVERITY, estimates, errors)


def _listed(design: _Design, column: int, estimates: Floats, errors: Floats) -> list[Coefficient]:
    """List the terms of which any part was fitted, leaving out years in which these loans have no rows."""
    fitted = np.isin(design.terms, design.terms[np.isfinite(errors)])
    years = design.terms == "cohort"
    published = np.where(years, np.nan, _published(design, column))
    equation, terms = EQUATIONS[column], design.terms.tolist()
    return [
        Coefficient(equation, terms[n], design.segments[n], estimates[n], errors[n], published[n])
        for n in np.flatnonzero(fitted & (~years | design.columns.any(axis=0)))
    ]


def _equations(found: list[Coefficient]) -> Equations:
    """State the estimates as a scenario does, to seven digits."""
    values: dict[str, dict[str, list[float]]] = {}
    for one in found:
        values.setdefault(one.equation, {}).setdefault(one.term, []).append(float(one.estimate))

    def stated(term: str, parts: list[float]) -> float | list[float]:
        if term == "cohort" or len(parts) == 1:  # Projections use the mean cohort, as the paper does.
            return float(f"{np.mean(parts):.7g}")
        return [float(f"{part:.7g}") for part in parts]

    if wild := next((one for one in found if abs(one.estimate) > 1000), None):
        raise InputError(Phrase(f"{wild.term} varies too little to fit {in_words(wild.equation)}; ", _ADVICE))
    return Equations.model_validate(
        {name: {term: stated(term, parts) for term, parts in own.items()} for name, own in values.items()}
    )
