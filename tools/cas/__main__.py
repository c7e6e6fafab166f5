"""Writes the CAS deal files, or measures them: python -m tools.cas files FOLDER | errors FOLDER | margins

FOLDER holds third parties' tables, which are not shipped. See docs/evidence/cas.md.
"""

import sys
from pathlib import Path

from surveil.core.shipped import LIBRARY
from tools.cas.errors import error_table
from tools.cas.files import deal_files
from tools.cas.margins import margin_table
from tools.cas.tables import Tables

match sys.argv[1:]:
    case ["files", folder]:
        for name, text in deal_files(Tables(Path(folder))).items():
            (LIBRARY / "cas" / f"{name}.yaml").write_text(text, encoding="utf-8")
    case ["errors", folder]:
        print(error_table(Tables(Path(folder))))
    case ["margins"]:
        print(margin_table())
    case _:
        sys.exit(__doc__)
