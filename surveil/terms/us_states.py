"""The states and territories in which a mortgaged home can be, and mappings that are keyed by them."""

from collections.abc import Callable, Mapping
from typing import Any

from pydantic import WrapValidator

from surveil.core.errors import suggest
from surveil.core.model import Fault, raise_faults

_WITH_INDEX = (
    "AK Alaska, AL Alabama, AR Arkansas, AZ Arizona, CA California, CO Colorado, CT Connecticut, "
    "DC District of Columbia, DE Delaware, FL Florida, GA Georgia, HI Hawaii, IA Iowa, ID Idaho, IL Illinois, "
    "IN Indiana, KS Kansas, KY Kentucky, LA Louisiana, MA Massachusetts, MD Maryland, ME Maine, MI Michigan, "
    "MN Minnesota, MO Missouri, MS Mississippi, MT Montana, NC North Carolina, ND North Dakota, NE Nebraska, "
    "NH New Hampshire, NJ New Jersey, NM New Mexico, NV Nevada, NY New York, OH Ohio, OK Oklahoma, OR Oregon, "
    "PA Pennsylvania, RI Rhode Island, SC South Carolina, SD South Dakota, TN Tennessee, TX Texas, UT Utah, "
    "VA Virginia, VT Vermont, WA Washington, WI Wisconsin, WV West Virginia, WY Wyoming"
)
_TERRITORIES = "GU Guam, PR Puerto Rico, VI Virgin Islands"

STATE_NAMES = {each[:2]: each[3:] for each in f"{_WITH_INDEX}, {_TERRITORIES}".split(", ")}
"""By postal code."""
STATES = tuple(STATE_NAMES)
"""The postal codes. Arrays hold a state as its position here, and one that is not known as `NO_STATE`."""
NO_STATE = -1
INDEXED = STATES[: _WITH_INDEX.count(",") + 1]
"""Those for which FHFA publishes a house price index: all but the territories."""


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text)).casefold()


_CODES = {_letters(word): code for code, name in STATE_NAMES.items() for word in (code, name)} | {
    "washingtondc": "DC",
    "usvirginislands": "VI",
}


def state_code(word: object) -> str | None:
    """Return the postal code that a code or a name stands for, in any case, or None if it is neither."""
    return _CODES.get(_letters(str(word)))


def not_a_state(word: object) -> str:
    """Word the fault of a misspelt state."""
    text = str(word).strip()
    # Two letters are too few to be near one name, so a wrong code is shown those with its first letter.
    if len(text) == 2 and (near := [code for code in STATES if code[0] == text[0].upper()]):
        return (
            f"is not a state. Did you mean {' or '.join(f'{code} ({STATE_NAMES[code]})' for code in near)}?"
        )
    begun = [
        name for name in STATE_NAMES.values() if len(text) > 2 and _letters(name).startswith(_letters(text))
    ]
    hint = f" Did you mean {' or '.join(begun)}?" if begun else suggest(text, STATE_NAMES.values())
    return "is not a state." + (hint or " Give a postal code or a name, such as FL or Florida.")


def _by_code(given: Any, read: Callable[[Any], dict[str, Any]]) -> dict[str, Any]:
    """Check the values under the user's own keys, so that a fault points at its line, and then key them by code."""
    if isinstance(given, Mapping):
        faults: list[Fault] = []
        seen: set[str] = set()
        for word in given:
            if (code := state_code(word)) is None:
                faults.append(((str(word),), not_a_state(word)))
            elif code in seen:
                faults.append(((str(word),), f"{STATE_NAMES[code]} is given twice; remove one"))
            else:
                seen.add(code)
        raise_faults(faults)
    return dict(sorted((str(state_code(word)), value) for word, value in read(given).items()))


BY_STATE = WrapValidator(_by_code)
"""Annotates a mapping whose keys are states, by code or by name. They are kept as codes, in order."""
