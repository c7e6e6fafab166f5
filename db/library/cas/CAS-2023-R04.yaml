# Written by tools/cas. docs/evidence/cas.md explains the assumed terms.
name: CAS-2023-R04
description: Fannie Mae, actual loss, original LTV 61-80%; attachment points assumed
template: [cas-2023]
closing_date: 2023-06-01
first_payment_date: 2023-06-25
cutoff_balance: 20892000000
index: {initial_pct: 5.03}
classes:
  - {name: 1A-H, retained_balance: 19753386000}
  - {name: 1M-1, note_balance: 377100000, retained_balance: 19848000, margin_pct: 2.30}
  - {name: 1M-2, note_balance: 188550000, retained_balance: 9924000, margin_pct: 3.55}
  - {name: 1B-1, note_balance: 131618000, retained_balance: 87748000, margin_pct: 5.35}
  - {name: 1B-2, note_balance: 67898000, retained_balance: 47008000, margin_pct: 8.25}
  - {name: 1B-3H, retained_balance: 208920000}
tests:
  credit_enhancement: {minimum_pct: 5.45}
pool: {wac_pct: 3.85, fico: 751, ltv_pct: 75.66, dti_pct: 37.24, wala: 12, loan_count: 67000}
provenance:
  closing_date: {assumed: "the usual 8 days after its pricing, on 2023-05-24"}
  first_payment_date: {assumed: "the 25th of the closing month, since it closed by the 20th"}
  cutoff_balance: {assumed: "the pool at which the M notes are 95% of layers in steps of 0.05%"}
  classes.*.note_balance: {documented: "a press report"}
  classes.*.retained_balance:
    assumed: "no attachment point is printed: thickness is from the note sizes, and for B-1, B-2, B-3H from CAS 2023-R08"
  classes.*.attach_pct: {assumed: "none is printed; they rest on layers borrowed from CAS 2023-R08"}
  classes.*.margin_pct: {documented: "a press report"}
  tests.credit_enhancement: {assumed: "the level at closing, as in CAS 2023-R08"}
  pool.wac_pct: {assumed: "Freddie Mac's mortgage rate survey, two months before the loans were acquired"}
  pool.fico: {assumed: "as in the CAS and STACR pools before and after"}
  pool.ltv_pct: {assumed: "as in the CAS and STACR pools before and after"}
  pool.dti_pct: {assumed: "as in the CAS and STACR pools before and after"}
  pool.wala: {assumed: "30-year loans, aged from the middle of their printed months of acquisition"}
  pool.loan_count: {assumed: "a press report, rounded"}
