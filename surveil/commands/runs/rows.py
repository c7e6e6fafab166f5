"""The rows of a stored run: ledger, payments, tests, events and breaches."""

from collections.abc import Sequence
from typing import Literal, get_args

import pandas as pd

from surveil.analysis.pricing.class_totals import held_together
from surveil.analysis.surveillance.episodes import Episode, episodes_of
from surveil.commands.shared.arguments import public
from surveil.commands.shared.inputs import listed
from surveil.commands.shared.notes import noted, run_notes
from surveil.core.cusips import is_identifier
from surveil.core.errors import InputError
from surveil.core.phrases import Parameter, phrase
from surveil.engine.replay.events import LateKind, MilestoneKind, MonthlyKind
from surveil.report.breaches import KINDS_IN_WORDS
from surveil.report.words import in_a_row
from surveil.store.connection import Connection, Database, reading
from surveil.store.deals import StoredDeal, find_name, find_security
from surveil.store.results import read_events, read_ledger, read_payments, read_spans, read_tests
from surveil.store.runs import Run, load_run
from surveil.terms.deal.rules import TEST_NAMES, TestName

EventKind = Literal[MilestoneKind, MonthlyKind, LateKind]

_LEDGER_KEY = ["run", "deal", "payment", "date", "tranche"]
_LEDGER_MONEY = ["opening", "interest", "principal", "writedown", "writeup", "closing"]


@public
def ledger(
    run: int | None = None, *, deal: str | None = None, tranche: str | None = None, db: Database = None
) -> pd.DataFrame:
    """Return every class of a run on every payment date.

    Parameters
    ----------
    run
        The run's number. Default: the latest that has a ledger (and has `deal`, if that is given).
    deal
        Only this deal of the run, by name or alias.
    tranche
        Only this class, such as "M-1" or "m1". An exchangeable class is the sum of its parts.
    db
        The database's path or URL.

    Returns
    -------
    DataFrame
        A row for each payment and class, from the top of the stack down. Amounts are in dollars, and
        closing = opening - principal - writedown + writeup.

        - `run`, `deal`, `payment`, `date`, `tranche`: the row's key.
        - `opening`, `closing`: the balance before and after the payment.
        - `interest`: paid, after modification losses. A retained class is paid none.
        - `principal`: all reductions. It can be negative in two cases: the top class's is net of its
          `notional_increase`, and a retained twin's is net of notes that a tender offer moves to it.
        - `writedown`, `writeup`: losses taken, and losses given back.
        - `coupon_pct`: in percent a year. Blank for a retained class.
        - `interest_cut`: modification losses taken from interest; negative for a gain.
        - `senior_reduction`, `subordinate_reduction`, `supplemental_reduction`, `redemption`: principal by its
          source in the contract. A redemption is a call, maturity or a tender offer.
        - `notional_increase`: added to the top class, to keep the stack equal to the pool.
        - `estimated`: whether the start rests on months that were filled in or modelled.

    Examples
    --------
    In a crisis, losses eat through M-2 from one payment to the next.

    >>> _ = api.replay("2026-dna1", scenario="crisis")
    >>> hit = api.ledger(tranche="M-2").query("writedown > 0")
    >>> hit[["payment", "opening", "writedown", "closing"]].head(3).round()
        payment     opening   writedown     closing
    58       59  75700000.0   4090454.0  71609546.0
    59       60  71609546.0  13790527.0  57819019.0
    60       61  57819019.0  13574205.0  44244815.0
    """
    with reading(db) as connection:
        found, held = run_and_classes(connection, run, deal, tranche)
        frame = read_ledger(connection, found)
    if held:
        frame = pd.concat(
            [held_together(frame[frame["deal"] == name], *parts) for name, parts in held.items()]
        )
    first = _LEDGER_KEY + _LEDGER_MONEY
    return noted(frame[first + [name for name in frame if name not in first]], run_notes(found))


