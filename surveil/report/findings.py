"""A run's headline figures, and its findings in plain language."""

from collections.abc import Iterator
from typing import NamedTuple

import pandas as pd

from surveil.core.notes import DELINQUENCY_FLOOR, ESTIMATE, MAY_BE_CALLED, ROLLED
from surveil.report.breaches import graded
from surveil.report.contents import DealResult, RunResult
from surveil.report.words import MATERIAL, TESTS, count, in_a_row, money, month, percent, percent_range
from surveil.waterfall.writedowns import is_material


class Headline(NamedTuple):
    """The figures and findings that head a run. Write-downs are the sold classes', in dollars, net of write-ups."""

    deals: int
    deals_breached: int
    """Those with a serious breach."""
    deals_breached_at_end: int
    """Those whose last payment is in a breach that is serious, or still open."""
    classes: int
    classes_written_down: int
    """By a material amount."""
    writedown: float
    findings: list[str]


def sold_classes(result: DealResult) -> pd.DataFrame:
    """The summary's rows for the classes that investors hold when the run starts."""
    return result.summary[~result.summary["retained"] & (result.summary["opening"] > 0)]


def pool_loss_pct(result: DealResult) -> float:
    """Net loss from closing to the end of the run, in percent of the cut-off balance."""
    return float(100 * result.payments["cumulative_net_loss"].iloc[-1] / result.deal.cutoff_balance)


def headline(run: RunResult) -> Headline:
    """Sum up a run, with the money first."""
    sold = pd.concat(map(sold_classes, run.deals.values()))
    tests = pd.concat(result.shown_tests[["deal", "test", "status"]] for result in run.deals.values())
    at_end = tests.drop_duplicates(["deal", "test"], keep="last")
    losses = percent_range([pool_loss_pct(result) for result in run.deals.values()])
    spells = graded(pd.concat(result.breaches for result in run.deals.values()))
    findings = [
        *estimates(run),
        *_writedowns(sold),
        _breaches(run, tests, spells),
        *_lesser_breaches(run, spells),
    ]
    findings += _caveats(tests, at_end)
    if floored := on_a_floor(run):
        findings.append(
            f"The delinquency test of {in_a_row(floored, 3)} rests on a floor or an estimate of the distressed "
            "balance on some payments, so a pass there is not sure."
        )
    return Headline(
        deals=len(run.deals),
        deals_breached=len(_deals_with(tests, "breached")),
        deals_breached_at_end=len(_deals_with(at_end, "breached", "open")),
        classes=len(sold),
        classes_written_down=len(_materially_hit(sold)),
        writedown=float(sold["writedown"].sum()),
        findings=[
            *findings,
            f"Net pool losses since closing come to {losses} of the cut-off balance.",
            *_modifications(run, sold),
        ],
    )


def _deals_with(tests: pd.DataFrame, *statuses: str) -> list[str]:
    return list(tests.loc[tests["status"].isin(statuses), "deal"].unique())


def _noted(run: RunResult, kind: str) -> list[str]:
    """Name the run's deals that have a note of a kind."""
    having = {note.deal for note in run.deal_notes if note.kind == kind}
    return [name for name in run.results if name in having]


def estimates(run: RunResult) -> Iterator[str]:
    """Yield a warning if any deal's figures rest on estimated months."""
    if rolled := _noted(run, ROLLED):
        yield (
            f"This is an estimate: a model has rolled {in_a_row(rolled, 3)} through months that are not reported, so "
            "the balances, losses and tests at the start are modelled, and tender offers are unknown."
        )
    if called := _noted(run, MAY_BE_CALLED):
        yield f"The issuer may already have called {in_a_row(called, 3)}."
    gaps = _noted(run, ESTIMATE)
    filled = (name for name, result in run.results.items() if result.estimated)
    if names := [name for name in filled if name in gaps or name not in rolled]:
        yield (
            f"This is an estimate: the reports of {in_a_row(names, 3)} are incomplete. "
            "Losses that were not reported count as zero, so the true ones may be higher."
        )


def _breaches(run: RunResult, tests: pd.DataFrame, spells: pd.DataFrame) -> str:
    """Say which tests are in serious breach, in a clause for each number of deals that breach them."""
    serious = spells[spells["grade"] == "serious"]
    if serious.empty:
        known = "test that could be computed" if _deals_with(tests, "needs data") else "test"
        if _deals_with(tests, "dip", "open"):
            return f"No {known} is in lasting, deep or recurring breach."
        return f"No {known} is breached."
    deals = serious.groupby("test")["deal"].nunique()
    clauses: list[str] = []
    for number in sorted(set(deals), reverse=True):
        names = [words.phrase for test, words in TESTS.items() if deals.get(test) == number]
        clause = in_a_row(names)
        if not clauses:
            clause += f" {'tests are' if len(names) > 1 else 'test is'} in serious breach"
        if len(run.deals) > 1:
            clause += f" in {count(number, 'deal')}"
        clauses.append(clause)
    first = serious.iloc[serious["first_date"].argmin()]
    where = f"{TESTS[first['test']].phrase}{f', {first.deal}' if len(run.deals) > 1 else ''}"
    most = serious.groupby(["deal", "test"])["payments"].sum().max()
    return (
        f"The {'; '.join(clauses)}. The first such breach is in {month(first['first_date'])} ({where}), "
        f"and one test fails on {count(most, 'payment')}."
    )


