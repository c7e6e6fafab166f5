"""Stores the loan tapes that are attached to deals."""

import hashlib
from datetime import date

import numpy as np
import pandas as pd
from sqlalchemy import Connection, Double, insert, select

from surveil.store.bulk import insert_columns, read_frame
from surveil.store.loads import add_load, in_force
from surveil.store.tables import loads, tape_loans, tapes

_COLUMNS = [column for column in tape_loans.c if not column.primary_key]


def save_tape(connection: Connection, deal: str, tape: pd.DataFrame, month: date | None, source: str) -> bool:
    """Attach live loans as the pool at a payment month, or at cut-off. Return False if they already are."""
    loans = tape.loc[tape["balance"] > 0, [column.name for column in _COLUMNS]]
    # These two count only if they add to the months late, so that a tape stored without them is still unchanged.
    adds = (loans["status"] == "reo").any() or (loans["distressed"] != (loans["months_late"] >= 2)).any()
    hashed = loans if adds else loans.drop(columns=["status", "distressed"])
    digest = hashlib.sha256(pd.util.hash_pandas_object(hashed, index=False).to_numpy().tobytes()).hexdigest()
    previous = find_tapes(connection, deal).get(month)
    if connection.scalar(select(loads.c.digest).where(loads.c.id == previous)) == digest:
        return False
    load = add_load(connection, "tape", deal, source, digest)
    connection.execute(insert(tapes).values(load_id=load, deal=deal, month=month))
    loans = loans.assign(first_payment=loans["first_payment"].dt.strftime("%Y-%m-%d"))
    values = {}
    for column in _COLUMNS:
        cells = loans[column.name]
        if isinstance(column.type, Double):
            values[column.name] = cells.to_numpy(float)
        else:
            values[column.name] = cells.astype(object).where(cells.notna(), None).to_numpy()
    insert_columns(connection, tape_loans, {"load_id": load, "position": np.arange(len(loans)), **values})
    return True


def find_tapes(connection: Connection, deal: str, known_at: int | None = None) -> dict[date | None, int]:
    """Return the latest tape's load for each payment month; None stands for the cut-off."""
    query = select(tapes).where(tapes.c.deal == deal, in_force(tapes, "tapes", known_at))
    return {row.month: row.load_id for row in connection.execute(query.order_by(tapes.c.load_id))}


def load_tape(connection: Connection, load: int) -> pd.DataFrame:
    """Return the loans of the tape that a load attached, in the order of its file."""
    query = select(*_COLUMNS).where(tape_loans.c.load_id == load)
    return read_frame(connection, query.order_by(tape_loans.c.position))
