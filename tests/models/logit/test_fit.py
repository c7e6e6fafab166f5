"""The estimators recover the coefficients that loan histories were simulated with."""

import numpy as np
import pytest

from surveil import api
from surveil.core.errors import InputError
from surveil.economy.history import history_of
from surveil.economy.path import realised_path
from surveil.models.logit import fit
from surveil.models.logit.bins import Bins, scored
from surveil.models.logit.hazards import run_off
from surveil.models.logit.own import EQUATIONS, free_rows, parameters_of
from surveil.models.logit.panel import DEFAULTED, PREPAID, STAYED, LoanHistories
from surveil.readers.loans.histories import read_histories
from surveil.readers.raw.options import DETECT
from surveil.terms.scenario.scenario import Scenario
from tests.models.logit.test_logit import borrowers
from tests.readers.loans.rows import closing, origination, performance, write

HISTORY, KINDS, COPIES, QUARTERS = history_of({}), 1200, 12, 24
OWN = {
    "purchase_default": {
        "constant": -10.5,
        "unemployment": 0.2,
        "fico": [-0.004] * 5,
        "owner": -0.4,
        "cohort": 0,
    },
    "purchase_prepayment": {"constant": -11.5, "premium": [0.3, 0.8, 0.9, 0.1], "burnout": -0.1, "cohort": 0},
    "severity": {"constant": 0.75, "appreciation": -0.3, "cover": -0.4, "age": [0, 0.02, 0, 0]},
}
TRUE = parameters_of(Scenario(name="x", model="logit", logit={"coefficients": OWN}), "published")


def quiet(done, total):
    pass


@pytest.fixture(scope="module")
def histories():
    """Purchase loans of 2002 to 2009, each quarter's chances taken from the projection's own run-off."""
    random = np.random.default_rng(5)
    month, size = random.integers(386, 480, KINDS), random.uniform(5e4, 4e5, KINDS)
    terms = {
        "balance": size,
        "original": size,
        "rate": HISTORY.mortgage_rate.at(month) / 100 + random.normal(0, 0.006, KINDS),
        "fico": random.uniform(600, 840, KINDS),
        "ltv": random.uniform(0.45, 1.05, KINDS),
        "dti": random.uniform(0.05, 0.6, KINDS),
        "mi_cover": random.choice([0, 0.12, 0.3], KINDS),
        "investor": random.random(KINDS) < 0.3,
        "first_time": random.random(KINDS) < 0.4,
    }
    pool, chances = borrowers(**terms), np.zeros((3, KINDS, QUARTERS))
    for start in np.unique(month).tolist():
        path = realised_path(HISTORY, start, 0, 3 * QUARTERS)
        bins = scored(pool, path, TRUE)
        for kind in np.flatnonzero(month == start):
            flows = run_off(Bins._make(part[kind : kind + 1] for part in bins), path, TRUE)
            default, prepay = (
                np.array([flows.defaulted, flows.prepaid])[:, ::3]
                / np.append(size[kind], flows.performing)[:-1:3]
            )
            leaving = (1 - (1 - default - prepay) ** 3) / (default + prepay)
            chances[:, kind] = default * leaving, prepay * leaving, (flows.loss / flows.defaulted)[::3]
    default, prepay, severity = np.repeat(chances, COPIES, axis=1)
    draw = random.random(default.shape)
    events = np.select([draw < default, draw < default + prepay], [DEFAULTED, PREPAID], STAYED)
    last, loan = (
        np.where(events.any(axis=1), (events > 0).argmax(axis=1), QUARTERS - 1),
        np.arange(len(events)),
    )
    lost = np.where(
        events[loan, last] == DEFAULTED, severity[loan, last] + random.normal(0, 0.05, len(loan)), np.nan
    )
    every = borrowers(**{name: np.repeat(values, COPIES) for name, values in terms.items()})
    return LoanHistories(every, np.repeat(month, COPIES), np.zeros_like(last), last, events[loan, last], lost)


def test_every_coefficient_is_recovered_within_its_error(histories):
    fitted, scores = fit.fit_equations(histories, HISTORY, fit.TERMS, quiet), {}
    for equation, term in dict.fromkeys(one[:2] for one in fitted.coefficients):
        rows = [one for one in fitted.coefficients if one[:2] == (equation, term)]
        true = (
            getattr(TRUE.severity, term)
            if term in TRUE.severity._fields
            else free_rows(TRUE.coefficients, term)[:, EQUATIONS.index(equation)]
        )
        scores[equation, term] = np.array([one.estimate for one in rows] - np.asarray(true)) / [
            one.se for one in rows
        ]
    every = np.concatenate(list(scores.values()))
    every = every[np.isfinite(every)]
    assert len(every) > 115
    assert np.abs(every).max() < 3.7
    assert 0.75 < every.std() < 1.25
    # The data can tell these coefficients from the published ones.
    found = {one[:3]: one for one in fitted.coefficients}
    for key in (
        ("purchase_default", "owner", ""),
        ("purchase_prepayment", "premium", "from 0"),
        ("severity", "appreciation", ""),
    ):
        assert abs(found[key].estimate - found[key].published) > 5 * found[key].se
    used = parameters_of(
        Scenario(name="x", model="logit", logit={"coefficients": fitted.equations}), "published"
    )
    assert used.coefficients.owner[0] == pytest.approx(
        found["purchase_default", "owner", ""].estimate, rel=1e-6
    )
    assert used.coefficients.owner[2] == -0.122


