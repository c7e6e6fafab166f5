"""A Monte Carlo run's price tables, its headline figures and its findings in plain language."""

from collections.abc import Iterator
from typing import NamedTuple

import pandas as pd

from surveil.report.contents import PricedDeal, RunResult
from surveil.report.findings import estimates
from surveil.report.words import TESTS, count, month, percent, percent_range

AT_RISK_PCT = 1
"""The chance of a write-down from which the headline counts a class as at risk."""

_GROUPS = {
    "Fair spread, basis points": {
        "margin_bp": ("Contract margin", 0),
        "fair_spread_bp": ("Fair spread", 1),
        "index_basis_bp": ("Index basis", 1),
        "expected_loss_bp": ("Expected loss", 1),
        "risk_premium_bp": ("Risk premium", 1),
        "liquidity_bp": ("Liquidity", 1),
    },
    "Price per 100": {
        "price": ("Model price", 2),
        "macaulay_duration_years": ("Duration, years", 2),
        "house_price_sensitivity": ("Change if houses fall 10%", 2),
        "rate_sensitivity": ("If rates rise a point", 2),
        "prepayment_sensitivity": ("If prepaid a fifth faster", 2),
    },
    "Write-down, percent of balance": {
        "writedown_probability_pct": ("Chance of any, %", 1),
        "expected_writedown_pct": ("Expected", 2),
        "value_at_risk_pct": ("Value at risk, {confidence:g}%", 1),
        "expected_shortfall_pct": ("Expected shortfall, {confidence:g}%", 1),
        "wal_years": ("Life, years", 2),
        "call_probability_pct": ("Chance of a call, %", 1),
    },
    "Realised yield, percent": {
        "mean_yield_pct": ("Mean", 2),
        "yield_sd_pct": ("Standard deviation", 2),
        "yield_p1_pct": ("1st percentile", 2),
        "yield_p5_pct": ("5th", 2),
        "median_yield_pct": ("Median", 2),
        "yield_p95_pct": ("95th", 2),
    },
    "At the market price": {
        "market_price": ("Market price", 3),
        "oas_bp": ("Option-adjusted spread, bp", 1),
        "implied_defaults_pct": ("Implied defaults, %", 2),
        "implied_loss_pct": ("Implied loss, %", 2),
        "implied_house_prices_pct": ("Implied house prices, %", 1),
        "implied_default_multiple": ("Implied default multiple", 2),
    },
}
"""Each table's figures, with their headings and decimal places."""


class ShownFigure(NamedTuple):
    """A figure and its standard error, as text. A figure that was given, not estimated, has no error."""

    value: str
    error: str


class Group(NamedTuple):
    """A table of figures that share a measure and parameters."""

    title: str
    footing: str
    headings: list[str]
    rows: dict[str, list[ShownFigure]]
    key: str = "Class"
    """What names a row."""


class PricedHeadline(NamedTuple):
    """The counts and findings that head a Monte Carlo run.

    The counts leave out exchangeable classes, which repeat their parts. One that the run cannot give is None.
    """

    classes: int
    above_margin: int | None
    at_risk: int | None
    findings: list[str]


def groups(priced: PricedDeal) -> Iterator[Group]:
    """Yield each table that the run has estimates for."""
    prices = priced.prices.set_index("tranche")
    errors = priced.figures.set_index(["tranche", "figure"])["standard_error"].to_dict()
    computed = set(priced.figures["figure"])
    shown = computed | {"margin_bp", "market_price"}
    if not prices["liquidity_bp"].any():
        shown.discard("liquidity_bp")

    def cell(tranche: str, figure: str, places: int) -> ShownFigure:
        error = errors.get((tranche, figure), 0)
        return ShownFigure(
            _number(prices[figure][tranche], places), _number(error, places) if error > 0 else ""
        )

    for title, figures in _GROUPS.items():
        if estimated := [figure for figure in figures if figure in computed]:
            columns = [(figure, *figures[figure]) for figure in figures if figure in shown]
            held = [name for name in prices.index if any((name, figure) in errors for figure in estimated)]
            headings = [heading.format(confidence=priced.pricing.confidence_pct) for _, heading, _ in columns]
            rows = {name: [cell(name, figure, places) for figure, _, places in columns] for name in held}
            yield Group(title, footing(priced, estimated[0]), headings, rows)
    if len(calls := _likely_calls(priced)):
        years = {
            str(year["year"]): [
                ShownFigure(_number(year["call_pct"], 1), _number(year["call_se_pct"], 1)),
                *(ShownFigure(_number(year[name], 1), "") for name in ("cumulative_pct", "outstanding_pct")),
            ]
            for year in calls.to_dict("records")
        }
        headings = ["In the year", "By its end", "Notes still outstanding"]
        yield Group("Chance of a call, percent", footing(priced), headings, years, "Year")


def _likely_calls(priced: PricedDeal) -> pd.DataFrame:
    """Return the years whose chance of a call does not round to nothing."""
    calls = priced.calls
    return calls[(calls["measure"] == priced.measure) & (calls["call_pct"] >= 0.05)]


def _number(value: float, places: int) -> str:
    return "\N{EN DASH}" if pd.isna(value) else f"{value:z,.{places}f}"


