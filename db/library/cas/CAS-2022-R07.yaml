# Written by tools/cas. docs/evidence/cas.md explains the assumed terms.
name: CAS-2022-R07
description: Fannie Mae, actual loss, original LTV 61-80%; attachment points assumed
template: [cas-2021]
closing_date: 2022-07-06
first_payment_date: 2022-07-25
cutoff_balance: 30550800000
index: {initial_pct: 1.11}
classes:
  - {name: 1A-H, retained_balance: 29466246600}
  - {name: 1M-1, note_balance: 391813000, retained_balance: 20622800, margin_pct: 2.95}
  - {name: 1M-2, note_balance: 275718000, retained_balance: 14514600, margin_pct: 4.65}
  - {name: 1B-1, note_balance: 91652000, retained_balance: 61102000, margin_pct: 6.80}
  - {name: 1B-2, note_balance: 106927000, retained_balance: 45827000, margin_pct: 12.00}
  - {name: 1B-3H, retained_balance: 76377000}
tests:
  credit_enhancement: {minimum_pct: 3.55}
pool: {wac_pct: 3.22, fico: 748, ltv_pct: 75.78, dti_pct: 35.59, wala: 9, loan_count: 101000}
provenance:
  closing_date: {assumed: "8 days after its pricing was announced"}
  first_payment_date: {assumed: "the 25th of the closing month, since it closed by the 15th"}
  cutoff_balance: {assumed: "the pool at which the M notes are 95% of layers in steps of 0.05%"}
  classes.*.note_balance: {documented: "a press report"}
  classes.*.retained_balance:
    assumed: "no attachment point is printed: thickness is from the note sizes, and for B-1, B-2, B-3H from STACR 2022-DNA5"
  classes.*.attach_pct: {assumed: "none is printed; they rest on layers borrowed from STACR 2022-DNA5"}
  classes.*.margin_pct: {documented: "a press report"}
  tests.credit_enhancement: {assumed: "the level at closing, as in CAS 2023-R08"}
  pool.wac_pct: {assumed: "Freddie Mac's mortgage rate survey, two months before the loans were acquired"}
  pool.fico: {assumed: "as in the CAS and STACR pools before and after"}
  pool.ltv_pct: {assumed: "as in the CAS and STACR pools before and after"}
  pool.dti_pct: {assumed: "as in the CAS and STACR pools before and after"}
  pool.wala: {assumed: "30-year loans, aged from the middle of their printed months of acquisition"}
  pool.loan_count: {assumed: "a press report, rounded"}
