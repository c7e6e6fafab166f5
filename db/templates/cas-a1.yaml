# A senior class 1A-1, as in CAS deals from 2024-R04. For group 2, set principal.a1.tranche to 2A-1.
template: a1
principal:
  a1: {tranche: 1A-1}
provenance:
  classes.A-1.senior: null
  classes.*.senior: {assumed: as in STACR 2026-DNA1}
  tests.a1_loss: {assumed: "recalled to exist; the limit is STACR 2026-DNA1's"}
