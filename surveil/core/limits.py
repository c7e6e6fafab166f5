"""Sizes past which an input is refused. All lie well above real use."""

CLASSES = 50
MONTHS = 600
"""Of a deal's life, a loan's term or a scenario's vector."""
REP_LINES = 10_000
DOLLARS = 1e13
"""Of any one amount. In cents it is still a whole number that a float holds exactly."""
DOCUMENT_BYTES = 5_000_000
"""Of a YAML or JSON file, as are the depth of nesting and the count of values below."""
DOCUMENT_DEPTH = 30
DOCUMENT_VALUES = 200_000
TEMPLATES = 50
TABLE_BYTES = 500_000_000
"""Of a table's file, and of what a zip, gzip, Excel or Parquet file expands to."""
TABLE_ROWS = 5_000_000
TABLE_COLUMNS = 2_000
WORKBOOK_CELLS = 20_000_000
FAULTS = 50
"""Faults listed for one file. The rest are counted."""
PATHS = 1_000_000
HOUSEHOLDS = 2_000_000
