# Written by tools/cas. docs/evidence/cas.md explains the assumed terms.
name: CAS-2022-R04
description: Fannie Mae, actual loss, original LTV 61-80%; attachment points assumed
template: [cas-2021]
closing_date: 2022-04-13
first_payment_date: 2022-04-25
cutoff_balance: 36439700000
index: {initial_pct: 0.25}
classes:
  - {name: 1A-H, retained_balance: 35146090650}
  - {name: 1M-1, note_balance: 415412000, retained_balance: 21864400, margin_pct: 2.00}
  - {name: 1M-2, note_balance: 346176000, retained_balance: 18221000, margin_pct: 3.10}
  - {name: 1B-1, note_balance: 190396000, retained_balance: 10022350, margin_pct: 5.25}
  - {name: 1B-2, note_balance: 190397000, retained_balance: 10021350, margin_pct: 9.50}
  - {name: 1B-3H, retained_balance: 91099250}
tests:
  credit_enhancement: {minimum_pct: 3.55}
pool: {wac_pct: 3.2, fico: 747, ltv_pct: 75.81, dti_pct: 35.16, wala: 9, loan_count: 118000}
provenance:
  closing_date: {assumed: "8 days after its pricing was announced"}
  first_payment_date: {assumed: "the 25th of the closing month, since it closed by the 15th"}
  cutoff_balance: {assumed: "the pool at which the M notes are 95% of layers in steps of 0.05%"}
  classes.*.note_balance: {documented: "a press report"}
  classes.*.retained_balance:
    assumed: "no attachment point is printed: thickness is from the note sizes, and for B-3H from STACR 2022-DNA3"
  classes.*.attach_pct: {assumed: "none is printed; they rest on layers borrowed from STACR 2022-DNA3"}
  classes.*.margin_pct: {documented: "a press report"}
  tests.credit_enhancement: {assumed: "the level at closing, as in CAS 2023-R08"}
  pool.wac_pct: {assumed: "Freddie Mac's mortgage rate survey, two months before the loans were acquired"}
  pool.fico: {assumed: "as in the CAS and STACR pools before and after"}
  pool.ltv_pct: {assumed: "as in the CAS and STACR pools before and after"}
  pool.dti_pct: {assumed: "as in the CAS and STACR pools before and after"}
  pool.wala: {assumed: "30-year loans, aged from the middle of their printed months of acquisition"}
  pool.loan_count: {assumed: "a press report, rounded"}
