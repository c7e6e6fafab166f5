"""Prices in 32nds, and the warning of an assumed margin, in `value` and `price`."""

import pytest

from surveil import api
from surveil.commands.shared.margins import assumed_margins, margin_note
from tests.shipped import library_deal

GUESS = {"classes.M-2B.margin_pct": {"assumed": "a guess"}}


def guessed():
    deal = library_deal()
    return deal.replace(name="GUESSED", aliases=(), provenance=deal.document()["provenance"] | GUESS)


def test_value_and_price_take_32nds(loaded, surveil):
    api.replay("2026-dna1")
    assert ",100.515625," in surveil("value --tranche M-1 --price 100-16+ --format csv").out
    priced = surveil("price 2026-dna1 --model jump --paths 20 --price M-1=99-08 --format csv")
    assert ",99.25," in priced.out
    refused = surveil("value 1 --price 100-32")
    assert refused.status == 2 and "--price: '100-32' is not a price in 32nds" in refused.err
    assert "98-102 is read as one price in 32nds, 98.3203125" in surveil("value 1 --price 98-102").out


def test_an_exchangeable_class_has_an_assumed_margin_if_a_part_has():
    assert assumed_margins(library_deal()) == set()
    assert assumed_margins(guessed()) == {"M-2B", "M-2"}
    assert margin_note([(guessed(), ["M-1"])]) is None
    assert "GUESSED M-2 at 130 bp." in margin_note([(guessed(), ["M-1"]), (guessed(), ["M-2"])]).text


@pytest.mark.parametrize("command", ["value", "price guessed --model jump --paths 20"])
def test_an_assumed_margin_is_said_before_anything_else(command, surveil):
    api.load(guessed().document())
    api.replay("guessed")
    above = surveil(command).out.split("\n\n")[0]
    assert above.startswith("ASSUMED MARGIN: GUESSED M-2B at 130 bp and M-2 at 130 bp.")
    assert "\nRun " in above
    rows = surveil(f"{command} --format csv").out.splitlines()
    assert [row.rpartition(",")[2].lower() for row in rows] == [
        "margin_assumed",
        *["false"] * 3,
        "true",
        "true",
    ]


def test_only_the_classes_shown_are_warned_of_and_compare_keeps_its_heading():
    api.load(guessed().document())
    api.replay("guessed")
    assert api.value(tranche="M-1").attrs["notes"][0].startswith("Run 1")
    api.price("guessed", model="jump", paths=20)
    assert api.compare(2, 2).attrs["notes"][0].startswith("a: Run 2")
