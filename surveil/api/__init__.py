"""The public Python API: one function for each command, returning a DataFrame.

Every function takes `db`, a path or URL (default: $SURVEIL_DB, else ./surveil.db). A frame's
`attrs["notes"]` holds what the command would print beside it, such as the basis and the assumed terms.
Bad input raises `InputError`. Only the names in `__all__` are public.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from surveil.terms.errors import InputError, SurveilError

if TYPE_CHECKING:
    from surveil.api._backtest import backtest
    from surveil.api._breaches import breaches
    from surveil.api._breakeven import breakeven
    from surveil.api._catalog import as_file, deals, scenarios, show, terms
    from surveil.api._cost import cost
    from surveil.api._estimate import economy_file, estimate
    from surveil.api._explain import explain
    from surveil.api._fair_value import fair_value
    from surveil.api._fee import capital_fee, fee
    from surveil.api._fee_grid import fee_grid
    from surveil.api._fit_logit import fit_logit
    from surveil.api._grid import grid
    from surveil.api._hedge import hedge
    from surveil.api._hedge_index import loss_index
    from surveil.api._hedge_model import hedge_model
    from surveil.api._inspect import events, ledger, payments, triggers
    from surveil.api._load import load, withdraw
    from surveil.api._prepayment import fit_prepayment, prepayment_file
    from surveil.api._price import price
    from surveil.api._price_results import risk
    from surveil.api._replay import replay
    from surveil.api._report import report
    from surveil.api._reverse import reverse
    from surveil.api._runs import compare, delete, runs, summary
    from surveil.api._series import fetch, series
    from surveil.api._tape import tape
    from surveil.api._tie_out import reported, tie_out
    from surveil.api._validate import validate
    from surveil.api._value import value
    from surveil.api._watch import watch

__all__ = [
    "InputError",
    "SurveilError",
    "as_file",
    "backtest",
    "breaches",
    "breakeven",
    "capital_fee",
    "compare",
    "cost",
    "deals",
    "delete",
    "economy_file",
    "estimate",
    "events",
    "explain",
    "fair_value",
    "fee",
    "fee_grid",
    "fetch",
    "fit_logit",
    "fit_prepayment",
    "grid",
    "hedge",
    "hedge_model",
    "ledger",
    "load",
    "loss_index",
    "payments",
    "prepayment_file",
    "price",
    "replay",
    "report",
    "reported",
    "reverse",
    "risk",
    "runs",
    "scenarios",
    "series",
    "show",
    "summary",
    "tape",
    "terms",
    "tie_out",
    "triggers",
    "validate",
    "value",
    "watch",
    "withdraw",
]

# Loaded on first use, so that a command imports only the libraries that it needs.
_MODULES = {
    "_breaches": "breaches",
    "_breakeven": "breakeven",
    "_catalog": "as_file deals scenarios show terms",
    "_cost": "cost",
    "_load": "load withdraw",
    "_prepayment": "fit_prepayment prepayment_file",
    "_price": "price",
    "_price_results": "risk",
    "_tie_out": "reported tie_out",
    "_watch": "watch",
    "_estimate": "economy_file estimate",
    "_explain": "explain",
    "_fair_value": "fair_value",
    "_fit_logit": "fit_logit",
    "_fee": "capital_fee fee",
    "_fee_grid": "fee_grid",
    "_grid": "grid",
    "_hedge": "hedge",
    "_hedge_index": "loss_index",
    "_hedge_model": "hedge_model",
    "_inspect": "events ledger payments triggers",
    "_replay": "replay",
    "_reverse": "reverse",
    "_series": "fetch series",
    "_backtest": "backtest",
    "_report": "report",
    "_runs": "compare delete runs summary",
    "_tape": "tape",
    "_validate": "validate",
    "_value": "value",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        for module, names in _MODULES.items():
            if name in names.split():
                return getattr(import_module(f"{__name__}.{module}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
