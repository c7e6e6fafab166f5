"""The words by which term sheets, and surveil's own tables, name a deal's terms.

Case, spaces and punctuation never matter, and a key may end in its unit: `Margin (bps)` is `margin_bp`.
"""

import re
from collections.abc import Iterable
from difflib import get_close_matches
from functools import lru_cache
from typing import Literal, NamedTuple

from surveil.core.model import Location
from surveil.readers.documents.validation import unknown_key

Holds = Literal["text", "names", "date", "count", "money", "percent", "margin", "months", "as is"]


class Key(NamedTuple):
    """Where a term goes, what it holds, and its spellings without a unit. `usual` is the one to suggest."""

    at: Location
    holds: Holds
    usual: str
    spellings: tuple[str, ...]


def _key(at: str, holds: Holds, usual: str, others: str = "") -> Key:
    stem = re.sub("_(pct|bp)$", "", usual)
    return Key(tuple(at.split(".")) if at else (), holds, usual, (stem, *others.split()))


UNUSED: Location = ()
"""The place of what a term sheet prints and surveil has no use for."""

_MEANS = (
    _key(
        "pool.wac_pct",
        "percent",
        "wac_pct",
        "gross_wac gwac coupon rate note_rate mortgage_rate interest_rate",
    ),
    _key("pool.wam", "months", "wam", "warm remaining_term remaining_maturity weighted_average_maturity"),
    _key("pool.original_term", "months", "original_term", "orig_term"),
    _key("pool.wala", "months", "wala", "age loan_age seasoning"),
    _key("pool.fico", "count", "fico", "score credit_score fico_score"),
    _key("pool.ltv_pct", "percent", "ltv_pct", "oltv loan_to_value loan_to_value_ratio ltv_ratio"),
    _key("pool.dti_pct", "percent", "dti_pct", "debt_to_income debt_to_income_ratio dti_ratio"),
)
_POOL_BALANCE = (
    "cutoff_balance cutoff_date_balance cutoff_upb pool_upb pool_size upb reference_pool reference_pool_balance "
    "reference_pool_upb reference_pool_size"
)
_OF_THE_POOL = (
    *_MEANS,
    _key("pool.loan_count", "count", "loan_count", "loans number_of_loans no_of_loans num_loans n_loans"),
    _key("", "text", "cutoff_date", "cltv ocltv average_balance average_loan_size average_loan_balance"),
)
POOL_KEYS = (
    *_OF_THE_POOL,
    _key("cutoff_balance", "money", "pool_balance", f"{_POOL_BALANCE} balance size"),
    *(_key(f"pool.{name}", "as is", name) for name in ("rep_lines", "credit_mix", "state_shares_pct")),
)
DEAL_KEYS = (
    _key("name", "text", "name", "deal deal_name series transaction"),
    _key("program", "text", "program", "programme issuer shelf"),
    _key("description", "text", "description"),
    _key("illustrative", "text", "illustrative"),
    _key("template", "names", "template", "templates"),
    _key(
        "closing_date",
        "date",
        "closing_date",
        "closing close_date settlement settlement_date settle_date issue_date effective_date",
    ),
    _key(
        "first_payment_date",
        "date",
        "first_payment_date",
        "first_payment first_pay first_pay_date first_distribution_date",
    ),
    _key(
        "maturity_date",
        "date",
        "maturity_date",
        "maturity legal_maturity final_maturity final_maturity_date legal_final legal_final_maturity "
        "stated_maturity scheduled_maturity scheduled_maturity_date",
    ),
    _key("maturity_payment", "count", "maturity_payment"),
    _key(
        "call_date",
        "date",
        "call_date",
        "call first_call first_call_date callable_from optional_call optional_call_date early_redemption "
        "early_redemption_date optional_redemption optional_redemption_date",
    ),
    _key("calls.clean_up_pct", "percent", "clean_up_pct", "clean_up_call"),
    _key("cutoff_balance", "money", "pool_balance", _POOL_BALANCE),
    _key("index", "text", "index", "index_name benchmark"),
    _key(
        "index.initial_pct", "percent", "index_pct", "index_rate index_level sofr sofr_rate libor libor_rate"
    ),
    _key(
        "tests.credit_enhancement.minimum_pct",
        "percent",
        "min_credit_enhancement_pct",
        "minimum_credit_enhancement minimum_credit_enhancement_test credit_enhancement_test min_ce min_enhancement",
    ),
    _key("retained_pct", "percent", "retained_pct", "retention risk_retention retained_share"),
    _key("classes", "as is", "classes", "tranches layers stack capital_structure"),
    _key("", "text", "pricing_date"),
    *_OF_THE_POOL,
)
CLASS_KEYS = (
    _key("name", "text", "name", "class tranche class_name tranche_name note_class"),
    _key(
        "attach_pct",
        "percent",
        "attach_pct",
        "attachment attachment_point attach_point credit_enhancement enhancement ce subordination credit_support",
    ),
    _key("detach_pct", "percent", "detach_pct", "detachment detachment_point detach_point"),
    _key("thickness_pct", "percent", "thickness_pct", "width tranche_thickness"),
    _key(
        "balance",
        "money",
        "size",
        "balance amount face class_size class_balance principal_balance tranche_size",
    ),
    _key(
        "note_balance",
        "money",
        "note_balance",
        "note_size note_amount notes offered offered_amount offered_balance issued sold_balance",
    ),
    _key("retained_balance", "money", "retained_balance", "retained_amount retained_size"),
    _key("layer_balance", "money", "layer_balance", "layer_size reference_tranche_size"),
    _key("retained_pct", "percent", "retained_pct", "retention retained_share"),
    _key("sold_pct", "percent", "sold_pct", "sold_share"),
    _key("margin_pct", "margin", "margin_bp", "spread coupon class_coupon coupon_spread premium"),
    _key("senior", "text", "senior"),
    _key("retained_name", "text", "retained_name"),
    _key("aliases", "names", "aliases", "cusip cusips"),
    _key("", "text", "rating", "ratings expected_rating expected_ratings wal window principal_window price"),
)

