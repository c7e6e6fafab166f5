"""Arguments and options that several commands share."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal, cast

from typer import Argument, Option

from surveil.core.errors import InputError

if TYPE_CHECKING:
    from surveil.api import Assumptions, Reading

_OUTPUT, _ASSUME = (
    "Database and output",
    "Assumptions: a number, a list 5,8,12, a ramp 1:5,24:20 or FILE.csv:COLUMN",
)

Db = Annotated[
    str | None,
    Option(
        "--db", metavar="PATH|URL", help="Default: $SURVEIL_DB, else ./surveil.db.", rich_help_panel=_OUTPUT
    ),
]
Format = Annotated[
    Literal["table", "csv", "json"] | None,
    Option("--format", help="Default: table, or what --out's ending implies.", rich_help_panel=_OUTPUT),
]
Out = Annotated[
    Path | None,
    Option("--out", metavar="FILE", help="Write to a file; .xlsx makes a workbook.", rich_help_panel=_OUTPUT),
]

Deal = Annotated[
    str, Argument(metavar="DEAL", help="A name such as STACR-2026-DNA1 or 2026-dna1, or an alias.")
]
Deals = Annotated[
    list[str] | None, Argument(metavar="[DEAL]...", help="Names such as 2026-dna1, or aliases.")
]
AllDeals = Annotated[bool, Option("--all", help="Every stored deal that is not illustrative.")]
Run = Annotated[int | None, Argument(metavar="[RUN]", help="A run's number. Default: the latest.")]
OneDeal = Annotated[str | None, Option("--deal", metavar="DEAL", help="Only this deal of the run.")]
Tranche = Annotated[str | None, Option("--tranche", metavar="CLASS", help="Only this class, such as M-2.")]
Scenario = Annotated[str | None, Option("--scenario", metavar="NAME|FILE", help="See `surveil scenarios`.")]
To = Annotated[
    Literal["call", "clean-up", "maturity"] | None,
    Option("--to", help="Exercise both calls, only the clean-up call (the default), or neither."),
]


AsOf = Annotated[
    str | None,
    Option(
        "--as-of",
        metavar="YYYY-MM|closing",
        help="Start after this month's payment. Default: the latest reported.",
    ),
]
Estimate = Annotated[
    bool, Option("--estimate", help="Fill gaps in reported months, and label results as estimates.")
]
ScenarioAsFile = Annotated[bool, Option("--as-file", help="Print the scenario with the estimates, as YAML.")]


@dataclass(frozen=True)
class SpanFlags:
    """Where a projection starts and ends. The fields are named as the API's arguments are."""

    to: To = None
    as_of: AsOf = None
    estimate: Estimate = False


_READ = "Ambiguous files"


@dataclass(frozen=True)
class ReadFlags:
    """What a file cannot say about itself."""

    date_order: Annotated[
        Literal["mdy", "dmy"] | None,
        Option(help="Whether 03/04/2025 is March or April.", rich_help_panel=_READ),
    ] = None
    decimal: Annotated[
        Literal["point", "comma"] | None, Option(help="The decimal mark.", rich_help_panel=_READ)
    ] = None
    rates: Annotated[
        Literal["percent", "fraction"] | None,
        Option(help="Whether 0.05 is 0.05% or 5%.", rich_help_panel=_READ),
    ] = None
    sheet: Annotated[str | None, Option(help="The sheet of a workbook.", rich_help_panel=_READ)] = None

    def given(self) -> "Reading":
        return cast("Reading", vars(self))


def _curve(help_text: str) -> object:
    return Option(metavar="CURVE", help=help_text, rich_help_panel=_ASSUME)


Severity = Annotated[str | None, _curve("Loss over defaulted balance, percent.")]
Lag = Annotated[str | None, _curve("Months from default to loss.")]
Index = Annotated[str | None, _curve("SOFR or LIBOR, percent.")]
Delinquency = Annotated[str | None, _curve("Percent of the pool that is late but will cure.")]


def _macro(metavar: str, help_text: str) -> object:
    return Option(metavar=metavar, help=help_text, rich_help_panel="Macro stress")


History = Annotated[
    str | None, _macro("FILE", "The historic table that goes with a Federal Reserve scenario.")
]
ModelName = Annotated[
    str | None, _macro("NAME", "What turns the economy into defaults, such as household. Default: logit.")
]
Parameters = Annotated[str | None, _macro("published|calibrated", "The model's. Default: calibrated.")]


@dataclass(frozen=True)
class AssumptionFlags(ReadFlags):
    """Changes to a scenario."""

    cpr: Annotated[str | None, _curve("Annual prepayment rate, percent; or 150PSA.")] = None
    cdr: Annotated[str | None, _curve("Annual default rate, percent; or 200SDA.")] = None
    severity: Severity = None
    lag: Lag = None
    delinquency: Delinquency = None
    rate_cut: Annotated[str | None, _curve("Points cut from every loan's rate by modification.")] = None
    index: Index = None
    fail: Annotated[
        list[str] | None,
        Option(
            metavar="TEST[:FIRST-LAST]",
            help="Force a test to fail, as in delinquency:13-24.",
            rich_help_panel=_ASSUME,
        ),
    ] = None
    house_prices: Annotated[
        str | None, _macro("CURVE", "Percent change from the start: 24:-20 falls a fifth over two years.")
    ] = None
    history: History = None
    model: ModelName = None
    parameters: Parameters = None

    def given(self) -> "Assumptions":
        return cast(
            "Assumptions", {key: value for key, value in vars(self).items() if value not in (None, [])}
        )


def numbers(text: str, flag: str) -> list[float]:
    """Read a list such as 0,5,10."""
    try:
        return list(dict.fromkeys(float(word) for word in text.replace(",", " ").split()))
    except ValueError:
        raise InputError(
            f"{flag} takes numbers with commas between them, such as 0,5,10; not {text}"
        ) from None


def named_numbers(texts: list[str] | None, flag: str) -> dict[str, float]:
    """Read NAME=NUMBER, repeated or with commas between. A number alone is named "*"."""
    pairs = [pair.rpartition("=") for text in texts or () for pair in text.split(",")]
    try:
        found = {name.strip() or "*": float(number) for name, _, number in pairs}
    except ValueError:
        found = {}
    if len(found) < len(pairs) or any(
        "," in text and text.count("=") <= text.count(",") for text in texts or ()
    ):
        raise InputError(
            f"{flag} takes NAME=NUMBER once for each name, with a decimal point; not {' '.join(texts or ())}"
        )
    return found


def choice(text: str | list[str] | None) -> Any:
    """Pass on a word whose choices the API checks. Listing them here too would slow every command's start."""
    return text