def _lesser_breaches(run: RunResult, spells: pd.DataFrame) -> Iterator[str]:
    """Yield a sentence on each test's open breaches, and then one on each test's dips."""
    for (grade, test), own in spells[spells["grade"].isin(["open", "dip"])].groupby(
        ["grade", "test"], sort=False
    ):
        name, depth = TESTS[str(test)].phrase, f"{abs(own['worst_headroom'].min()):.5f} points"
        where = f" in {in_a_row(list(own['deal'].unique()), 3)}" if len(run.deals) > 1 else ""
        if grade == "open":
            yield (
                f"The {name} test is still breached{where} when the figures stop, by at most {depth}: "
                "too soon to call it a dip."
            )
        else:
            yield (
                f"The {name} test has {count(len(own), 'dip')}{where}, of at most "
                f"{count(own['payments'].max(), 'payment')} and {depth}, "
                f"which divert{'s' if len(own) == 1 else ''} {money(own['principal_diverted'].sum())} of principal."
            )


def _caveats(tests: pd.DataFrame, at_end: pd.DataFrame) -> Iterator[str]:
    if unknown := _deals_with(tests, "needs data"):
        yield f"A test of {in_a_row(unknown)} needs data on some payments, so its result there is unknown."
    if waiting := _deals_with(at_end, "not yet met"):
        yield f"Credit enhancement is not yet met in {in_a_row(waiting, 3)}: a lock-out, but no breach."


def _materially_hit(sold: pd.DataFrame) -> pd.DataFrame:
    return sold.loc[list(map(is_material, sold["writedown"], sold["opening"]))]


def _writedowns(sold: pd.DataFrame) -> Iterator[str]:
    hit = _materially_hit(sold)
    if hit.empty:
        if trifles := sold["writedown"].clip(lower=0).sum():
            yield f"No sold class is materially written down. Losses under {MATERIAL} come to {money(trifles)}."
        else:
            yield "No sold class is written down."
        return
    lost, opening = sold["writedown"].sum(), sold["opening"].sum()
    wiped = int((hit["writedown"] >= hit["opening"]).sum())
    share = percent(100 * lost / opening)
    finding = f"Investors lose {money(lost)}, or {share} of the {money(opening)} that they hold at the start."
    if wiped:
        finding += f" {count(wiped, 'class')} {'is' if wiped == 1 else 'are'} wiped out."
    yield finding

    totals = sold.groupby("deal")[["writedown", "opening"]].sum()
    shares = 100 * totals["writedown"] / totals["opening"]
    shares = shares[hit["deal"].unique()]
    top = hit[hit["deal"] == shares.idxmax()].iloc[0]
    reach = f"Write-downs reach {top['tranche']}, which loses {percent(top['writedown_pct'])}."
    if len(totals) == 1:
        yield reach
    elif len(emptied := totals.index[totals["writedown"] >= totals["opening"]]) > 1:
        yield f"Every sold class is wiped out in {in_a_row(list(emptied))}."
    else:
        yield f"{top['deal']} is hit hardest, losing {percent(shares.max())} of its notes. {reach}"


def _modifications(run: RunResult, sold: pd.DataFrame) -> Iterator[str]:
    """Yield what loan modifications cost, since write-downs leave out the interest that they take."""
    interest, principal = (
        sum(result.payments[f"modification_to_{part}"].sum() for result in run.deals.values())
        for part in ("interest", "principal")
    )
    if interest + principal < 1:
        return
    parts = [f"{money(principal)} in write-downs"] if principal else []
    parts += [f"{money(interest)} in interest"] if interest else []
    lost = sold["interest_cut"].sum()
    investors = f"Investors lose {money(lost)} of interest." if lost > 0 else "Investors lose no interest."
    yield f"Loan modifications cost the classes, retained ones included, {' and '.join(parts)}. {investors}"


def on_a_floor(run: RunResult) -> list[str]:
    """Name the deals whose delinquency test averages a month for which no distressed balance was reported."""
    return [name for name in _noted(run, DELINQUENCY_FLOOR) if name in run.deals]


def notes_on(run: RunResult, deal: str) -> list[str]:
    """The run's notes that name a deal."""
    return [str(note) for note in run.deal_notes if note.deal == deal]


def from_closing(run: RunResult) -> list[str]:
    """Name the deals that the run projects from their first payment, with no reported history."""
    return [name for name, result in run.results.items() if run.projected and result.first_payment == 1]
