"""Runs the `>>>` examples of a docstring or a page."""

import doctest

import pandas as pd


def assert_examples_hold(text, names, where):
    """There must be examples, and each must print what is shown. Frames are printed in full width."""
    examples = doctest.DocTestParser().get_doctest(text, names, where, None, None)
    with pd.option_context("display.width", 200, "display.max_columns", 50):
        result = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(examples)
    assert result.attempted and not result.failed
