# Written by tools/cas. docs/evidence/cas.md explains the assumed terms.
name: CAS-2021-R03
description: Fannie Mae, actual loss, original LTV 61-80%; attachment points assumed
template: [cas-2021]
closing_date: 2021-12-29
first_payment_date: 2022-01-25
cutoff_balance: 34782800000
index: {initial_pct: 0.05}
classes:
  - {name: 1A-H, retained_balance: 33739316000}
  - {name: 1M-1, note_balance: 264348000, retained_balance: 13914400, margin_pct: 0.85}
  - {name: 1M-2, note_balance: 313914000, retained_balance: 16522600, margin_pct: 1.65}
  - {name: 1B-1, note_balance: 148696000, retained_balance: 7826600, margin_pct: 2.75}
  - {name: 1B-2, note_balance: 181739000, retained_balance: 9566400, margin_pct: 5.50}
  - {name: 1B-3H, retained_balance: 86957000}
tests:
  credit_enhancement: {minimum_pct: 3.00}
pool: {wac_pct: 3.02, fico: 752, ltv_pct: 75.85, dti_pct: 34.54, wala: 9, loan_count: 117000}
provenance:
  closing_date: {assumed: "recalled; no source seen"}
  first_payment_date: {assumed: "the 25th of the month after closing"}
  cutoff_balance: {assumed: "the pool at which the M notes are 95% of layers in steps of 0.05%"}
  classes.*.note_balance: {documented: "a press report"}
  classes.*.retained_balance:
    assumed: "no attachment point is printed: thickness is from the note sizes, and for B-3H from STACR 2021-DNA7"
  classes.*.attach_pct: {assumed: "none is printed; they rest on layers borrowed from STACR 2021-DNA7"}
  classes.*.margin_pct: {documented: "a press report"}
  tests.credit_enhancement: {assumed: "the level at closing, as in CAS 2023-R08"}
  pool.wac_pct: {assumed: "Freddie Mac's mortgage rate survey, two months before the loans were acquired"}
  pool.fico: {assumed: "as in the CAS and STACR pools before and after"}
  pool.ltv_pct: {assumed: "as in the CAS and STACR pools before and after"}
  pool.dti_pct: {assumed: "as in the CAS and STACR pools before and after"}
  pool.wala: {assumed: "30-year loans, aged from the middle of their printed months of acquisition"}
  pool.loan_count: {assumed: "a press report, rounded"}
