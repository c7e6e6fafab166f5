# Written by tools/cas. docs/evidence/cas.md explains the assumed terms.
name: CAS-2024-R03
description: Fannie Mae, actual loss, original LTV above 80%; attachment points assumed
template: [cas-2023]
closing_date: 2024-04-18
first_payment_date: 2024-04-25
cutoff_balance: 26210600000
index: {initial_pct: 5.33}
classes:
  - {name: 2A-H, retained_balance: 24991807100}
  - {name: 2M-1, note_balance: 273900000, retained_balance: 14416600, margin_pct: 1.15}
  - {name: 2M-2, note_balance: 236550000, retained_balance: 12450700, margin_pct: 1.95}
  - {name: 2B-1, note_balance: 117946000, retained_balance: 157265300, margin_pct: 2.80}
  - {name: 2B-2H, retained_balance: 144158300}
  - {name: 2B-3H, retained_balance: 262106000}
tests:
  credit_enhancement: {minimum_pct: 4.65}
pool: {wac_pct: 6.4, fico: 749, ltv_pct: 93.05, dti_pct: 39.22, wala: 10, loan_count: 75000}
provenance:
  closing_date: {assumed: "the usual 8 days after its pricing, on 2024-04-10"}
  first_payment_date: {assumed: "the 25th of the closing month, since it closed by the 20th"}
  cutoff_balance: {assumed: "the pool at which the M notes are 95% of layers in steps of 0.05%"}
  classes.*.note_balance: {documented: "a press report"}
  classes.*.retained_balance:
    assumed: "no attachment point is printed: thickness is from the note sizes, and for B-1, B-2H, B-3H from CAS 2023-R08"
  classes.*.attach_pct: {assumed: "none is printed; they rest on layers borrowed from CAS 2023-R08"}
  classes.*.margin_pct: {documented: "a press report"}
  tests.credit_enhancement: {assumed: "the level at closing, as in CAS 2023-R08"}
  pool.wac_pct: {assumed: "Fannie Mae's means for loans up to 80% LTV in the months of acquisition"}
  pool.fico:
    assumed: "Fannie Mae's means for loans up to 80% LTV in the months of acquisition, plus the gap between 2020-R02 and 2020-R01"
  pool.ltv_pct:
    assumed: "Fannie Mae's means for loans up to 80% LTV in the months of acquisition, plus the gap between 2020-R02 and 2020-R01"
  pool.dti_pct:
    assumed: "Fannie Mae's means for loans up to 80% LTV in the months of acquisition, plus the gap between 2020-R02 and 2020-R01"
  pool.wala: {assumed: "30-year loans, aged from the middle of their printed months of acquisition"}
  pool.loan_count: {assumed: "a press report, rounded"}
