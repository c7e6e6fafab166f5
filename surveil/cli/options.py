"""How options are declared, and those that several commands share.

A command with many options declares them as a dataclass whose fields are named as the API's parameters are, and
passes them on with `vars`, so that only those which need parsing are written a second time.
"""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Literal, TypeVar

from typer import Argument, Option

from surveil.core.errors import InputError
from surveil.core.number_lists import check_commas

SIMULATION, _WHERE = "Simulation", "Where to compute"
_OUTPUT, _READ = "Database and output", "Ambiguous files"
_ASSUME = "Assumptions: a number, a list 5,8,12, a ramp 1:5,24:20 or FILE.csv:COLUMN"

_Value = TypeVar("_Value")
Number = float | None
Text = str | None
Texts = list[str] | None


def flag(usage: str, text: str, panel: str | None = None) -> object:
    """Declare an option by its usage, such as "--fee BP". A switch or a choice needs only the flag."""
    name, _, metavar = usage.partition(" ")
    return Option(name, metavar=metavar or None, help=text, rich_help_panel=panel)


Db = Annotated[Text, flag("--db PATH|URL", "Default: $SURVEIL_DB, else ./surveil.db.", _OUTPUT)]
Format = Annotated[
    Literal["table", "csv", "json"] | None,
    flag("--format", "Default: table, or what --out's ending implies.", _OUTPUT),
]
Out = Annotated[Path | None, flag("--out FILE", "Write to a file; .xlsx makes a workbook.", _OUTPUT)]

Deal = Annotated[
    str, Argument(metavar="DEAL", help="A name such as STACR-2026-DNA1 or 2026-dna1, or an alias.")
]
Deals = Annotated[Texts, Argument(metavar="[DEAL]...", help="Names such as 2026-dna1, or aliases.")]
AllDeals = Annotated[bool, flag("--all", "Every stored deal that is not illustrative.")]
Run = Annotated[int | None, Argument(metavar="[RUN]", help="A run's number. Default: the latest.")]
OneDeal = Annotated[Text, flag("--deal DEAL", "Only this deal of the run.")]
Tranche = Annotated[Text, flag("--tranche CLASS", "Only this class, such as M-2.")]
Scenario = Annotated[Text, flag("--scenario NAME|FILE", "See `surveil scenarios`.")]
To = Annotated[
    Literal["call", "clean-up", "maturity"] | None,
    flag("--to", "Exercise both calls, only the clean-up call (the default), or neither."),
]


AsOf = Annotated[
    Text,
    flag(
        "--as-of YYYY-MM|closing|today",
        "Start after this month's payment; today is estimated. Default: the latest reported.",
    ),
]
Estimate = Annotated[
    bool, flag("--estimate", "Fill gaps in reported months, or roll past the last, as a labelled estimate.")
]
ScenarioAsFile = Annotated[bool, flag("--as-file", "Print the scenario with the estimates, as YAML.")]


@dataclass(frozen=True)
class SpanFlags:
    """Where a projection starts and ends."""

    to: To = None
    as_of: AsOf = None
    estimate: Estimate = False


@dataclass(frozen=True)
class ReadFlags:
    """What a file cannot say about itself."""

    date_order: Annotated[
        Literal["mdy", "dmy"] | None, flag("--date-order", "Whether 03/04/2025 is March or April.", _READ)
    ] = None
    decimal: Annotated[Literal["point", "comma"] | None, flag("--decimal", "The decimal mark.", _READ)] = None
    rates: Annotated[
        Literal["percent", "fraction"] | None, flag("--rates", "Whether 0.05 is 0.05% or 5%.", _READ)
    ] = None
    sheet: Annotated[Text, flag("--sheet", "The sheet of a workbook.", _READ)] = None


def _curve(help_text: str) -> object:
    return Option(metavar="CURVE", help=help_text, rich_help_panel=_ASSUME)


Severity = Annotated[Text, _curve("Loss over defaulted balance, percent.")]
Lag = Annotated[Text, _curve("Months from default to loss.")]
Index = Annotated[Text, _curve("SOFR or LIBOR, percent.")]
LateDefault = Annotated[
    Number,
    flag(
        "--late-default PCT",
        "Percent of loans late at the start that also default. Default: the scenario's; with speeds alone, 0. "
        "The transition model takes none.",
    ),
]
Fail = Annotated[
    Texts, flag("--fail TEST[:FIRST-LAST]", "Force a test to fail, as in delinquency:13-24.", _ASSUME)
]
Delinquency = Annotated[Text, _curve("Percent of the pool that is late but will cure.")]


def _macro(metavar: str, help_text: str) -> object:
    return Option(metavar=metavar, help=help_text, rich_help_panel="Macro stress")


History = Annotated[Text, _macro("FILE", "The historic table that goes with a Federal Reserve scenario.")]
ModelName = Annotated[
    Text, _macro("NAME", "What turns the economy into defaults, such as logit. Default: transition.")
]
Parameters = Annotated[
    Text,
    _macro(
        "published|calibrated", "Of the logit model, which it selects, or of household. Default: calibrated."
    ),
]


