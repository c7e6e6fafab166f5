import pandas as pd

from surveil.commands.shared.arguments import public
from surveil.commands.shared.notes import noted
from surveil.core.notes import Note
from surveil.core.remarks import heard, listening, remark

FIRST, SECOND = Note("unread", "Column a was not read."), Note("unread", "Column b was not read.")


def test_a_later_remark_about_the_same_thing_replaces_or_takes_back_the_earlier():
    with listening():
        remark(FIRST, about="one file")
        remark(SECOND, about="one file")
        assert heard() == [SECOND]
        remark(None, about="one file")
        assert heard() == []


def test_remarks_reach_the_notes_of_every_public_function_on_the_way_once():
    @public
    def inner() -> pd.DataFrame:
        remark(FIRST)
        remark(FIRST)
        return noted(pd.DataFrame(), ["Heading."])

    @public
    def outer() -> pd.DataFrame:
        assert inner().attrs["notes"] == ["Heading.", FIRST.text]
        return noted(pd.DataFrame(), [])

    assert outer().attrs["notes"] == [FIRST.text]
    assert heard() == []


def test_remarks_are_logged_once_when_the_result_is_no_table(caplog):
    @public
    def inner() -> str:
        remark(FIRST)
        return "text"

    @public
    def outer() -> str:
        return inner()

    outer()
    assert caplog.messages == [FIRST.text]
