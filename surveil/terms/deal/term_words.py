"""What an analyst calls each term of a deal, for notes that name terms to someone who has not seen its file."""

import re
from collections.abc import Iterable

from surveil.core.phrases import with_and
from surveil.terms.deal.provenance import ATTACHMENTS

_TERMS = {
    "closing_date": "the closing date",
    "first_payment_date": "the first payment date",
    "first_payment_collection_months": "the first collection period",
    "maturity_payment": "the maturity",
    "cutoff_balance": "the cut-off balance",
    "index": "the index",
    "index.name": "the choice of index",
    "index.initial_pct": "the index at closing",
    "index.fallback": "the fallback from LIBOR",
    "index.fallback.from_date": "the date of the fallback from LIBOR",
    "index.fallback.spread_pct": "the fallback spread",
    "index.day_count": "the day count",
    "classes": "the classes",
    ATTACHMENTS: "every attachment point",
    "exchangeable": "the exchangeable classes",
    "tests": "the tests",
    "tests.credit_enhancement": "the credit enhancement test",
    "tests.credit_enhancement.minimum_pct": "the credit enhancement test's minimum",
    "tests.cumulative_loss": "the cumulative loss test",
    "tests.cumulative_loss.measure": "what the cumulative loss test counts",
    "tests.cumulative_loss.limits_pct": "the cumulative loss test's limits",
    "tests.cumulative_loss.step_payments": "how often the cumulative loss limit steps up",
    "tests.delinquency": "the delinquency test",
    "tests.delinquency.factor_pct": "the delinquency test's threshold",
    "tests.delinquency.average_payments": "the delinquency test's averaging period",
    "tests.delinquency.days_late": "how late a loan must be to count as distressed",
    "tests.ssra": "the supplemental reduction (SSRA)",
    "tests.ssra.threshold_pct": "the SSRA's threshold",
    "tests.a1_loss": "the A-1 loss test",
    "tests.a1_loss.limit_pct": "the A-1 loss test's limit",
    "principal": "the principal rules",
    "principal.locked_out": "which principal a failed test locks out",
    "principal.a1": "the senior class's repayment schedule",
    "principal.a1.tranche": "which class has a repayment schedule",
    "principal.a1.steps": "the senior class's scheduled amounts",
    "principal.a1.additional_from_payment": "when the scheduled class is repaid in full",
    "principal.senior_order": "the order of senior principal",
    "principal.subordinate_order": "the order of subordinate principal",
    "principal.supplemental_order": "the order of supplemental principal",
    "losses": "the loss rules",
    "losses.rule": "whether losses are actual or fixed",
    "losses.tiers": "the severity tiers",
    "losses.credit_event_months": "the months from default to credit event",
    "losses.modification_order": "the order of modification losses",
    "calls": "the calls",
    "calls.from_payment": "the first call date",
    "calls.clean_up_pct": "the clean-up call's level",
    "rounding": "the rounding",
    "rounding.percent_places": "the rounding of percentages",
    "rounding.principal_split": "the rounding of the senior percentage",
    "pool": "the pool's make-up",
    "pool.wac_pct": "the pool's WAC",
    "pool.wam": "the pool's WAM",
    "pool.wala": "the loans' age",
    "pool.fico": "the mean credit score",
    "pool.ltv_pct": "the mean LTV",
    "pool.dti_pct": "the mean DTI",
    "pool.loan_count": "the loan count",
    "pool.rep_lines": "the loans' rates and terms",
    "pool.credit_mix": "the borrowers' credit mix",
    "pool.state_shares_pct": "the pool's shares by state",
}
_OF_A_CLASS = {
    "note_balance": "sold balance",
    "retained_balance": "retained balance",
    "margin_pct": "margin",
    "senior": "seniority",
    "retained_name": "retained twin's name",
    "classes": "make-up",
    "": "terms",
}
_CLASS_TERM = re.compile(rf"(?:classes|exchangeable)\.(.+?)(?:\.({'|'.join(filter(None, _OF_A_CLASS))}))?")


def terms_in_words(terms: Iterable[str]) -> str:
    """Name terms, or groups of them, given by their paths. The same term of several classes is named once.

    >>> terms_in_words(["classes.M-1.margin_pct", "classes.M-2.margin_pct", "tests.delinquency.factor_pct"])
    "the margin of M-1/M-2 and the delinquency test's threshold"
    """
    classes_by_term: dict[str, list[str]] = {}
    for term in terms:
        if term not in _TERMS and (of_class := _CLASS_TERM.fullmatch(term)):
            classes_by_term.setdefault(_OF_A_CLASS[of_class[2] or ""], []).append(of_class[1])
        else:
            # One state's share goes by the name of them all.
            classes_by_term[_TERMS.get(term) or _TERMS[term.rpartition(".")[0]]] = []
    return with_and([_of_classes(term, names) for term, names in classes_by_term.items()])


def _of_classes(term: str, names: list[str]) -> str:
    if len(names) > 1:
        return f"the {term} of {'/'.join(names)}"
    return f"{names[0]}'s {term}" if names else term
