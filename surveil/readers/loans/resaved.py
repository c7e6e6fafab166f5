"""Turns the lines of an agency's file that a spreadsheet, pandas or R has saved again back into the agency's form."""

import re
from typing import NamedTuple

DELIMITERS = ",;\t|"
_BLANKS = [
    re.compile(rb"%s(?<![^|\n]%s)(?=[|\r\n])" % (word, word))
    for word in (b"NA", b"NaN", b"nan", b"NULL", b"#N/A")
]
"""Words that fill a whole field in place of nothing. A pattern that starts with the word itself is found quickly."""
_DECIMAL_COMMA = re.compile(rb"(?<![^|\n])(-?\d+),(\d+)(?=[|\r\n])")
_QUOTED = re.compile(rb'"([^"\n]*)"')
_FIRST_FIELD = re.compile(rb"^[^|\n]*\|", re.MULTILINE)


class Resaved(NamedTuple):
    """How a file was saved again."""

    delimiter: str
    decimal_comma: bool = False
    numbered_rows: bool = False
    """Whether a column of row numbers was put in front."""

    def restore(self, lines: bytes) -> bytes:
        """Return whole lines with pipes between the fields, no quotes, and nothing in an empty field."""
        parts = _QUOTED.split(lines)  # Every second part was in quotes, where a delimiter parts nothing.
        parts[::2] = [part.replace(self.delimiter.encode(), b"|") for part in parts[::2]]
        parts[1::2] = [part.replace(b"|", b" ") for part in parts[1::2]]
        lines = b"".join(parts)
        if self.numbered_rows:
            lines = _FIRST_FIELD.sub(b"", lines)
        if self.decimal_comma:
            lines = _DECIMAL_COMMA.sub(rb"\1.\2", lines)
        for blank in _BLANKS:
            lines = blank.sub(b"", lines)
        return lines


def how_saved(lines: bytes, delimiter: str) -> Resaved:
    """Work out from its first lines how a file with this delimiter was saved."""
    text = Resaved(delimiter).restore(lines)
    # With a decimal point anywhere, a comma could only part thousands, and is left to be refused.
    decimal_comma = bool(delimiter != "," and _DECIMAL_COMMA.search(text) and not re.search(rb"\d\.\d", text))
    header, *firsts = (line.partition(b"|")[0] for line in text.splitlines() or [b""])
    numbered = not header and bool(firsts) and all(re.fullmatch(rb"\d{1,9}", each) for each in firsts)
    return Resaved(delimiter, decimal_comma, numbered)
