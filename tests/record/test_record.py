"""Replays, seeded prices and every source of `validate` give the numbers on record."""

import pandas as pd
import pytest

from surveil.validation.validate import SOURCES
from tests.record import outputs


@pytest.mark.parametrize("name", outputs.OUTPUTS)
def test_an_output_is_as_recorded(name, db):
    expected = outputs.recorded(name)
    found = outputs.OUTPUTS[name](db)[list(expected)].reset_index(drop=True)
    if name.startswith("replay"):  # Money is in whole cents, so it must agree exactly.
        relative, absolute = 0, 1e-6
    else:  # Leaves room only for another library's order of adding.
        relative, absolute = 1e-7, 1e-9
    pd.testing.assert_frame_equal(found, expected, check_dtype=False, rtol=relative, atol=absolute)


def test_every_source_of_validate_is_on_record():
    assert list(SOURCES) == outputs.SOURCES
