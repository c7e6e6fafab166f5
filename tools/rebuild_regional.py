"""Writes db/regional: `python -m tools.rebuild_regional hpi_at_state.csv LOAN_FILE...`.

The first file is FHFA's all-transactions index by state. Each loan file is a sample of the agencies' loans, and the
assumed share of a state is the mean of its shares of their balances.
"""

import json
import sys
from pathlib import Path

import numpy as np
import pandas as pd

from surveil.economy.catalog import state_series
from surveil.economy.states import INDEXES, SHARES
from surveil.readers.loans.files import read_loan_files
from surveil.readers.raw.options import DETECT
from surveil.readers.routing import read_any_series
from surveil.terms.us_states import INDEXED, STATES

FIRST_MONTH = "1991-01"
"""When the national index begins."""


def indexes(file: Path) -> str:
    """Return the text of the file of indexes, with a line for each state."""
    series, lines = read_any_series(file, DETECT, "house prices"), []
    for code in INDEXED:
        dates, values = series[state_series(code)]
        kept = dates >= np.datetime64(FIRST_MONTH)
        months = dates[kept].astype("datetime64[M]")
        assert (months == np.datetime64(FIRST_MONTH) + 3 * np.arange(len(months))).all(), f"{code} has a gap"
        lines.append(f'"{code}": {json.dumps(values[kept].tolist(), separators=(",", ":"))}')
    about = "All-transactions house price index by state, 1980Q1 = 100 (Federal Housing Finance Agency)"
    head = f'"description": "{about}",\n"first_month": "{FIRST_MONTH}",\n'
    return "{\n" + head + '"quarters": {\n' + ",\n".join(lines) + "\n}\n}\n"


def shares(files: list[Path]) -> str:
    """Return the text of the file of shares."""
    samples = [read_loan_files([file], DETECT).origination for file in files]
    balances = pd.DataFrame([loans.groupby("state")["original_balance"].sum() for loans in samples])
    balances = balances.reindex(columns=STATES).fillna(0)
    mean = 100 * balances.div(balances.sum(axis=1), axis=0).mean()
    about = (
        f"Each state's share of original balance: the mean over {len(samples)} samples of Fannie Mae's and "
        f"Freddie Mac's loans, {sum(map(len, samples)):,} loans in all"
    )
    return json.dumps({"description": about, "shares_pct": mean.round(2).to_dict()}, indent=0) + "\n"


if __name__ == "__main__":
    state_file, *loan_files = map(Path, sys.argv[1:])
    INDEXES.parent.mkdir(exist_ok=True)
    INDEXES.write_text(indexes(state_file), encoding="utf-8")
    if loan_files:
        SHARES.write_text(shares(loan_files), encoding="utf-8")
