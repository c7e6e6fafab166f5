"""Tells what kind of table a file holds."""

from pathlib import Path
from typing import Literal

from surveil.readers.options import ReadOptions


def kind_of_table(path: Path, options: ReadOptions) -> Literal["loans", "series", "supervisory", "reported"]:
    return "reported"
