# The sources of a library deal known from Freddie Mac's pricing workbook. Not for deals of your own.
provenance:
  closing_date: {documented: Freddie Mac's STACR pricing workbook}
  first_payment_date: {assumed: the 25th of the month after closing}
  cutoff_balance: {assumed: "issue sizes over layer thickness, with 95% of the best-sold layer sold"}
  index.name: {documented: Freddie Mac's STACR pricing workbook}
  classes.*.note_balance: {documented: Freddie Mac's STACR pricing workbook}
  classes.*.margin_pct: {documented: Freddie Mac's STACR pricing workbook}
  classes.*.retained_balance: {assumed: "the layer's share of the cut-off balance, less the notes"}
  pool.rep_lines: {assumed: Freddie Mac's mortgage rate survey over the likely months of origination}
