"""Builds the Typer application from the command modules."""

import dataclasses
import functools
import inspect
from collections.abc import Callable
from typing import Annotated, Any

import typer

from surveil import __version__
from surveil.cli import (
    catalog,
    demo,
    models,
    options,
    portfolio,
    pricing,
    quote,
    runs,
    stress,
    studies,
    surveillance,
    validation,
)
from surveil.cli.output import Result, choose_format, emit

Command = Callable[..., Result | str]

PANELS: dict[str, list[Command]] = {
    "Load and replay": [
        demo.demo,
        catalog.load,
        catalog.deals,
        catalog.show,
        catalog.scenarios,
        runs.replay,
    ],
    "Inspect a run": [
        runs.breaches,
        runs.triggers,
        runs.ledger,
        runs.explain,
        runs.events,
        runs.payments,
        runs.summary,
        runs.compare,
        runs.runs,
        runs.delete,
    ],
    "Watch and report": [
        portfolio.portfolio,
        runs.report,
        surveillance.watch,
        surveillance.tie_out,
        surveillance.reported,
        catalog.withdraw,
    ],
    "Value and price": [
        quote.quote,
        pricing.price,
        pricing.risk,
        pricing.value,
        stress.grid,
        stress.breakeven,
        stress.reverse,
    ],
    "Loans and the economy": [
        models.tape,
        models.backtest,
        models.series,
        models.fetch,
        models.estimate,
        models.fit_transition,
        models.fit_prepayment,
    ],
    "Fees, costs and hedges": [
        studies.fee,
        studies.fee_grid,
        studies.capital_fee,
        studies.cost,
        studies.fair_value,
        models.fit_logit,
        studies.loss_index,
        studies.hedge,
        studies.hedge_model,
    ],
    "Check the models": [validation.validate],
}


def build_app(wanted: str = "") -> typer.Typer:
    """Return the application, with its commands in panels that follow the order of the work.

    If `wanted` names a command, only that one is built, which saves a twentieth of a replay's time.
    """
    app = typer.Typer(
        help="Replay stress scenarios through STACR and CAS deals. Start with `surveil demo`.",
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        # Without a default of its own, an unset --help is read through pydantic, which is slow to import.
        context_settings={"help_option_names": ["-h", "--help"], "default_map": {"help": False}},
    )
    app.callback()(_common)
    every = [(panel, command) for panel, commands in PANELS.items() for command in commands]
    named = [(panel, command) for panel, command in every if command.__name__.replace("_", "-") == wanted]
    for panel, command in named or every:
        app.command(rich_help_panel=panel)(_printing(command))
    return app


def _print_version(asked: bool) -> None:
    if asked:
        print(f"surveil {__version__}")
        raise typer.Exit


def _common(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Only flags belong here: typer imports pydantic to read any other option, even on the way to --help."""


def _printing(command: Command) -> Callable[..., None]:
    """Give a command --format and --out, and spread each dataclass parameter into one option per field.

    A command that declares `out` writes that file itself, and what it returns is printed as it is.
    """
    declared = inspect.signature(command).parameters
    groups: dict[str, Any] = {
        n: p.annotation for n, p in declared.items() if dataclasses.is_dataclass(p.annotation)
    }

    @functools.wraps(command)
    def run(context: typer.Context, **arguments: Any) -> None:
        form, out = (None, None) if "out" in declared else (arguments.pop("form"), arguments.pop("out"))
        for name, group in groups.items():
            arguments[name] = group(
                **{field.name: arguments.pop(field.name) for field in dataclasses.fields(group)}
            )
        if "db" in arguments:
            arguments["db"] = arguments["db"] or context.obj
        form = choose_format(form, out)
        result = command(**arguments)
        emit(result, form, out)
        raise typer.Exit(result.status if isinstance(result, Result) else 0)

    parameters = [_keyword("context", typer.Context, inspect.Parameter.empty)]
    for name, parameter in declared.items():
        for part in inspect.signature(groups[name]).parameters.values() if name in groups else [parameter]:
            parameters.append(_keyword(part.name, part.annotation, part.default))
    if "out" not in declared:
        parameters += [_keyword("form", options.Format, None), _keyword("out", options.Out, None)]
    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return run


def _keyword(name: str, annotation: Any, default: Any) -> inspect.Parameter:
    return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, annotation=annotation, default=default)
