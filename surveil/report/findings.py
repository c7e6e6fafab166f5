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
    """Sum up a run."""
    sold = pd.concat(map(sold_classes, run.deals.values()))
    tests = pd.concat(result.triggers[["deal", "test", "status"]] for result in run.deals.values())
    return Headline(
        deals=len(run.deals),
        deals_breached=tests.loc[tests["status"] == "breached", "deal"].nunique(),
        classes=len(sold),
        classes_written_down=int((sold["writedown"] > 0).sum()),
        writedown=float(sold["writedown"].sum()),
        findings=[*_tests(tests, len(run.deals)), *_writedowns(sold), _pool_losses(run)],
    )


def _tests(tests: pd.DataFrame, deals: int) -> Iterator[str]:
    def names(rows: pd.DataFrame, status: str) -> list[str]:
        return list(rows.loc[rows["status"] == status, "deal"].unique())

    breached, unknown = tests[tests["status"] == "breached"], names(tests, "needs data")
    if breached.empty:
        yield "No test that could be computed is breached." if unknown else "No test is breached."
    else:
        by_test = breached.groupby("test", sort=False)["deal"].nunique()
        which = [
            TESTS[str(test)].phrase + f" in {count(number, 'deal')}" * (deals > 1)
            for test, number in by_test.sort_values(ascending=False, kind="stable").items()
        ]
        lasting = names(tests.drop_duplicates(["deal", "test"], keep="last"), "breached")
        outcome = (
            f"{joined(lasting, 3)} {'is' if len(lasting) == 1 else 'are'} still in breach when the run ends."
            if lasting
            else "No breach still shows when the run ends."
        )
        yield f"Tests breached: {joined(which)}. {outcome}"
    if unknown:
        yield f"A test of {joined(unknown)} needs data on some payments, so its result there is unknown."
    if waiting := names(tests, "not yet met"):
        yield f"Credit enhancement starts below its minimum in {joined(waiting, 3)}: a lock-out, but no breach."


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
    else:
        yield f"{top['deal']} is hit hardest, losing {percent(shares.max())} of its notes. {reach}"


def _pool_losses(run: RunResult) -> str:
    losses = sorted(map(pool_loss_pct, run.deals.values()))
    span = " to ".join(dict.fromkeys(percent(loss, 2) for loss in (losses[0], losses[-1])))
    return f"Net pool losses since closing come to {span} of the cut-off balance."


def from_closing(run: RunResult) -> list[str]:
    """Name the deals that the run projects from their first payment, with no reported history."""
    return [name for name, of in run.deals.items() if run.projected and of.payments["payment"].iloc[0] == 1]