def _setting(usage: str, help_text: str) -> object:
    return flag(usage, help_text, "Transition model")


@dataclass(frozen=True)
class TransitionFlags:
    """Changes to the transition model."""

    forbearance: Annotated[
        Text,
        _setting(
            "--forbearance PCT[:MONTH]", "Percent of the pool that goes late in a wave; 2020 had about 8."
        ),
    ] = None
    defaults_multiple: Annotated[
        Text, _setting("--defaults-multiple CURVE", "Times the chance of falling late: 2 doubles it.")
    ] = None
    prepayment_multiple: Annotated[
        Text, _setting("--prepayment-multiple CURVE", "Times the chance of prepaying.")
    ] = None
    severity_multiple: Annotated[
        Text, _setting("--severity-multiple CURVE", "Times the loss on a liquidation.")
    ] = None
    workouts: Annotated[
        Literal["crisis", "today"] | None,
        _setting("--workouts", "In a crash: as harsh as after 2007 (the default), or as gentle as today."),
    ] = None
    state_prices: Annotated[
        Texts,
        _setting(
            "--state-prices STATE=CURVE", "Percent on top of national house prices: FL=-25, or FL,CA=24:-25."
        ),
    ] = None


@dataclass(frozen=True)
class AssumptionFlags(TransitionFlags, ReadFlags):
    """Changes to a scenario."""

    cpr: Annotated[Text, _curve("Annual prepayment rate, percent; or 150PSA.")] = None
    cdr: Annotated[Text, _curve("Annual default rate, percent; or 200SDA.")] = None
    late_default: LateDefault = None
    severity: Severity = None
    lag: Lag = None
    delinquency: Delinquency = None
    rate_cut: Annotated[Text, _curve("Points cut from every loan's rate by modification.")] = None
    index: Index = None
    fail: Fail = None
    house_prices: Annotated[
        Text, _macro("CURVE", "Percent change from the start: 24:-20 falls a fifth over two years.")
    ] = None
    history: History = None
    model: ModelName = None
    parameters: Parameters = None


Paths = Annotated[int, flag("--paths N", "Simulated economies.", SIMULATION)]
Seed = Annotated[int, flag("--seed N", "The same seed gives the same numbers.", SIMULATION)]
Threads = Annotated[int | None, flag("--threads N", "Default: one for each core.", _WHERE)]
Scheduler = Annotated[Text, flag("--scheduler ADDRESS", "A dask scheduler.", _WHERE)]
Premia = Annotated[
    Texts, flag("--premia RISK=FACTOR", "Scale rates, credit or housing; 0 is off.", SIMULATION)
]


@dataclass(frozen=True)
class SimulationFlags:
    """How and where to simulate households."""

    loans: Annotated[
        int | None,
        flag("--loans N", "Households on each path, in the household model. Default: 1000.", SIMULATION),
    ] = None
    seed: Seed = 1
    economy: Annotated[
        Path | None, flag("--economy FILE", "From `surveil estimate --as-file`.", SIMULATION)
    ] = None
    threads: Threads = None
    scheduler: Scheduler = None


def number_words(text: Text, option: str) -> list[str]:
    """Split a list such as 0,5,10, unless its commas may be inside its numbers."""
    try:
        check_commas(text or "")
    except ValueError as error:
        raise InputError(f"{option}: {error}") from None
    return (text or "").replace(",", " ").split()


def numbers(text: Text, option: str) -> list[float]:
    """Read a list such as 0,5,10."""
    words = number_words(text, option)
    try:
        return list(dict.fromkeys(float(word) for word in words))
    except ValueError:
        raise InputError(
            f"{option} takes numbers with commas between them, such as 0,5,10; not {text}"
        ) from None


def names(texts: Texts) -> list[str]:
    """Read names or files, repeated or with commas between. A file's own name may hold a comma."""
    words = [
        word
        for text in texts or ()
        for word in ([text] if "," in text and Path(text[:255]).is_file() else text.split(","))
    ]
    return [word.strip() for word in words if word.strip()]


def named_numbers(texts: Texts, option: str) -> dict[str, float]:
    """Read NAME=NUMBER, repeated or with commas between. A number alone is named "*"."""
    return _named(texts, option, float)


def named_prices(texts: Texts, option: str) -> dict[str, str]:
    """Like `named_numbers`, but leave each price as text, for the API to read in decimals or in 32nds."""
    return _named(texts, option, str)


def _named(texts: Texts, option: str, read: Callable[[str], _Value]) -> dict[str, _Value]:
    pairs = [pair.rpartition("=") for text in texts or () for pair in text.split(",")]
    try:
        found = {name.strip() or "*": read(number) for name, _, number in pairs}
    except ValueError:
        found = {}
    if len(found) < len(pairs) or any(
        "," in text and text.count("=") <= text.count(",") for text in texts or ()
    ):
        raise InputError(
            f"{option} takes NAME=NUMBER once for each name, with a decimal point; not {' '.join(texts or ())}"
        )
    return found


def choice(text: str | list[str] | None) -> Any:
    """Pass on a word whose choices the API checks. Listing them here too would slow every command's start."""
    return text
