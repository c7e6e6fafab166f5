# A senior class A-1 that repays on a schedule while its own loss test passes.
tests:
  a1_loss: {limit_pct: 1.0}
principal:
  a1:
    tranche: A-1
    steps:
      - {payments: 12, each_pct: 3.75}
      - {payments: 24, each_pct: 1.5}
    additional_from_payment: 39
provenance:
  classes.A-1.senior: {assumed: as in STACR 2026-DNA1}
  tests.a1_loss: {assumed: as in STACR 2026-DNA1}
  principal.a1: {assumed: the schedule of STACR 2026-DNA1}
