"""A book of holdings in a report: its record, its findings, its tables, its chart's series and its sheets."""
