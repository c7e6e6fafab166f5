"""`watch` ranks as a holder would, and one bad line or deal does not stop the others."""

import numpy as np
import pandas as pd
import pytest

from surveil import api
from tests.builders import small_deal

TESTS = {
    "credit_enhancement": {"minimum_pct": 4},
    "cumulative_loss": {"limits_pct": [2]},
    "delinquency": {"factor_pct": 50},
}
CALM = {"name": "calm", "cpr": 10, "cdr": 0, "already_delinquent": {"default_pct": 0}}
STRESS = CALM | {"name": "stress", "cpr": 15, "cdr": 0.6, "severity_pct": 50}
QUIET = [0] * 7
# The small deal has $10,000 below M-2, and its delinquency test fails at a six-month mean of about $20,000.
BOOK = {
    "LOST-HALF": ("written down", {"losses": [15_000, *QUIET[1:]]}),
    "LOST-A-TENTH": ("written down", {"losses": [11_000, *QUIET[1:]]}),
    "NO-CUSHION": ("loss ahead", {"losses": [9_900, *QUIET[1:]]}),
    "VERY-LATE": ("serious breach", {"distressed_balance": [90_000] * 7}),
    "LATE": ("serious breach", {"distressed_balance": [30_000] * 7}),
    "SILENT": ("unknown", {"distressed_balance": [np.nan] * 7}),
    "JUST-UNDER": ("open breach", {"losses": [*QUIET[2:], 10, 0]}),
    "SLIDING": ("near breach", {"distressed_balance": [3_000 * month for month in range(7)]}),
    "CLOSE": ("near breach", {"distressed_balance": [19_000] * 7}),
    "ON-ITS-MINIMUM": ("loss in stress", {}),
}


def load_deal(name, tests=TESTS, **figures):
    api.load(small_deal(name=name, tests=tests).document())
    none = dict.fromkeys(["scheduled_principal", "prepaid_principal", "losses", "distressed_balance"], QUIET)
    months = pd.DataFrame(none | figures | {"payment": range(1, 8)})
    api.load(months.assign(credit_event_balance=months["losses"]), deal=name)


def test_a_book_comes_in_the_order_that_its_holder_would_choose(surveil, tmp_path):
    for name, (_, figures) in BOOK.items():
        load_deal(name, **figures)
    load_deal("LOCKED-OUT", TESTS | {"credit_enhancement": {"minimum_pct": 4.5}})
    held = pd.DataFrame(
        {"deal": ["LOCKED-OUT", *sorted(BOOK)], "class": ["M-1"] + ["M-2"] * len(BOOK), "face": 100}
    )
    held.loc[len(held)] = "ON-ITS-MINIMUM", "M-1", 100
    frame = api.watch(holdings=held, scenario=[CALM, STRESS]).drop_duplicates("holding")
    expected = [[name, concern] for name, (concern, _) in BOOK.items()]
    *worrying, one, other = frame[["deal", "concern"]].to_numpy().tolist()
    assert worrying == expected
    assert sorted([one, other]) == [["LOCKED-OUT", "none"], ["ON-ITS-MINIMUM", "none"]]
    assert frame["writedown_to_date_pct"][:3].tolist() == pytest.approx([50, 10, 0])

    held.to_csv(tmp_path / "held.csv", index=False)
    printed = surveil("watch --holdings held.csv --fail-on-breach")
    assert printed.status == 3
    assert max(map(len, printed.out.splitlines())) <= 120


def test_a_slight_breach_still_fails_a_scheduled_job(surveil):
    load_deal("JUST-UNDER", **BOOK["JUST-UNDER"][1])
    assert surveil("watch JUST-UNDER --fail-on-breach").status == 3


def test_the_months_already_in_breach_count_toward_a_serious_one():
    # With no principal paid, nothing restores the enhancement: breached on payments 3 to 7, and once more ahead.
    load_deal("STUCK", losses=[0, 10, *QUIET[2:]])
    (row,) = api.watch("STUCK", scenario=CALM).itertuples()
    assert (row.concern, row.months_to_serious_breach, row.dips) == ("open breach", 1, 0)
    assert pd.isna(row.months_to_lasting_breach)


@pytest.mark.parametrize(("loss", "is_named"), [(0.3, False), (300, True)])
def test_a_trifle_is_no_first_write_down(loss, is_named):
    load_deal("SMALL", losses=[*QUIET[1:], loss])
    assert ("B-2H first writedown" in api.watch("SMALL", scenario=None)["changed"][0]) == is_named


def test_no_deals_is_not_every_deal(loaded):
    with pytest.raises(api.InputError, match="is empty"):
        api.watch([])


def test_a_library_with_no_months_says_how_to_go_on(loaded, surveil):
    assert "--as-of closing" in surveil("watch").out