def run_and_classes(
    connection: Connection, run: int | None, deal: str | None, tranche: str | None
) -> tuple[Run, dict[str, tuple[str, Sequence[str]]]]:
    """Find a run and, if a class is named or `deal` is a class's alias, its proper name and parts in each deal.

    The run is cut down to the deals that have the class.
    """
    if tranche and is_identifier(tranche):
        # A CUSIP is looked up in the latest terms, since a run's own may be from before it was added.
        stored, tranche = find_security(connection, deal or tranche, tranche)
        deal = stored.deal.name
    elif deal:
        named, (deal, implied) = deal, find_name(connection, deal, tranche)
        tranche = find_security(connection, named, tranche)[1] if implied and tranche else tranche or implied
    found = load_run(connection, run, deal)
    held: dict[str, tuple[str, Sequence[str]]] = {}
    if not tranche:
        return found, held
    for stored in found.deals:
        try:
            name = stored.deal.find_class(tranche)
            held[stored.deal.name] = name, stored.deal.offered.get(name, [name])
        except InputError as error:
            if not held and stored is found.deals[-1]:
                raise InputError(phrase("{@tranche}: {unknown}", unknown=str(error))) from None
    return found._replace(deals=[stored for stored in found.deals if stored.deal.name in held]), held


def only_deal(run: Run) -> StoredDeal:
    """Return the deal of a run that must have just one."""
    names = [stored.deal.name for stored in run.deals]
    if len(names) > 1:
        choose = "run {run} has {count} deals; choose one, as in {example}. It has {names}."
        example = Parameter("deal", names[0])
        raise InputError(
            phrase(choose, run=run.id, count=len(names), example=example, names=in_a_row(names, 8))
        )
    return run.deals[0]


@public
def payments(run: int | None = None, *, deal: str | None = None, db: Database = None) -> pd.DataFrame:
    """Return the pool's flows and the contract's amounts on every payment date of a run.

    Parameters
    ----------
    run
        The run's number. Default: the latest that has a ledger (and has `deal`, if that is given).
    deal
        Only this deal of the run, by name or alias.
    db
        The database's path or URL.

    Returns
    -------
    DataFrame
        A row for each deal and payment. Amounts are in dollars.

        - `run`, `deal`, `payment`, `date`: the row's key.
        - `accrual_start`: the day from which interest accrues.
        - `index_pct`: the index rate for the period, in percent.
        - `senior_pct`: the senior classes' share of the opening pool, in percent.
        - `pool_opening`, `pool_closing`: the pool's balance before and after the period.
        - `scheduled_principal`, `prepaid_principal`, `stated_principal`: the principal collected, and its sum.
        - `distressed_balance`: loans that count as delinquent. Blank where it was not reported.
        - `mean_distressed_balance`: its average over the months of the delinquency test.
        - `credit_event_balance`, `reversed_credit_events`: defaulted loans that were resolved, and earlier ones
          whose credit event was reversed.
        - `losses`, `recoveries`: the pool's own. A fixed-severity deal does not use them.
        - `modification_loss`: interest lost to loan modifications; negative for a gain.
        - `modification_to_interest`, `modification_to_principal`: how that was charged to the classes.
        - `principal_loss_amount`, `principal_recovery_amount`: losses and recoveries as the contract counts them.
        - `writedown_amount`, `writeup_amount`: the excess of the one over the other.
        - `overcollateralization_amount`: write-ups that no class could take, held against later losses.
        - `cumulative_net_loss`, `cumulative_credit_events`: totals since closing.
        - `recovery_principal`: credit events that were not written down, plus write-ups.
        - `senior_reduction_amount`, `subordinate_reduction_amount`: principal for the two parts of the stack.
        - `principal_diverted`: what the subordinate classes would have been paid had every test passed.
        - `a1_reduction_amount`, `a1_additional_reduction`: A-1's scheduled principal, and its final payoff.
        - `a1_principal_withheld`: what A-1 would have been paid had its loss test passed.
        - `supplemental_reduction_amount`: A-1's final payoff, plus the release of sold classes above their cap.
        - `notional_increase`: added to the top class, to keep the stack equal to the pool.
        - `estimated`: whether the start rests on months that were filled in or modelled.

        The rest are blank unless the run's model follows late loans, as "transition" does. Balances are those at the
        end of the period.

        - `bucket_30`, `bucket_60`, `bucket_90`, `bucket_120`, `bucket_150`, `bucket_180`: loans so many days late,
          and not in forbearance. The last has all that are later still, foreclosure and REO included.
        - `bucket_forborne`: in forbearance, and 60 days late or more.
        - `bucket_modified`: modified in the last 12 months, at the balance then.
        - `not_yet_distressed`: 60 days late or more, in a deal whose test counts only from later. The buckets
          after the first, less this, add up to `distressed_balance`.
        - `fell_late`, `caught_up`: loans that became 30 days late, and that paid up or repaid from there.
        - `reached_60`, `reached_180`: loans that became so many days late.
        - `entered_forbearance`: the part of `reached_60` that went straight from paying into forbearance.
        - `cured`, `modified`: loans that pay again after 60 days late or more, and the part that was modified.
        - `sold_late`: loans repaid in full from 60 days late or more. They are a part of `prepaid_principal`.

    Examples
    --------
    The pool's lifetime loss in a crisis, in percent of its opening balance:

    >>> _ = api.replay("2026-dna1", scenario="crisis")
    >>> paid = api.payments()
    >>> print(round(100 * paid["cumulative_net_loss"].iloc[-1] / paid["pool_opening"].iloc[0], 1))
    3.8
    """
    with reading(db) as connection:
        found = load_run(connection, run, deal)
        return noted(read_payments(connection, found), run_notes(found))


