"""A run's headline figures, and its findings in plain language."""

from collections.abc import Iterator
from typing import NamedTuple

import pandas as pd

from surveil.report.contents import DealResult, RunResult
from surveil.report.words import TESTS, count, joined, money, percent


class Headline(NamedTuple):
    """Write-downs are those of the sold classes within the run, net of write-ups."""

    deals: int
    deals_breached: int
    deals_breached_at_end: int
    classes: int
    classes_written_down: int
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
    tests = pd.concat(result.triggers[["deal", "test", "status"]] for result in run.deals.values())
    return Headline(
        deals=len(run.deals),
        deals_breached=len(_deals_with(tests, "breached")),
        deals_breached_at_end=len(_deals_with(_at_end(tests), "breached")),
        classes=len(sold),
        classes_written_down=int((sold["writedown"] > 0).sum()),
        writedown=float(sold["writedown"].sum()),
        findings=[
            *estimates(run),
            *_writedowns(sold),
            _breaches(run, tests),
            *_caveats(tests),
            _pool_losses(run),
        ],
    )


def _deals_with(tests: pd.DataFrame, status: str) -> list[str]:
    return list(tests.loc[tests["status"] == status, "deal"].unique())


def _at_end(tests: pd.DataFrame) -> pd.DataFrame:
    return tests.drop_duplicates(["deal", "test"], keep="last")


def estimates(run: RunResult) -> Iterator[str]:
    """Yield a warning if any deal's figures rest on estimated months."""
    if names := [name for name, result in run.results.items() if result.estimated]:
        yield (
            f"This is an estimate: the reports of {joined(names, 3)} are incomplete. "
            "Losses that were not reported count as zero, so the true ones may be higher."
        )


def _breaches(run: RunResult, tests: pd.DataFrame) -> str:
    breached = tests[tests["status"] == "breached"]
    if breached.empty:
        unknown = _deals_with(tests, "needs data")
        return "No test that could be computed is breached." if unknown else "No test is breached."
    deals = breached.groupby("test")["deal"].nunique()
    clauses: list[str] = []
    for number in sorted(set(deals), reverse=True):
        names = [words.phrase for test, words in TESTS.items() if deals.get(test) == number]
        verb = " tests are breached" if len(names) > 1 else " test is breached"
        where = f" in {count(number, 'deal')}" * (len(run.deals) > 1)
        clauses.append(f"{joined(names)}{'' if clauses else verb}{where}")
    spells = pd.concat(result.breaches for result in run.deals.values())
    longest = count(spells.loc[spells["status"] == "breached", "payments"].max(), "payment")
    return f"The {'; '.join(clauses)}. The longest breach lasts {longest}."


def _caveats(tests: pd.DataFrame) -> Iterator[str]:
    if unknown := _deals_with(tests, "needs data"):
        yield f"A test of {joined(unknown)} needs data on some payments, so its result there is unknown."
    if waiting := _deals_with(_at_end(tests), "not yet met"):
        yield f"Credit enhancement is not yet met in {joined(waiting, 3)}: a lock-out, but no breach."


def _writedowns(sold: pd.DataFrame) -> Iterator[str]:
    hit = sold[sold["writedown"] > 0]
    if hit.empty:
        yield "No sold class is written down."
        return
    lost, opening = sold["writedown"].sum(), sold["opening"].sum()
    wiped = int((hit["writedown"] >= hit["opening"]).sum())
    yield (
        f"Investors lose {money(lost)}, or {percent(100 * lost / opening)} of the {money(opening)} "
        "that they hold at the start."
        + f" {count(wiped, 'class')} {'is' if wiped == 1 else 'are'} wiped out."
        * bool(wiped)
    )
    totals = sold.groupby("deal")[["writedown", "opening"]].sum()
    shares = 100 * totals["writedown"] / totals["opening"]
    top = hit[hit["deal"] == shares.idxmax()].iloc[0]
    reach = f"Write-downs reach {top['tranche']}, which loses {percent(top['writedown_pct'])}."
    if len(totals) == 1:
        yield reach
    elif len(emptied := totals.index[totals["writedown"] >= totals["opening"]]) > 1:
        yield f"Every sold class is wiped out in {joined(list(emptied))}."
    else:
        yield f"{top['deal']} is hit hardest, losing {percent(shares.max())} of its notes. {reach}"


def _pool_losses(run: RunResult) -> str:
    losses = sorted(map(pool_loss_pct, run.deals.values()))
    span = " to ".join(dict.fromkeys(percent(loss, 2) for loss in (losses[0], losses[-1])))
    return f"Net pool losses since closing come to {span} of the cut-off balance."


def notes_on(run: RunResult, deal: str) -> list[str]:
    """The run's notes that name a deal."""
    return [str(note) for note in run.notes if note.deal == deal]


def from_closing(run: RunResult) -> list[str]:
    """Name the deals that the run projects from their first payment, with no reported history."""
    return [name for name, of in run.results.items() if run.projected and of.first_payment == 1]