BAD_LINES = [
    "2026-dna7,M-1,100,100",
    "2026-dna1,Z-9,100,100",
    "2026-dna1,,100,100",
    ",M-1,100,100",
    "2026-dna1,M-1,lots,100",
    "2026-dna1,M-1,,100",
    "2026-dna1,M-1,-5,100",
    "2026-dna1,M-1,100,par",
    "2026-dna1,M-1,1,000,100",
]


@pytest.mark.parametrize("bad", BAD_LINES)
def test_a_bad_line_is_named_and_the_others_are_read(loaded, tmp_path, bad):
    (tmp_path / "held.csv").write_text(
        f"deal,class,face,price\n2026-dna1,M-1,5000,99\n{bad}\n2026-dna2,M-2,70,98\n"
    )
    frame = api.watch(holdings=tmp_path / "held.csv", scenario=None, as_of="closing")
    assert frame["holding"].tolist() == [2, 1, 3]
    assert frame["status"][0] == "data refused" and "held.csv:3: " in frame["note"][0]
    assert frame["current_face"][1:].tolist() == [5000, 70]
    assert "INCOMPLETE: 1 line" in frame.attrs["notes"][0]


def test_totals_say_which_lines_they_leave_out(loaded, surveil, tmp_path):
    load_deal("SMALL")
    lines = [
        "deal,class,face",
        "SMALL,M-1,1000",
        "nothing,M-1,7",
        "2014-dn2,M-3,50",
        "SMALL,M-2,200",
        "Total,,1257",
    ]
    (tmp_path / "held.csv").write_text("\n".join(lines))
    printed = surveil("watch --holdings held.csv --scenario base")
    assert printed.status == 0
    totals = printed.out.split("Totals, INCOMPLETE")[1].splitlines()[3]
    assert totals.split() == ["base", "1,200", "1,200", "0", "2"]
    assert all(
        place in printed.out for place in ("held.csv:3: there is no", "held.csv:4: the deal has", "line 6")
    )
    assert surveil("watch --holdings held.csv --scenario base --fail-on-breach").status == 2


def test_a_deal_that_a_model_cannot_run_does_not_stop_the_others(loaded, surveil):
    load_deal("NO-MIX")
    line = "watch NO-MIX 2026-dna1 --scenario logit --as-of closing"
    frame = api.watch(["NO-MIX", "2026-dna1"], scenario="logit", as_of="closing")
    assert frame[["deal", "projected"]].to_numpy().tolist() == [["NO-MIX", False], ["STACR-2026-DNA1", True]]
    assert frame["concern"][0] == "unknown" and "credit" in frame["note"][0]
    assert surveil(f"{line} --fail-on-breach").status == 2
    assert surveil("watch NO-MIX --scenario logit").status == 2


def test_current_face_is_never_taken_for_original_face(loaded):
    held = pd.DataFrame({"deal": ["2026-dna1"], "class": "M-1", "Current Face": 400, "Factor": 0.4})
    with pytest.raises(api.InputError, match="'Current Face' is not original face"):
        api.watch(holdings=held.drop(columns="Factor"))
    assert api.watch(holdings=held, scenario=None)["face"].tolist() == [1000]
    both = held.rename(columns={"Current Face": "Face"}).assign(**{"Orig Face": 1000})
    frame = api.watch(holdings=both, scenario=None)
    assert frame["face"].tolist() == [1000]
    assert any("'Face', 'Factor'" in note for note in frame.attrs["notes"])
    unsure = api.watch(holdings=both.drop(columns="Orig Face"), scenario=None)
    assert any("'Face' is taken as original face" in note for note in unsure.attrs["notes"])


def test_a_pass_on_a_floor_says_so_in_watch_and_in_the_report(surveil, tmp_path):
    load_deal("FLOORED", distressed_balance=[np.nan] * 7, late_60_balance=[1_000] * 7)
    load_deal("WHOLE", distressed_balance=[1_000] * 7)
    frame = api.watch(["WHOLE", "FLOORED"], scenario=None, estimate=True)
    assert frame[["deal", "delinquency_status", "delinquency_floor", "concern"]].to_numpy().tolist() == [
        ["FLOORED", "pass", True, "unknown"],
        ["WHOLE", "pass", False, "none"],
    ]
    assert surveil("watch WHOLE FLOORED --estimate").out.count("pass (floor)") == 1
    api.tie_out(["WHOLE", "FLOORED"], estimate=True)
    said = " ".join(api.report(out=tmp_path / "report.html")["finding"])
    assert "The delinquency test of FLOORED rests on a floor" in said
    assert (tmp_path / "report.html").read_text(encoding="utf-8").count("<span>on a floor</span>") == 1
