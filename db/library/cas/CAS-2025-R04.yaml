# Written by tools/cas. docs/evidence/cas.md explains the assumed terms.
name: CAS-2025-R04
description: Fannie Mae, actual loss, original LTV 61-80%; attachment points assumed
template: [cas-2023, cas-a1]
closing_date: 2025-06-11
first_payment_date: 2025-06-25
cutoff_balance: 17017600000
index: {initial_pct: 4.30}
classes:
  - {name: 1A-H, retained_balance: 16013561600}
  - {name: 1A-1, note_balance: 234400000, retained_balance: 12355200, margin_pct: 1.00, senior: true}
  - {name: 1M-1, note_balance: 234400000, retained_balance: 12355200, margin_pct: 1.20}
  - {name: 1M-2, note_balance: 145500000, retained_balance: 7658400, margin_pct: 1.50}
  - {name: 1B-H, retained_balance: 357369600}
tests:
  credit_enhancement: {minimum_pct: 4.45}
pool: {wac_pct: 6.86, fico: 760, ltv_pct: 75.6, dti_pct: 37.4, wala: 10, loan_count: 50800}
provenance:
  closing_date: {assumed: "the day on which DBRS Morningstar made its ratings final"}
  first_payment_date: {assumed: "the 25th of the closing month, since it closed by the 20th"}
  cutoff_balance: {assumed: "the pool at which the M notes are 95% of layers in steps of 0.05%"}
  classes.*.note_balance: {documented: "DBRS Morningstar's rating announcement"}
  classes.*.retained_balance:
    assumed: "no attachment point is printed: thickness is from the note sizes, and for B-H from STACR 2025-DNA2, where M-2 attaches at 2.10%"
  classes.*.attach_pct:
    assumed: "none is printed; they rest on layers borrowed from STACR 2025-DNA2, where M-2 attaches at 2.10%"
  classes.*.margin_pct: {assumed: "recalled; no source seen"}
  tests.credit_enhancement: {assumed: "the level at closing, as in CAS 2023-R08"}
  pool.wac_pct: {assumed: "Freddie Mac's mortgage rate survey, two months before the loans were acquired"}
  pool.fico: {assumed: "as in the CAS and STACR pools before and after"}
  pool.ltv_pct: {assumed: "as in the CAS and STACR pools before and after"}
  pool.dti_pct: {assumed: "as in the CAS and STACR pools before and after"}
  pool.wala: {assumed: "30-year loans, as old as those of the deals before and after"}
  pool.loan_count: {assumed: "the pool over the mean loan of the deals before and after"}