def test_flags_that_would_do_nothing_are_named(surveil, loaded):
    assert "give that too" in surveil("fit-logit --var 1991-2017 --scenario logit").err
    assert "has no json form" in surveil("fit-logit --var 1991-2017 --as-file --format json").err


def test_a_large_panel_is_sampled(histories, monkeypatch):
    monkeypatch.setattr(fit, "MOST_QUARTERS", 20_000)
    fitted = fit.fit_equations(histories, HISTORY, ["constant"], quiet)
    assert "The hazards use a random 1," in fitted.notes[0]
    assert {one.term for one in fitted.coefficients} == {"constant"}


def test_collinear_regressors_and_perfect_prediction_are_named(histories):
    pool = histories.borrowers
    twins = histories._replace(borrowers=pool._replace(first_time=1 - pool.investor))
    with pytest.raises(InputError, match=r"purchase default are collinear.*first_time, owner"):
        fit.fit_equations(twins, HISTORY, ["constant", "first_time", "owner"], quiet)
    # The two flags differ only on loans that never default, so their difference has no finite estimate.
    spared = (pool.first_time == 1) & (histories.outcome != DEFAULTED) & (np.arange(len(pool.fico)) % 2 == 0)
    parted = pool._replace(investor=np.where(spared, 1, 1 - pool.first_time))
    with pytest.raises(
        InputError, match=r"purchase default does not converge.*(first_time|owner|constant) runs away"
    ):
        fit.fit_equations(
            histories._replace(borrowers=parted), HISTORY, ["constant", "first_time", "owner"], quiet
        )


def months(number, late, code=None, more=None):
    """Rows from March 2010, with these months late, and then an exit."""
    periods = [201000 + 100 * ((2 + n) // 12) + (2 + n) % 12 + 1 for n in range(len(late) + 1)]
    rows = [
        performance(number, period, 99000, {4: behind}) for period, behind in zip(periods, late, strict=False)
    ]
    return rows + [closing(number, periods[-1], code, 99000, more)] * bool(code)


def test_a_default_is_the_last_fall_to_90_days_before_a_credit_event(tmp_path):
    loss = {14: 0, 15: 70000, 16: 0, 17: 0, 22: -29700, 28: 700}
    rows = [
        *months(1, [0] * 24),
        *months(2, [0] * 4, "01"),
        *months(3, [1, 2, 3, 0, 0, 0, 0, 1, 2, 3, 4, 5, 6, 7], "03", loss),
        *months(4, [0] * 5 + list(range(1, 20))),
        *months(5, [0] * 24)[4:],
    ]
    files = write(tmp_path, "orig.txt", *map(origination, range(1, 7))), write(tmp_path, "perf.txt", *rows)
    found, notes = read_histories(files, DETECT, quiet)
    assert found.outcome.tolist() == [STAYED, PREPAID, DEFAULTED, STAYED, STAYED]
    assert found.first_quarter.tolist() == [0, 0, 0, 0, 2]
    assert found.last_quarter.tolist() == [7, 1, 3, 1, 7]
    assert found.severity[2] == pytest.approx(0.3)
    assert notes[0].startswith("Left out: 1 loans")
    with pytest.raises(InputError, match="no monthly rows"):
        api.fit_logit(files[0])


def test_the_fitted_scenario_replays_and_too_few_events_are_named(surveil, loaded, tmp_path):
    rows = [
        row
        for n in range(60)
        for row in (months(n, [0] * (3 + n % 9), "01") if n % 2 else months(n, [0] * 15))
    ]
    write(tmp_path, "orig.txt", *map(origination, range(60)))
    write(tmp_path, "perf.txt", *rows)
    refused = surveil("fit-logit orig.txt perf.txt")
    assert refused.status == 2
    assert "too little data for purchase prepayment: 30 events" in refused.err
    (tmp_path / "own.yaml").write_text(
        surveil("fit-logit orig.txt perf.txt --terms constant --var 1991-2017 --as-file").out
    )
    prepaid = []
    for scenario in ("logit", "own.yaml"):
        notes = api.replay("2019-dna1", scenario=scenario).attrs["notes"]
        prepaid.append(api.ledger(tranche="M-1")["principal"].head(6).sum())
    assert prepaid[1] > 2 * prepaid[0]
    assert any("own coefficients replace CBO's in: purchase prepayment" in note for note in notes)


def test_real_histories_give_a_severity_near_their_own(data):
    """The 2007 sample's defaults lost more than Table 5 gives them, so the fitted constant is higher."""
    fitted = api.fit_logit(
        sorted((data / "loans" / "fannie").glob("*_2007Q3.txt")), terms="constant"
    ).set_index("equation")
    assert 0.1 < fitted.loc["severity", "coefficient"] - 0.418 < 0.4


def test_a_fit_on_too_few_loans_names_the_parameter_that_narrows_it(histories):
    calm = histories._replace(outcome=0 * histories.outcome, severity=np.nan * histories.severity)
    with pytest.raises(InputError, match="as with `terms='constant'`") as refusal:
        fit.fit_equations(calm, HISTORY, ["constant"], quiet)
    assert refusal.value.problems[-1].parameters == ["terms"]
