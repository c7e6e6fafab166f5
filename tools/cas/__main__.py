"""Writes the CAS deal files, or prints the errors of their rules: python -m tools.cas files|errors FOLDER

FOLDER holds third parties' tables, which are not shipped. See docs/evidence/cas.md.
"""

import sys
from pathlib import Path

from surveil.core.shipped import LIBRARY
from tools.cas.files import deal_files
from tools.cas.tables import Tables

match sys.argv[1:]:
    case ["files", folder]:
        for name, text in deal_files(Tables(Path(folder))).items():
            (LIBRARY / "cas" / f"{name}.yaml").write_text(text, encoding="utf-8")
    case _:
        sys.exit(__doc__)
