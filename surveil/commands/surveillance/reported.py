"""Lists a deal's reported months, with the speeds that they show."""

import pandas as pd

from surveil.analysis.surveillance.speeds import reported_speeds
from surveil.analysis.surveillance.staleness import stale_month, stale_notes
from surveil.commands.shared.arguments import public
from surveil.commands.shared.notes import noted
from surveil.core.phrases import call, phrase
from surveil.store.connection import Database, reading
from surveil.store.deals import load_deal
from surveil.store.reports import list_months, load_reports

_RATES = (
    "CPR and CDR are a month's prepayments and credit events over its opening pool, as percent a year. Severity is "
    "losses over credit events, and delinquency the distressed balance over the closing pool."
)
_FLOOR = (
    "Delinquency is a floor in {months}: it counts only loans 60 or more days late, and not the other distressed "
    "loans, such as those lately modified."
)
_ELSEWHERE = (
    "Class figures or states are loaded too, and are not listed here. {show} gives the classes now, and {tie_out} "
    "month by month."
)
_BLANKS = {
    "cpr": "A blank CPR means that the month's prepayments, or the pool's balance before it, are not reported.",
    "cdr": "A blank CDR means that the month's credit events, or the pool's balance before it, are not reported.",
}


@public
def reported(deal: str, *, versions: bool = False, db: Database = None) -> pd.DataFrame:
    """List the pool activity that has been loaded for a deal, with its CPR, CDR, severity and delinquency.

    Parameters
    ----------
    deal
        A name such as "STACR-2026-DNA1" or "2026-dna1", or an alias.
    versions
        Also list the figures that were later restated or withdrawn.
    db
        The database's path or URL.

    Returns
    -------
    DataFrame
        A row for each month, or each version of one. Money is in dollars, and what is not reported is blank.

        - `deal`, `month`: the month is that of the payment date, which carries the month before's collections.
        - `version`, `latest`: the version's number from 1, and whether it is the one in force.
        - `pool_balance`: at the end of the period.
        - `scheduled_principal`, `prepaid_principal`: collected in the period.
        - `credit_event_balance`, `reversed_credit_events`: the balance of the loans whose defaults were settled,
          and of those whose earlier credit event was undone.
        - `losses`, `recoveries`, `modification_loss`: lost on credit events, recovered later, and lost by easing
          loans' terms.
        - `distressed_balance`, `late_60_balance`: the loans that the delinquency test counts, and those 60 or
          more days late.
        - `index_pct`: the deal's index for that payment, in percent.
        - `called`: whether the deal was called on that payment.
        - `source`, `loaded_at`: the file's name, or "a DataFrame"; and when it was loaded, in UTC.
        - `pool_factor`, `cumulative_net_loss`, `cumulative_credit_events`: the pool's balance over its cut-off
          balance, and the totals since closing.
        - `cpr`, `cdr`: prepaid principal and credit events, each as a share of the month's opening pool, compounded
          to percent a year. A projection with no lag applies its speeds in the same way. A first payment that carries
          several months gives the steady monthly rate over them. Nothing is estimated, so a rate is blank if its
          figures are not reported and do not follow from those that are; so is that of a version not in force.
        - `severity_pct`: `losses` in percent of `credit_event_balance`; blank in a month with no credit event.
        - `delinquency_pct`: the distressed balance in percent of the pool at the end of the period.
        - `delinquency_is_floor`: True where that is `late_60_balance`, for want of `distressed_balance`.

    Examples
    --------
    A restated month keeps the figures that the restatement leaves out.

    >>> march = pd.DataFrame({"deal": ["2026-dna1"], "month": ["2026-03"]})
    >>> _ = api.load(march.assign(pool_balance=22.4e9, distressed_balance=5_000))
    >>> _ = api.load(march.assign(distressed_balance=7_000))
    >>> api.reported("2026-dna1", versions=True)[["version", "pool_balance", "distressed_balance", "latest"]]
       version  pool_balance  distressed_balance  latest
    0        1  2.240000e+10              5000.0   False
    1        2  2.240000e+10              7000.0    True
    """
    with reading(db) as connection:
        terms = load_deal(connection, deal).deal
        frame, reports = list_months(connection, terms.name), load_reports(connection, terms.name)
    speeds = pd.DataFrame(reported_speeds(terms, reports)._asdict())
    speeds = speeds.astype({"month": frame["month"].dtype}).assign(latest=True)
    frame = frame.astype({"latest": bool}).merge(speeds, on=["month", "latest"], how="left")
    frame["delinquency_is_floor"] = frame["delinquency_is_floor"].eq(True)
    current = frame[frame["latest"]]
    if current.empty:
        notes = [f"{terms.name} has no reported month."]
    else:
        notes = [f"{terms.name}, reported to {current['month'].max():%Y-%m}.", *_meanings(current)]
    if reports.classes or reports.states:
        notes.append(phrase(_ELSEWHERE, show=call("show", terms.name), tie_out=call("tie_out", terms.name)))
    notes[1:1] = map(str, stale_notes({terms.name: stale_month(terms, reports)}))
    return noted(frame if versions else current, notes)


def _meanings(months: pd.DataFrame) -> list[str]:
    """Say what the rates are, and why any is blank or understated."""
    notes = [_RATES, *(why for rate, why in _BLANKS.items() if months[rate].isna().any())]
    if floors := int(months["delinquency_is_floor"].sum()):
        some = f"{floors} of the {len(months)} months"
        notes.append(_FLOOR.format(months="every month" if floors == len(months) else some))
    return notes
