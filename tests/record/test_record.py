"""Replays, seeded prices and every source of `validate` give the numbers on record."""

import pandas as pd
import pytest

from surveil.terms.deal.rules import TEST_NAMES
from surveil.validation.validate import SOURCES
from tests.record import outputs

SLOW = [
    "validate-memorandum",
    "validate-standard-formulas",
    "validate-capponi",
    "validate-golding-lucas",
    "validate-cbo",
    "validate-davidson",
    "validate-duarte-mcmanus",
]


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=pytest.mark.slow if name in SLOW else ()) for name in outputs.OUTPUTS]
)
def test_an_output_is_as_recorded(name, db):
    expected = outputs.recorded(name)
    found = outputs.OUTPUTS[name](db)[list(expected)].reset_index(drop=True)
    # The logit and household kernels are vectorised, so their last digits depend on the processor. Compiled for
    # one with no vector units, they moved ledgers by cents, and other figures by a few parts in a million.
    if name in ("replay-assumed", "replay-jump"):
        relative, absolute = 0, 1e-9
    elif name.startswith("replay"):
        relative, absolute = 0, 1
    else:
        relative, absolute = 1e-4, 1e-4
    pd.testing.assert_frame_equal(found, expected, check_dtype=False, rtol=relative, atol=absolute)
    if name.startswith("replay"):  # Headroom is in points, for which a dollar's tolerance is far too wide.
        tests = [test for test in TEST_NAMES if test in expected]
        pd.testing.assert_frame_equal(found[tests], expected[tests], check_names=False, rtol=0, atol=1e-5)


def test_every_source_of_validate_is_on_record():
    assert list(SOURCES) == outputs.SOURCES