def footing(priced: PricedDeal, figure: str | None = None) -> str:
    """Name what a figure was computed under or, by default, the paths behind the fans and tests."""
    rows = priced.figures
    chosen = rows["figure"] == figure if figure else rows["measure"] == priced.measure
    row = rows[chosen].iloc[-1]
    return f"{row['measure']} measure, {row['parameters']} parameters"


def headline(run: RunResult) -> PricedHeadline:
    """Sum up a run: spreads against margins, then write-downs, pool losses and tests."""
    classes = pd.concat(
        priced.prices[priced.prices["tranche"].isin([tranche.name for tranche in priced.deal.tranches])]
        for priced in run.priced.values()
    ).reset_index(drop=True)
    classes["name"] = classes["tranche"] + (" of " + classes["deal"] if len(run.priced) > 1 else "")
    classes["gap"] = classes["fair_spread_bp"] - classes["margin_bp"]
    gaps = classes["gap"].dropna()
    significant = gaps[gaps.abs() > 2 * classes["fair_spread_se_bp"][gaps.index]]
    chances = classes["writedown_probability_pct"].dropna()
    first = next(iter(run.priced.values()))
    findings = list(estimates(run))
    if len(gaps):
        widest = classes.iloc[classes["gap"].abs().argmax()]
        findings.append(
            f"The fair spread is above the contract margin for {(significant > 0).sum()} of "
            f"{count(len(gaps), 'class')} and below it for {(significant < 0).sum()}, by more than two standard "
            f"errors. The widest gap is in {widest['name']}: {widest['fair_spread_bp']:z,.1f} ± "
            f"{widest['fair_spread_se_bp']:,.1f} bp against {widest['margin_bp']:,.0f} bp "
            f"({footing(first, 'fair_spread_bp')})."
        )
    if len(chances):
        findings.append(f"{_writedowns(classes)} ({footing(first, 'writedown_probability_pct')}).")
    return PricedHeadline(
        classes=len(classes),
        above_margin=int((significant > 0).sum()) if len(gaps) else None,
        at_risk=int((chances >= AT_RISK_PCT).sum()) if len(chances) else None,
        findings=[*findings, f"{_pool_losses(run)} ({first.measure} measure).", *_tests(run), *_calls(run)],
    )


def _writedowns(classes: pd.DataFrame) -> str:
    if not classes["writedown_probability_pct"].any():
        return "No sold class is written down on any path"
    worst = classes.iloc[classes["expected_writedown_pct"].argmax()]
    return (
        f"{worst['name']} is most at risk, written down on {percent(worst['writedown_probability_pct'])} "
        f"of paths and expected to lose {percent(worst['expected_writedown_pct'])} of its balance"
    )


def _pool_losses(run: RunResult) -> str:
    losses = [priced.percentiles("net_loss_pct")["pool"] for priced in run.priced.values()]
    median = percent_range([percentiles[50] for percentiles in losses])
    tail = percent_range([percentiles[99] for percentiles in losses])
    is_seasoned = any(priced.first_payment > 1 for priced in run.priced.values())
    return (
        f"Net pool losses {'still to come' if is_seasoned else 'from closing to the end'} are {median} "
        f"of the cut-off balance on the median path, and {tail} at the 99th percentile"
    )


def _calls(run: RunResult) -> Iterator[str]:
    """Give the chance of a call: for one deal with its likeliest year, and for several as a range."""
    first, *others = run.priced.values()
    likely = [_likely_calls(priced) for priced in (first, *others)]
    if any(map(len, likely)):
        totals = sorted(calls["cumulative_pct"].max() if len(calls) else 0.0 for calls in likely)
        chances = " to ".join(dict.fromkeys(map(percent, (totals[0], totals[-1]))))
        when = "" if others else f", most often in {likely[0]['year'].iloc[likely[0]['call_pct'].argmax()]}"
        yield f"The issuer calls sold classes on {chances} of paths{when} ({first.measure} measure)."


def _tests(run: RunResult) -> Iterator[str]:
    """Give the likeliest breach. Credit enhancement comes apart, since its chance is mostly that of a dip."""
    tests = pd.concat((priced.tests for priced in run.priced.values()), ignore_index=True)
    is_enhancement = tests["test"] == "credit_enhancement"

    def peak_of(rows: pd.DataFrame) -> tuple[str, str]:
        peak = rows.iloc[rows["breached_pct"].argmax()]
        where = f" of {peak['deal']}" if len(run.priced) > 1 else ""
        chance = f"{percent(peak['breached_pct'])} of paths in {month(peak['date'])}"
        return f"{TESTS[peak['test']].phrase} test{where}", chance

    if (others := tests[~is_enhancement])["breached_pct"].any():
        test, chance = peak_of(others)
        yield f"The likeliest breach of a loss or delinquency test in any one month is of the {test}: {chance}."
    if (enhancement := tests[is_enhancement])["breached_pct"].any():
        test, chance = peak_of(enhancement)
        yield f"Failures of the {test} peak at {chance}. That counts dips, which even a calm market brings."
    if len(tests) and not tests["breached_pct"].any():
        yield "No test is breached on any path."
