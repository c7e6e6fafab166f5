from collections.abc import Mapping, Sequence
from typing import Annotated, Literal, TypedDict, Unpack

import numpy as np
import pandas as pd
import pytest

from surveil import api
from surveil.commands.shared.arguments import Between, public
from surveil.core.errors import InputError


class Options(TypedDict, total=False):
    seed: int


@public
def function(
    deal: str,
    *,
    to: Literal["call", "clean-up"] | None = None,
    cpr: float | Sequence[float] = 10,
    tail_pct: Annotated[float, Between(0, 100)] = 5,
    prices: Mapping[str, float] | None = None,
    estimate: bool = False,
    **options: Unpack[Options],
):
    return locals() | options


@pytest.mark.parametrize(
    ("name", "given", "received"),
    [
        ("to", "Clean_Up", "clean-up"),
        ("cpr", np.float32(0.5), 0.5),
        ("cpr", 10, 10),
        ("cpr", np.array([5, 10]), [5, 10]),
        ("cpr", pd.Series([5.5, 6.5]), [5.5, 6.5]),
        ("cpr", range(2), [0, 1]),
        ("cpr", None, 10),
        ("tail_pct", "100", 100),
        ("prices", pd.Series({"M-1": 99.5}), {"M-1": 99.5}),
        ("estimate", np.True_, True),
        ("seed", np.int64(2**62 + 1), 2**62 + 1),
        ("seed", str(2**62 + 1), 2**62 + 1),
        ("seed", 3.0, 3),
    ],
)
def test_a_notebooks_values_arrive_as_plain_ones(name, given, received):
    found = function("D", **{name: given})[name]
    assert (found, type(found)) == (received, type(received))


@pytest.mark.parametrize(
    ("name", "given", "message"),
    [
        ("deal", None, "`deal` takes text; not None."),
        ("to", "cal", "`to` takes call or clean-up; not 'cal'. Did you mean call?"),
        ("cpr", [5, "fast"], "`cpr` takes a number or a list of them; not [5, 'fast']."),
        ("cpr", float("nan"), "`cpr` takes a number or a list of them; not nan."),
        ("cpr", True, "`cpr` takes a number or a list of them; not True."),
        ("cpr", pd.DataFrame(), "`cpr` takes a number or a list of them; not a DataFrame."),
        ("tail_pct", 100.5, "`tail_pct` takes a number from 0 to 100; not 100.5."),
        (
            "prices",
            {"M-1": "par"},
            "`prices` takes a mapping of names (each to a number); not {'M-1': 'par'}.",
        ),
        ("estimate", "no", "`estimate` takes True or False; not 'no'."),
        ("seed", 1.5, "`seed` takes a whole number; not 1.5."),
    ],
)
def test_a_wrong_value_is_refused_with_what_the_parameter_takes(name, given, message):
    with pytest.raises(InputError) as refusal:
        function(**{"deal": "D", name: given})
    assert str(refusal.value) == message


@pytest.mark.parametrize(
    ("positional", "keywords", "words"),
    [
        ((), {}, "missing a required argument: 'deal'"),
        (("D",), {"sed": 1}, "'sed'. Did you mean seed"),
        (("D", 1), {}, "too many"),
    ],
)
def test_a_wrong_call_is_an_input_error_and_still_a_type_error(positional, keywords, words):
    with pytest.raises(InputError, match=words) as refusal:
        function(*positional, **keywords)
    assert isinstance(refusal.value, TypeError)


def test_a_misspelt_choice_in_a_list_gets_a_suggestion():
    with pytest.raises(InputError, match="Did you mean memorandum"):
        api.validate(["cbo", "memorandm"])
