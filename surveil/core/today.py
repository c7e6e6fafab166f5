"""Today's date, which only this module asks the clock for."""

import os
from datetime import date

from surveil.core.errors import InputError


def today() -> date:
    """Return the date in $SURVEIL_TODAY, which makes output the same on any day, or else the clock's."""
    given = os.environ.get("SURVEIL_TODAY")
    try:
        return date.fromisoformat(given) if given else date.today()
    except ValueError:
        raise InputError(f"SURVEIL_TODAY takes a date as YYYY-MM-DD, not {given}") from None
