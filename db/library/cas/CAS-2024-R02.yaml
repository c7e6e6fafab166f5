# Written by tools/cas. docs/evidence/cas.md explains the assumed terms.
name: CAS-2024-R02
description: Fannie Mae, actual loss, original LTV 61-80%; attachment points assumed
template: [cas-2023]
closing_date: 2024-03-14
first_payment_date: 2024-03-25
cutoff_balance: 18608100000
index: {initial_pct: 5.32}
classes:
  - {name: 1A-H, retained_balance: 17631174750}
  - {name: 1M-1, note_balance: 256326000, retained_balance: 13491450, margin_pct: 1.10}
  - {name: 1M-2, note_balance: 229809000, retained_balance: 12096300, margin_pct: 1.80}
  - {name: 1B-1, note_balance: 176776000, retained_balance: 9305000, margin_pct: 2.50}
  - {name: 1B-2, note_balance: 88388000, retained_balance: 4652500, margin_pct: 3.70}
  - {name: 1B-3H, retained_balance: 186081000}
tests:
  credit_enhancement: {minimum_pct: 5.25}
pool: {wac_pct: 6.43, fico: 758, ltv_pct: 75.75, dti_pct: 37.4, wala: 7, loan_count: 56000}
provenance:
  closing_date: {assumed: "the usual 8 days after its pricing, on 2024-03-06"}
  first_payment_date: {assumed: "the 25th of the closing month, since it closed by the 20th"}
  cutoff_balance: {assumed: "the pool at which the M notes are 95% of layers in steps of 0.05%"}
  classes.*.note_balance: {documented: "a press report"}
  classes.*.retained_balance:
    assumed: "no attachment point is printed: thickness is from the note sizes, and for B-3H from CAS 2023-R08"
  classes.*.attach_pct: {assumed: "none is printed; they rest on layers borrowed from CAS 2023-R08"}
  classes.*.margin_pct: {documented: "a press report"}
  tests.credit_enhancement: {assumed: "the level at closing, as in CAS 2023-R08"}
  pool.wac_pct: {assumed: "Fannie Mae's means for loans up to 80% LTV in the months of acquisition"}
  pool.fico: {assumed: "Fannie Mae's means for loans up to 80% LTV in the months of acquisition"}
  pool.ltv_pct: {assumed: "Fannie Mae's means for loans up to 80% LTV in the months of acquisition"}
  pool.dti_pct: {assumed: "Fannie Mae's means for loans up to 80% LTV in the months of acquisition"}
  pool.wala: {assumed: "30-year loans, aged from the middle of their printed months of acquisition"}
  pool.loan_count: {assumed: "a press report, rounded"}
