import pandas as pd
import pytest

from surveil.commands.studies.table_options import options_by_table
from surveil.core.errors import InputError
from surveil.core.phrases import phrase


@options_by_table({"wide": ("width", "data")}, needs={"long": phrase("{@length:N}")})
def shaped(*, table="wide", width=3, length=None, data=None):
    return table


@pytest.mark.parametrize("idle", [{"width": 3}, {"data": None}, {"data": []}, {"data": {}}])
def test_a_default_or_an_empty_value_asks_for_nothing(idle):
    assert shaped(table="long", length=0, **idle) == "long"


def test_every_fault_comes_at_once_and_names_its_parameters():
    with pytest.raises(InputError) as refusal:
        shaped(table="long", width=0, data=pd.DataFrame())
    named = [problem.parameters for problem in refusal.value.problems]
    assert named == [["width", "table"], ["data", "table"], ["table", "length"]]
