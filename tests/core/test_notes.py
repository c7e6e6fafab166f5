"""Like notes on several deals are said once, and none loses its deal or stands for another's figures."""

import pytest

from surveil.cli.spelling import on_command_line
from surveil.core.folding import fold
from surveil.core.notes import ESTIMATE, LEFT_OUT, START, Note, by_deal
from surveil.core.phrases import call, phrase, spelled

EACH = call("summary", 7, deal="DEAL")
MANY = [f"D{number}" for number in range(30)]


def said(notes, deals="ABCDE", each=EACH):
    return list(map(str, fold(notes, list(deals), each)))


def on(deals, text, kind="kind"):
    return [Note(kind, text.format(deal), deal) for deal in deals]


@pytest.mark.parametrize(
    ("deals", "text", "one"),
    [
        ("B", "{} is late.", "B is late."),
        ("AC", "{} is late.", "Each of A and C is late."),
        ("ABCDE", "{} is late.", "Each of the 5 deals is late."),
        ("ABDE", "{} is late.", "Each of the 4 deals other than C is late."),
        ("BC", "ESTIMATE: {} has gaps.", "ESTIMATE: Each of B and C has gaps."),
        ("BC", "{}'s pool is old.", "For B and C: each deal's pool is old."),
        ("B", "Rates are flat.", "For B: Rates are flat."),
        ("ABCDE", "Rates are flat.", "Rates are flat."),
    ],
)
def test_notes_that_differ_only_in_their_deal_become_one(deals, text, one):
    assert said(on(deals, text)) == [one]


def test_a_name_within_a_longer_one_is_left_alone():
    assert said(on("AB", "{} repays A-1."), "AB") == ["Each of A and B repays A-1."]


def test_a_few_different_figures_are_each_given_with_their_deals():
    notes = [*on("AB", "From 2020."), *on("C", "From 2021.")]
    assert said(notes) == ["For A and B: From 2020.", "For C: From 2021."]


def test_one_deals_figures_never_stand_for_anothers():
    notes = [Note(START, f"{deal} starts at {ord(deal)}.", deal) for deal in "ABCDE"]
    where = "have a like note with their own figures; `summary(7, deal='DEAL')` gives a deal's."
    assert said(notes) == [f"A starts at 65. The other 4 deals {where}"]
    assert said(notes[:4]) == [f"A starts at 65. B, C and D {where}"]
    assert said(notes, each=None) == list(map(str, notes))


def test_a_warning_names_its_deals_however_many_and_a_routine_note_counts_them():
    (alike,) = said(on(MANY[:15], "{} is late."), MANY)
    (unlike,) = said([Note(ESTIMATE, f"{deal} lacks {n}.", deal) for n, deal in enumerate(MANY[:15])], MANY)
    for text in (alike, unlike):
        assert set(MANY) & set(text.replace(",", "").split()) == set(MANY[:15])
    assert said(on(MANY[:15], "Rates are flat."), MANY)[0].startswith("For 15 of the 30 deals: Rates")


def test_every_cause_of_leaving_a_deal_out_is_given_and_so_is_each_note_of_one_deal():
    causes = [Note(LEFT_OUT, f"{deal} lacks {ord(deal)}.", deal) for deal in "VWXYZ"]
    classes = [Note("class", f"A has no M-{number}.", "A") for number in range(5)]
    assert said([*causes, *classes]) == list(map(str, [*causes, *classes]))


def test_a_folded_note_is_still_spelt_by_the_front_end():
    notes = [Note("call", phrase("{deal} ends; give {@to:maturity}.", deal=deal), deal) for deal in "AB"]
    (one,) = fold(notes, "AB")
    with spelled(on_command_line):
        assert str(one) == "Each of A and B ends; give --to maturity."


def test_a_models_note_is_tied_to_its_deal_unless_every_deal_gave_it():
    shared, own = Note("model", "Logit."), Note("economy", "From 2020.")
    assert said(by_deal({"A": [shared, own], "B": [shared]}), "AB") == ["Logit.", "For A: From 2020."]


def test_routine_notes_on_the_same_deals_make_one_paragraph():
    notes = [*on("AB", "From 2020.", "economy"), *on("C", "From 2021.", "economy"), *on("AB", "No SOFR.")]
    assert said(notes) == ["For A and B: From 2020. No SOFR.", "For C: From 2021."]
