"""The public Python API: one function for each command, returning a DataFrame.

Every function takes `db`, a path or URL (default: $SURVEIL_DB, else ./surveil.db). A frame's
`attrs["notes"]` holds what the command would print beside it, such as the basis and the assumed terms.
Bad input raises `InputError`. Only the names in `__all__` are public.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

# The module that defines each name. It is imported on first use, so that a command loads only what it needs.
_HOMES = {
    "commands.catalog.listing": "as_file deals scenarios show terms",
    "commands.catalog.load": "load",
    "commands.catalog.withdraw": "withdraw",
    "commands.models.backtest": "backtest",
    "commands.models.estimate": "economy_file estimate",
    "commands.models.fit_logit": "fit_logit",
    "commands.models.fit_transition": "fit_transition",
    "commands.models.prepayment": "fit_prepayment prepayment_file",
    "commands.models.series": "fetch series",
    "commands.models.tape": "tape",
    "commands.portfolio.portfolio": "portfolio",
    "commands.pricing.price": "price",
    "commands.pricing.quote": "quote",
    "commands.pricing.value": "value",
    "commands.runs.explain": "explain",
    "commands.runs.listing": "compare delete runs summary",
    "commands.runs.plot": "plot",
    "commands.runs.price_results": "risk",
    "commands.runs.replay": "replay",
    "commands.runs.report": "report",
    "commands.runs.rows": "breaches events ledger payments triggers",
    "commands.shared.inputs": "Reading",
    "commands.shared.scenarios": "Assumptions",
    "commands.stress.grid": "grid",
    "commands.stress.thresholds": "breakeven reverse",
    "commands.studies.cost": "cost",
    "commands.studies.fair_value": "fair_value",
    "commands.studies.fee": "capital_fee fee",
    "commands.studies.fee_grid": "fee_grid",
    "commands.studies.fee_pools": "FeeOptions",
    "commands.studies.hedge": "hedge loss_index",
    "commands.studies.hedge_model": "hedge_model",
    "commands.surveillance.reported": "reported",
    "commands.surveillance.tie_out": "tie_out",
    "commands.surveillance.watch": "watch",
    "core.errors": "InputError Problem SurveilError",
    "validation.validate": "validate",
}
_HOME_OF = {name: module for module, names in _HOMES.items() for name in names.split()}

if TYPE_CHECKING:  # The same names again, for editors and type checkers, which cannot follow the table.
    from surveil.commands.catalog.listing import (
        as_file as as_file,
        deals as deals,
        scenarios as scenarios,
        show as show,
        terms as terms,
    )
    from surveil.commands.catalog.load import load as load
    from surveil.commands.catalog.withdraw import withdraw as withdraw
    from surveil.commands.models.backtest import backtest as backtest
    from surveil.commands.models.estimate import economy_file as economy_file, estimate as estimate
    from surveil.commands.models.fit_logit import fit_logit as fit_logit
    from surveil.commands.models.fit_transition import fit_transition as fit_transition
    from surveil.commands.models.prepayment import (
        fit_prepayment as fit_prepayment,
        prepayment_file as prepayment_file,
    )
    from surveil.commands.models.series import fetch as fetch, series as series
    from surveil.commands.models.tape import tape as tape
    from surveil.commands.portfolio.portfolio import portfolio as portfolio
    from surveil.commands.pricing.price import price as price
    from surveil.commands.pricing.quote import quote as quote
    from surveil.commands.pricing.value import value as value
    from surveil.commands.runs.explain import explain as explain
    from surveil.commands.runs.listing import (
        compare as compare,
        delete as delete,
        runs as runs,
        summary as summary,
    )
    from surveil.commands.runs.plot import plot as plot
    from surveil.commands.runs.price_results import risk as risk
    from surveil.commands.runs.replay import replay as replay
    from surveil.commands.runs.report import report as report
    from surveil.commands.runs.rows import (
        breaches as breaches,
        events as events,
        ledger as ledger,
        payments as payments,
        triggers as triggers,
    )
    from surveil.commands.shared.inputs import Reading as Reading
    from surveil.commands.shared.scenarios import Assumptions as Assumptions
    from surveil.commands.stress.grid import grid as grid
    from surveil.commands.stress.thresholds import breakeven as breakeven, reverse as reverse
    from surveil.commands.studies.cost import cost as cost
    from surveil.commands.studies.fair_value import fair_value as fair_value
    from surveil.commands.studies.fee import capital_fee as capital_fee, fee as fee
    from surveil.commands.studies.fee_grid import fee_grid as fee_grid
    from surveil.commands.studies.fee_pools import FeeOptions as FeeOptions
    from surveil.commands.studies.hedge import hedge as hedge, loss_index as loss_index
    from surveil.commands.studies.hedge_model import hedge_model as hedge_model
    from surveil.commands.surveillance.reported import reported as reported
    from surveil.commands.surveillance.tie_out import tie_out as tie_out
    from surveil.commands.surveillance.watch import watch as watch
    from surveil.core.errors import InputError as InputError, Problem as Problem, SurveilError as SurveilError
    from surveil.validation.validate import validate as validate
else:
    __all__ = sorted(_HOME_OF)

    def __getattr__(name: str) -> Any:
        if name not in _HOME_OF:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"surveil.{_HOME_OF[name]}"), name)

    def __dir__() -> list[str]:
        return __all__
