"""Tells the commas that part a list's values from those inside a number, as in `[610,000,000, 640,000,000]`.

A run is text in which every comma has a digit on each side, so that only its meaning can say what the commas are.
"""

import re
from collections.abc import Sequence
from itertools import pairwise

_NUMBER = re.compile(r"[-+(]?(US)?\$? ?[\d.,]+[%)]?")
_WHOLE = re.compile(r"0|[1-9][0-9]{0,8}")
_THOUSANDS = re.compile(r"[-+(]?(US)?\$? ?[1-9]\d{0,2}(,\d{3})+(\.\d*)?\)?")
_MAY_HOLD_THOUSANDS = re.compile(r"(?<![\d.])[1-9]\d{0,2},\d{3}(?!\d)")
_DECIMAL_COMMA = re.compile(r"\D*\d+(\.\d{3})*,\d+\D*")
_ZERO_AFTER_COMMA = re.compile(r",0\d")
# 500,000,600,000 is one amount, or two.
_TWO_AMOUNTS = re.compile(r"\d,\d{3},[1-9]\d\d,\d")


def whole_runs(runs: Sequence[str], in_dollars: bool = False) -> list[bool]:
    """Return whether each run is one number, and not several. Raise ValueError if that cannot be told.

    Only a list `in_dollars` has values of a thousand or more as a rule, so in any other `5,100,200` is three.
    """
    doubtful = [run for run in runs if "," in run and _NUMBER.fullmatch(run)]
    if in_dollars and doubtful and all(map(_THOUSANDS.fullmatch, doubtful)):
        (first, *_), is_alone = doubtful, len(runs) == 1
        is_marked = "$" in first or "." in first or _ZERO_AFTER_COMMA.search(first)
        if not is_alone or (is_marked and not _TWO_AMOUNTS.search(first)):
            return [run in doubtful for run in runs]
    in_pairs = len(runs) > 1 and all(map(_DECIMAL_COMMA.fullmatch, doubtful))
    for run in doubtful:
        # No value starts with a zero, unless all are padded, as in 01,02,03.
        has_zero = _ZERO_AFTER_COMMA.search(run) and not re.match(r"0\d", run)
        if has_zero or in_pairs or (in_dollars and _MAY_HOLD_THOUSANDS.search(run)):
            raise ValueError(
                f"the commas in {run[:40]} may part values, or mark thousands or decimals; "
                "put a space after each comma of the list, and none inside a number"
            )
    return [False] * len(runs)


def check_commas(text: str) -> None:
    """Raise ValueError if a typed list, such as `0,5,10`, may have commas inside its numbers."""
    words = re.findall(r"[^\s;,]+", text)
    # Rising whole numbers, as in `5,10, 20`, are a list however it is spaced. `0,5, 1,5` does not rise.
    if all(map(_WHOLE.fullmatch, words)) and all(int(a) < int(b) for a, b in pairwise(words)):
        return
    whole_runs([run for word in re.split(r"[\s;]+", text) if (run := word.strip(","))])
