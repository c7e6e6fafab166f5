"""The report as one HTML page, with its styles, scripts and data inside it."""

from collections.abc import Mapping, Sequence
from importlib.resources import files
from typing import Any, NamedTuple

import pandas as pd
from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup
from plotly.offline import get_plotlyjs

from surveil import __version__
from surveil.core.progress import Progress, reporting
from surveil.core.today import today
from surveil.report import breaches, findings, simulated, words
from surveil.report.book import findings as book_findings, listings, series as book_series, supplements
from surveil.report.book.contents import BookResult
from surveil.report.contents import DealResult, PricedDeal, RunResult, deals_of
from surveil.report.series import packed
from surveil.terms.deal.deal import Deal, Tranche

_OPEN_DEALS = 6
"""A report on more deals than this starts with them folded, and draws each only when it is opened."""
# A test stands at the first of these that it ever showed.
_GRAVEST_FIRST = ("breached", "open", "needs data", "not yet met", "dip", "releasing", "pass", "idle")


class TriggerRecord(NamedTuple):
    """How a deal stood against one test over a whole run: a cell of the heat map."""

    status: str
    first: pd.Timestamp
    """The first payment date with that status."""
    payments: int
    """How many have that status, out `of` the run's."""
    of: int
    unknown: int
    """Payments on which the test needed data."""
    dips: int
    """Payments in a dip."""
    at_end: str
    """The status on the run's last payment."""
    forced: bool

    @property
    def rank(self) -> float:
        """Larger is graver: by status, then by how long it lasted."""
        return len(_GRAVEST_FIRST) - _GRAVEST_FIRST.index(self.status) + self.payments / (self.of + 1)


class RunColumn(NamedTuple):
    """One run of one deal."""

    run: RunResult
    result: DealResult
    standings: dict[str, TriggerRecord]
    classes: dict[str, Any]
    """The summary's rows, by class."""
    spells: list[Any]
    """The rows of `breaches`, each with its grade."""


class Section(NamedTuple):
    """One deal's part of the page."""

    name: str
    anchor: str
    deal: Deal
    columns: dict[int, RunColumn]
    """The runs with a ledger, by number."""
    priced: list[tuple[RunResult, PricedDeal]]
    tests: list[str]
    layers: dict[str, Tranche]
    """Each sold or wholly retained class, by name. Retained twins fare as their classes do."""
    reasons: dict[int, dict[str, list[Any]]]
    """For each version of the deal, its assumed terms under their reasons."""
    data: str
    """The figures behind the charts and the ledger, as `series.packed` gives them."""


def render(
    runs: Sequence[RunResult],
    headlines: Mapping[int, findings.Headline | simulated.PricedHeadline],
    progress: Progress,
    book: BookResult | None = None,
    title: str | None = None,
) -> str:
    """Return the page: the book if there is one, and then the runs."""
    deals = deals_of(runs)
    numbered = enumerate(reporting(deals, len(deals), progress), 1)
    sections = [_section(deal, f"deal-{number}", runs) for number, deal in numbered]
    return (
        templates()
        .get_template("page.html")
        .render(
            book=book,
            given_title=title,
            runs=runs,
            headlines=headlines,
            sections=sections,
            tests=[test for test in words.TESTS if any(test in section.tests for section in sections)],
            worst_first=sorted(sections, key=_gravity, reverse=True),
            folded=len(sections) > _OPEN_DEALS,
            today=today(),
            version=__version__,
            plotly=Markup(get_plotlyjs()),
        )
    )


def templates() -> Environment:
    """Return the report's templates. They escape every value, so a name is only ever text."""
    environment = Environment(
        loader=PackageLoader("surveil.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(
        words=words, breaches=breaches, findings=findings, simulated=simulated, asset=_asset
    )
    environment.globals.update(
        book_findings=book_findings, book_series=book_series, listings=listings, supplements=supplements
    )
    return environment


def _asset(name: str) -> Markup:
    return Markup((files("surveil.report") / "assets" / name).read_text(encoding="utf-8"))


def _section(deal: Deal, anchor: str, runs: Sequence[RunResult]) -> Section:
    results = [(run, run.deals[deal.name]) for run in runs if deal.name in run.deals]
    priced = [(run, run.priced[deal.name]) for run in runs if deal.name in run.priced]
    columns = {}
    layers: dict[str, Tranche] = {}
    for run, result in results:
        classes = {str(row.tranche): row for row in result.summary.itertuples()}
        spells = list(breaches.graded(result.breaches).itertuples())
        columns[run.run] = RunColumn(run, result, _standings(result), classes, spells)
        for tranche in result.deal.tranches:
            if tranche.name == result.deal.classes[tranche.layer].name:
                layers.setdefault(tranche.name, tranche)
    tests = [test for test in words.TESTS if any(test in column.standings for column in columns.values())]
    every = (run.results[deal.name] for run in runs if deal.name in run.results)
    reasons = {result.version: _by_reason(result.assumed) for result in every}
    return Section(deal.name, anchor, deal, columns, priced, tests, layers, reasons, packed(results, priced))


def _by_reason(assumed: pd.DataFrame) -> dict[str, list[Any]]:
    return {str(reason): list(terms.itertuples()) for reason, terms in assumed.groupby("source", sort=False)}


def _gravity(section: Section) -> float:
    """The share of payments in serious breach, summed over the deal's tests and runs."""
    cells = (cell for column in section.columns.values() for cell in column.standings.values())
    return sum(cell.payments / cell.of for cell in cells if cell.status == "breached")


def _standings(result: DealResult) -> dict[str, TriggerRecord]:
    """Return the standing of each test that the deal has."""
    return {str(test): _standing(rows) for test, rows in result.shown_tests.groupby("test")}


def _standing(rows: pd.DataFrame) -> TriggerRecord:
    statuses = rows["status"].tolist()
    status = min(set(statuses), key=_GRAVEST_FIRST.index)
    return TriggerRecord(
        status=status,
        first=rows["date"].iloc[statuses.index(status)],
        payments=statuses.count(status),
        of=len(statuses),
        unknown=statuses.count("needs data"),
        dips=statuses.count("dip"),
        at_end=statuses[-1],
        forced=bool(rows["forced"][rows["status"] == status].any()),
    )
