"""Sizes past which an input is refused. All lie well above real use."""

CLASSES = 50
MONTHS = 600
REP_LINES = 10_000
DOLLARS = 1e13
DOCUMENT_BYTES = 5_000_000
DOCUMENT_DEPTH = 30
DOCUMENT_VALUES = 200_000
