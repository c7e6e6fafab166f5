"""The command that quotes classes."""

from dataclasses import dataclass
from typing import Annotated, Any

from typer import Argument

from surveil import api
from surveil.cli import options
from surveil.cli.console import progress_bar
from surveil.cli.options import Number, Text, Texts, flag
from surveil.cli.output import Result
from surveil.cli.quote_views import matrix_views, solved_views

_DOWN, _ACROSS = "Down the page: give one kind", "Across the page"
_WHEN, _SOLVE = "Settlement and start", "Solve for the CDR"


@dataclass(frozen=True)
class QuoteFlags(options.ReadFlags):
    tranche: Annotated[
        Texts, flag("--tranche LIST", "Classes, such as M-1,M-2. Default: all outstanding.")
    ] = None
    to: Annotated[
        Texts, flag("--to LIST", "Of call, clean-up, maturity and worst. Default: call,maturity,worst.")
    ] = None
    price: Annotated[Texts, flag("--price LIST", "Clean prices, as 99.5,100-16+. Default: 100.", _DOWN)] = (
        None
    )
    dm_bp: Annotated[Texts, flag("--dm LIST", "Discount margins, basis points.", _DOWN)] = None
    yield_pct: Annotated[Texts, flag("--yield LIST", "Bond-equivalent yields, percent.", _DOWN)] = None
    scenario: Annotated[Texts, flag("--scenario LIST", "Names or files. Default: base.", _ACROSS)] = None
    cpr: Annotated[
        Texts, flag("--cpr LIST", "Prepayment rates, as 5,10,150PSA; or a ramp or column.", _ACROSS)
    ] = None
    cdr: Annotated[Texts, flag("--cdr LIST", "Default rates, each with every CPR.", _ACROSS)] = None
    settle: Annotated[
        Text, flag("--settle YYYY-MM-DD", "Default: today, or the start that --as-of gives.", _WHEN)
    ] = None
    as_of: Annotated[
        Text,
        flag(
            "--as-of YYYY-MM|closing|today", "Start here. Default: as the deal stands at settlement.", _WHEN
        ),
    ] = None
    estimate: Annotated[bool, flag("--estimate", "Roll to an --as-of month that is not reported.", _WHEN)] = (
        False
    )
    factor: Annotated[
        Number, flag("--factor FACTOR", "The class's, for an estimate to agree with.", _WHEN)
    ] = None
    target_dm_bp: Annotated[
        Number, flag("--target-dm BP", "The margin that each price is to earn.", _SOLVE)
    ] = None
    target_yield_pct: Annotated[Number, flag("--target-yield PCT", "Or the yield.", _SOLVE)] = None
    severity: options.Severity = None
    lag: options.Lag = None
    index: options.Index = None
    fail: options.Fail = None
    late_default: options.LateDefault = None
    history: options.History = None


def quote(
    deal: Annotated[str, Argument(metavar="DEAL", help="A name such as 2026-dna1, or a class's CUSIP.")],
    flags: QuoteFlags,
    db: options.Db = None,
) -> Result:
    """A price and yield table: prices or margins down, scenarios or speeds across, to call, maturity and worst.

    With --target-dm or --target-yield, the CDR at which each price earns that. No run is stored.
    """
    given: dict[str, Any] = dict(vars(flags))
    for name, option, read in (
        ("price", "--price", options.number_words),  # As text, for the API to read in decimals or in 32nds.
        ("dm_bp", "--dm", options.numbers),
        ("yield_pct", "--yield", options.numbers),
        ("cpr", "--cpr", _speeds),
        ("cdr", "--cdr", _speeds),
    ):
        if given[name] is not None:
            given[name] = list(dict.fromkeys(each for text in given[name] for each in read(text, option)))
    for name in ("tranche", "to", "scenario"):
        given[name] = options.names(given[name]) or None
    with progress_bar("Quoting") as progress:
        frame = api.quote(deal, db=db, progress=progress, **given)
    if flags.target_dm_bp is not None:
        return Result(frame, lambda: solved_views(frame, f"a margin of {flags.target_dm_bp:g} bp"))
    if flags.target_yield_pct is not None:
        return Result(frame, lambda: solved_views(frame, f"a yield of {flags.target_yield_pct:g}%"))
    down = "dm_bp" if flags.dm_bp else "yield_pct" if flags.yield_pct else "price"
    return Result(frame, lambda: matrix_views(frame, down, given["price"] or []))


def _speeds(text: str, option: str) -> list[float] | list[str]:
    """Read a list of speeds. A ramp has commas of its own, so it is one speed, as a file's column is."""
    if ":" in text:
        return [text]
    return options.names([text]) if any(map(str.isalpha, text)) else options.numbers(text, option)
