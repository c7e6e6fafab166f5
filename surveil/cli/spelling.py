"""Spells the API's parameters and functions as the command line's flags and commands."""

import re
from collections.abc import Mapping

from surveil.core.phrases import Call, Parameter

# A parameter's flag is its name with dashes and without its unit, apart from these.
_FLAGS = {
    "all_deals": "--all",
    "chart": "CHART",  # Only Python has `plot`.
    "deals": "DEAL",
    "files": "FILE",
    "from_month": "--from",
    "pool": "FILE...|DEAL",
    "prices": "--price",
    "retained_spreads_bp": "--retained-spread",
    "runs": "RUN",
    "sources": "SOURCE",
}
# The functions that the command line reaches through another command's flag.
_COMMANDS = {
    "as_file": ("show", "--as-file"),
    "economy_file": ("estimate", "--as-file"),
    "prepayment_file": ("fit-prepayment", "--as-file"),
    "terms": ("show", "--terms"),
}


def on_command_line(mention: Parameter | Call) -> str:
    """Write `Parameter("to", "call")` as --to call, and `call("load", library=True)` as `surveil load --library`."""
    if isinstance(mention, Parameter):
        flag = _FLAGS.get(mention.name) or "--" + re.sub("_(bp|pct)$", "", mention.name).replace("_", "-")
        return flag if mention.value is None or mention.value is True else f"{flag} {_typed(mention.value)}"
    command, *flags = _COMMANDS.get(mention.function, [mention.function.replace("_", "-")])
    keywords = (Parameter(name, _as_one_word(value)) for name, value in mention.keywords)
    words = [
        command,
        *map(_typed, map(_as_one_word, mention.arguments)),
        *map(on_command_line, keywords),
        *flags,
    ]
    return f"`surveil {' '.join(words)}`"


def _as_one_word(value: object) -> object:
    """Quote text with a space in it, such as a file's name, so that the command can be pasted."""
    return f'"{value}"' if isinstance(value, str) and " " in value else value


def _typed(value: object) -> str:
    if isinstance(value, Mapping):
        return ",".join(f"{key}={part}" for key, part in value.items())
    return " ".join(map(str, value)) if isinstance(value, list) else str(value)