# What ends a key, and how a value with that unit is written.
UNITS = {
    **dict.fromkeys(("pct", "percent"), "pct"),
    **dict.fromkeys(("bp", "bps"), "bp"),
    **dict.fromkeys(("k", "000", "000s", "thousands"), "k"),
    **dict.fromkeys(("m", "mm", "mn", "million", "millions", "musd"), "m"),
    **dict.fromkeys(("b", "bn", "billion", "billions"), "bn"),
    **dict.fromkeys(("months", "mos"), "months"),
    **dict.fromkeys(("years", "yrs"), "years"),
}
UNITS_OF: dict[Holds, tuple[str, ...]] = {
    "money": ("k", "m", "bn"),
    "percent": ("pct", "bp"),
    "margin": ("pct", "bp"),
    "months": ("months", "years"),
    "date": ("years",),
}
_ADDS_NOTHING = {"in", "usd", "initial", "original", "orig"}
_MEAN = {"wa", "weighted", "wtd", "average", "avg", "mean", "pool"}
# A share of the pool or of the layer, under a word that otherwise means dollars.
_IN_PERCENT = {"size": "thickness", "tranchesize": "thickness", "offered": "sold"}


@lru_cache(maxsize=1024)
def find_key(typed: str, keys: tuple[Key, ...]) -> tuple[Key, str] | None:
    """Return the term that a key names and the unit that it ends in, or None."""
    words = re.findall("[a-z0-9]+", typed.casefold().replace("%", " pct ").replace("basis points", "bp"))
    words = [word for word in words if word not in _ADDS_NOTHING or "term" in words]
    unit = UNITS[words.pop()] if len(words) > 1 and words[-1] in UNITS else ""
    if not unit and len(words) > 1 and words[0] == "pct":
        unit = words.pop(0)
    stem, of_mean = "".join(words), "".join(word for word in words if word not in _MEAN)
    stem = _IN_PERCENT.get(stem, stem) if unit == "pct" else stem
    for wanted, among in ((stem, keys), (of_mean, [key for key in keys if key in _MEANS])):
        for key in among:
            fits = not unit or unit in UNITS_OF.get(key.holds, ()) or key.at == UNUSED or key.holds == "as is"
            # `index` is the rate's name, and `index_pct` its level.
            if fits and wanted in (spelling.replace("_", "") for spelling in key.spellings):
                return key, unit
    return None


def misspelt(typed: str, keys: Iterable[Key]) -> Key | None:
    """Return the key that an unknown word is within a letter or so of."""
    by_spelling = {spelling: key for key in keys for spelling in key.spellings}
    near = get_close_matches("_".join(re.findall("[a-z]+", typed.casefold())), by_spelling, n=1, cutoff=0.75)
    return by_spelling[near[0]] if near else None


def unknown(typed: str, keys: tuple[Key, ...], others: Iterable[str]) -> str:
    """Word the fault of a key that is neither among `keys` nor `others`, with the usual spelling of the nearest."""
    usual = {spelling: key.usual for key in keys if key.at for spelling in key.spellings}
    usual |= {name: name for name in (*others, *usual.values())}
    near = get_close_matches(re.sub(r"\W+", "_", typed.casefold()).strip("_"), usual, n=2, cutoff=0.7)
    if meant := list(dict.fromkeys(usual[word] for word in near)):
        return f"is not a known key. Did you mean {' or '.join(meant)}?"
    return unknown_key(typed, sorted(set(usual.values())))