@public
def triggers(
    run: int | None = None,
    *,
    deal: str | None = None,
    test: TestName | Sequence[TestName] | None = None,
    db: Database = None,
) -> pd.DataFrame:
    """Return every test of a run against its threshold, on every payment date.

    Parameters
    ----------
    run
        The run's number. Default: the latest that has a ledger (and has `deal`, if that is given).
    deal
        Only this deal of the run, by name or alias.
    test
        Only this test, or these.
    db
        The database's path or URL.

    Returns
    -------
    DataFrame
        A row for each payment and each test that the deal has.

        - `run`, `deal`, `payment`, `date`, `test`: the row's key.
        - `value`, `threshold`: in percent of the pool or, for the two loss tests, of its cut-off balance.
          In some early deals "cumulative_loss" counts credit events, not losses.
        - `headroom`: the distance between them, in points; positive on the safe side.
        - `status`: "pass", "breached", "not yet met" (failing ever since closing, which is no breach) or
          "needs data". "ssra" is a cap on the sold classes, and is "releasing" principal or "idle".
        - `passed`: False if breached or not yet met, and blank if the test needs data.
        - `forced`: whether the scenario forced the result.
        - `estimated`: whether the start rests on months that were filled in or modelled.

    Examples
    --------
    The first payments on which delinquencies are too high:

    >>> _ = api.replay("2026-dna1", scenario="delinquency-spike")
    >>> failed = api.triggers(test="delinquency").query("status == 'breached'")
    >>> failed[["payment", "value", "threshold", "headroom"]].head(2).round(2)
       payment  value  threshold  headroom
    4        5   2.50       1.76     -0.73
    5        6   3.08       1.82     -1.26
    """
    with reading(db) as connection:
        found = load_run(connection, run, deal)
        frame = read_tests(connection, found)
    return noted(frame[frame["test"].isin(listed(test) or TEST_NAMES)], run_notes(found))


@public
def events(
    run: int | None = None,
    *,
    deal: str | None = None,
    kind: EventKind | Sequence[EventKind] | None = None,
    milestones: bool = False,
    db: Database = None,
) -> pd.DataFrame:
    """Return what happened in a run, in order: late loans, write-downs, breaches, cures, payoffs and calls.

    Parameters
    ----------
    run
        The run's number. Default: the latest that has a ledger (and has `deal`, if that is given).
    deal
        Only this deal of the run, by name or alias.
    kind
        Only this kind of event, or these.
    milestones
        Leave out the kinds that recur monthly: defaults, late loans, credit events, modification losses,
        write-downs and write-ups.
    db
        The database's path or URL.

    Returns
    -------
    DataFrame
        A row for each event.

        - `run`, `deal`: whose event it is.
        - `payment`, `date`: the payment that carries it, and the day on which it happened.
        - `kind`, `subject`: what happened, and to which class or test, or to the "pool" or the "deal".
          "first_writedown" marks a class's first cent of loss, and "test_breached" even a dip; `summary` and
          `breaches` say which of them matter. A model that follows late loans has no "default". It gives each month's
          "fell_late", "reached_60", "entered_forbearance", "reached_180", "cured", "modified" and "sold_late", which
          are the columns of `payments`; "buckets", whose amount is the distressed balance; and "already_late", all
          that is in the buckets at the start.
        - `amount`: in dollars, if it has one.
        - `detail`: more about it, in words.
        - `estimated`: whether the start rests on months that were filled in or modelled.

    Examples
    --------
    Losses climb the stack from the bottom.

    >>> _ = api.replay("2026-dna1", scenario="crisis")
    >>> api.events(kind="first_writedown")[["payment", "subject"]].head(4)
       payment subject
    0        1    B-3H
    1       31    B-2H
    2       52    B-1H
    3       59   M-2BH
    """
    kinds = get_args(MilestoneKind if milestones else EventKind)
    if monthly := [name for name in listed(kind) if name not in kinds]:
        wrong = Parameter("kind", monthly[0])
        raise InputError(phrase("{kind} is monthly; leave out {@milestones}", kind=wrong))
    with reading(db) as connection:
        found = load_run(connection, run, deal)
        frame = read_events(connection, found)
    return noted(frame[frame["kind"].isin(listed(kind) or kinds)], run_notes(found))


