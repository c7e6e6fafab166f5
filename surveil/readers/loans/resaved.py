"""Turns the lines of an agency's file that a spreadsheet, pandas or R has saved again back into the agency's form."""

import csv
import io
import re
from typing import NamedTuple

DELIMITERS = ",;\t|"
_BLANK = re.compile(rb"(?<![^|\n])(NA|NaN|nan|NULL|#N/A)(?=[|\r\n])")
_DECIMAL_COMMA = re.compile(rb"(?<![^|\n])(-?\d+),(\d+)(?=[|\r\n])")
_FIRST_FIELD = re.compile(rb"^[^|\n]*\|", re.MULTILINE)


class Resaved(NamedTuple):
    """How a file was saved again."""

    delimiter: str
    decimal_comma: bool = False
    numbered_rows: bool = False
    """Whether a column of row numbers was put in front."""

    def restore(self, lines: bytes) -> bytes:
        """Return whole lines with pipes between the fields, no quotes, and nothing in an empty field."""
        if b'"' in lines or (self.delimiter != "|" and b"|" in lines):
            lines = b"".join(self._unquoted(line) for line in io.BytesIO(lines))
        else:
            lines = lines.replace(self.delimiter.encode(), b"|")
        if self.numbered_rows:
            lines = _FIRST_FIELD.sub(b"", lines)
        if self.decimal_comma:
            lines = _DECIMAL_COMMA.sub(rb"\1.\2", lines)
        # A plain search is far quicker than the pattern, and mostly finds nothing.
        has_blanks = any(word in lines for word in (b"NA", b"NaN", b"nan", b"NULL", b"#N/A"))
        return _BLANK.sub(b"", lines) if has_blanks else lines

    def _unquoted(self, line: bytes) -> bytes:
        """One line at a time, so that a stray quote spoils only its own row and faults keep their line numbers."""
        text = line.decode("latin-1").replace("\r", "").replace("\0", "").rstrip("\n")
        cells = next(csv.reader([text], delimiter=self.delimiter), [])
        return ("|".join([cell.replace("|", " ") for cell in cells]) + "\n").encode("latin-1")


def how_saved(lines: bytes, delimiter: str) -> Resaved:
    """Work out from its first lines how a file with this delimiter was saved."""
    text = Resaved(delimiter).restore(lines)
    # With a decimal point anywhere, a comma could only part thousands, and is left to be refused.
    decimal_comma = bool(delimiter != "," and _DECIMAL_COMMA.search(text) and not re.search(rb"\d\.\d", text))
    header, *firsts = (line.partition(b"|")[0] for line in text.splitlines() or [b""])
    numbered = not header and bool(firsts) and all(re.fullmatch(rb"\d{1,9}", each) for each in firsts)
    return Resaved(delimiter, decimal_comma, numbered)
