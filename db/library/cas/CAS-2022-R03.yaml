# Written by tools/cas. docs/evidence/cas.md explains the assumed terms.
name: CAS-2022-R03
description: Fannie Mae, actual loss, original LTV 61-80%; attachment points assumed
template: [cas-2021]
closing_date: 2022-03-18
first_payment_date: 2022-04-25
cutoff_balance: 44382900000
index: {initial_pct: 0.05}
classes:
  - {name: 1A-H, retained_balance: 42918264300}
  - {name: 1M-1, note_balance: 484882000, retained_balance: 25521350, margin_pct: 2.10}
  - {name: 1M-2, note_balance: 379473000, retained_balance: 19973100, margin_pct: 3.50}
  - {name: 1B-1, note_balance: 210818000, retained_balance: 11096500, margin_pct: 6.25}
  - {name: 1B-2, note_balance: 166435000, retained_balance: 55479500, margin_pct: 9.85}
  - {name: 1B-3H, retained_balance: 110957250}
tests:
  credit_enhancement: {minimum_pct: 3.30}
pool: {wac_pct: 3.02, fico: 749, ltv_pct: 75.82, dti_pct: 34.95, wala: 10, loan_count: 150000}
provenance:
  closing_date: {assumed: "recalled; no source seen"}
  first_payment_date: {assumed: "the 25th of the month after closing"}
  cutoff_balance: {assumed: "the pool at which the M notes are 95% of layers in steps of 0.05%"}
  classes.*.note_balance: {documented: "a press report"}
  classes.*.retained_balance:
    assumed: "no attachment point is printed: thickness is from the note sizes, and for B-2, B-3H from STACR 2022-DNA3"
  classes.*.attach_pct: {assumed: "none is printed; they rest on layers borrowed from STACR 2022-DNA3"}
  classes.*.margin_pct: {documented: "a press report"}
  tests.credit_enhancement: {assumed: "the level at closing, as in CAS 2023-R08"}
  pool.wac_pct: {assumed: "Freddie Mac's mortgage rate survey, two months before the loans were acquired"}
  pool.fico: {assumed: "as in the CAS and STACR pools before and after"}
  pool.ltv_pct: {assumed: "as in the CAS and STACR pools before and after"}
  pool.dti_pct: {assumed: "as in the CAS and STACR pools before and after"}
  pool.wala: {assumed: "30-year loans, aged from the middle of their printed months of acquisition"}
  pool.loan_count: {assumed: "a press report, rounded"}
