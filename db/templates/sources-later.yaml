# The sources of a library deal too recent for Capponi, Van Nieuwerburgh and Wu. Not for deals of your own.
template: sources-workbook
provenance:
  maturity_payment: {assumed: as in STACR 2026-DNA1}
  classes.*.retained_balance:
    assumed: the layer's share of the cut-off balance, less the notes; the top sold layer's thickness is from issue sizes
  tests.credit_enhancement: {assumed: "the level at closing, as in every deal from 2022-DNA2 to 2025-HQA1"}
  tests.ssra: {assumed: as in STACR 2026-DNA1}
  calls.from_payment: {assumed: as in STACR 2026-DNA1}