@public
def breaches(
    run: int | None = None, *, deal: str | None = None, lockouts: bool = False, db: Database = None
) -> pd.DataFrame:
    """Return each episode of a run: an unbroken series of payments on which a test was breached.

    Parameters
    ----------
    run
        The run's number. Default: the latest that has a ledger (and has `deal`, if that is given).
    deal
        Only this deal of the run, by name or alias.
    lockouts
        Add the episodes that are no breach: a test not yet met since closing, and releases of principal by the
        supplemental subordinate reduction amount (SSRA).
    db
        The database's path or URL.

    Returns
    -------
    DataFrame
        A row for each episode, in the order in which a deal's episodes begin.

        - `run`, `deal`, `test`: whose episode it is.
        - `status`: "breached" or, with `lockouts`, "not yet met" or "releasing".
        - `first_payment`, `last_payment`, `first_date`, `last_date`, `payments`: its ends, and its length.
        - `worst_headroom`: the least distance from the threshold, in points; negative on the wrong side.
        - `principal_diverted`: the dollars that the subordinate classes (for "a1_loss", A-1) would otherwise have
          been paid. Episodes that overlap each count them, so do not add the column up.
        - `principal_released`: the dollars that the SSRA paid out.
        - `cured`: whether the test passes on the next payment.
        - `forced`: whether the scenario forced the result on any of the payments.
        - `estimated`: whether the start rests on months that were filled in or modelled.
        - `kind`: for a breach, the first of these that fits. The first four are *serious*.
          "lasting": six payments or more, or any breach of "a1_loss", which cannot cure.
          "deep": past the threshold by more than 1% of it.
          "recurring": one of several brief spells, under six payments apart, that add up to six.
          "forced": by the scenario. "open": not seen to cure before the figures stop. "dip": any other.
          Only the run's own payments count, not those before its start.

    Examples
    --------
    A wave of delinquencies that cure locks the notes out of principal for a while.

    >>> _ = api.replay("2026-dna1", scenario="delinquency-spike")
    >>> api.breaches().query("test == 'delinquency'")[["first_payment", "last_payment", "cured", "kind"]]
       first_payment  last_payment  cured     kind
    0              5            20   True  lasting
    """
    with reading(db) as connection:
        found = load_run(connection, run, deal)
        frame = run_episodes(connection, found)
    breached = frame["status"] == "breached"
    remarks: list[str] = []
    if not lockouts and not breached.all():
        left_out = "Tests not yet met and SSRA releases are not breaches; {lockouts} lists them too."
        remarks.append(phrase(left_out, lockouts=Parameter("lockouts", True)))
    remarks.append(KINDS_IN_WORDS if breached.any() else "No test was breached.")
    return noted(frame if lockouts else frame[breached], [*run_notes(found), *remarks])


def run_episodes(connection: Connection, run: Run) -> pd.DataFrame:
    """Return the episodes of every deal in a run, lock-outs and releases included."""
    episodes: list[Episode] = []
    endings = read_spans(connection, run).set_index("deal")["ending"]
    for stored in run.deals:
        part = run.only(stored)
        a1 = stored.deal.principal.a1
        scheduled = [layer for layer in stored.deal.classes if a1 and layer.name == a1.tranche]
        a1_ledger = read_ledger(connection, part, tranches=scheduled[0].tranche_names if scheduled else [])
        ended = endings[stored.deal.name] != "stopped"
        episodes += episodes_of(
            read_tests(connection, part), read_payments(connection, part), a1_ledger, ended
        )
    return pd.DataFrame(episodes, columns=Episode._fields).astype({"kind": "str"})
