"""Prices as traders write them."""

import pytest

from surveil.core.prices import may_be_a_range, parse_price


@pytest.mark.parametrize(
    ("text", "price"),
    [
        ("100.5", 100.5),
        ("100-16", 100.5),
        ("100:16", 100.5),
        (" 100\u201316 ", 100.5),
        ("100-16+", 100.515625),
        ("100-164", 100.515625),
        ("100-162", 100.5078125),
        ("99-08", 99.25),
        ("99-31", 99.96875),
        ("5-16", 5.5),
    ],
)
def test_a_price_is_read_in_decimals_or_32nds(text, price):
    assert parse_price(text) == price


@pytest.mark.parametrize("text", ["100-32", "99-8", "100-168", "100-162+", "98-99", "98 - 10"])
def test_what_is_nearly_32nds_is_refused_with_the_rule(text):
    with pytest.raises(ValueError, match="two digits from 00 to 31"):
        parse_price(text)


@pytest.mark.parametrize("text", ["", "par", "nan", "inf", "100.5-16"])
def test_other_text_is_refused(text):
    with pytest.raises(ValueError, match="is not a price; write one"):
        parse_price(text)


def test_only_two_numbers_around_par_may_be_a_range():
    texts = ["98-102", "95-100", "100-105", "100-162", "99-16", "101-002", "104-102"]
    assert list(filter(may_be_a_range, texts)) == texts[:3]
