# Written by tools/cas. docs/evidence/cas.md explains the assumed terms.
name: CAS-2017-C07-G2
description: Fannie Mae, actual loss, original LTV above 80%
template: [cas-actual]
closing_date: 2017-11-22
first_payment_date: 2017-12-25
cutoff_balance: 13337500000
index: {initial_pct: 1.29}
classes:
  - {name: 2A-H, retained_balance: 12770656250}
  - {name: 2M-1, note_balance: 107700000, retained_balance: 5668750, margin_pct: 0.65}
  - {name: 2M-2, note_balance: 303900000, retained_balance: 16200000, margin_pct: 2.50}
  - {name: 2B-1, note_balance: 63300000, retained_balance: 3387500, margin_pct: 4.45}
  - {name: 2B-2H, retained_balance: 66687500}
tests:
  credit_enhancement: {minimum_pct: 4.50}
pool: {wac_pct: 4.38, fico: 739, ltv_pct: 92.76, dti_pct: 35.59, wala: 5, loan_count: 56200}
provenance:
  closing_date: {assumed: "the usual 8 days after its pricing, on 2017-11-14"}
  first_payment_date: {assumed: "the 25th of the month after closing"}
  cutoff_balance: {assumed: "note sizes over layer thickness, with 95% of the best-sold layer sold"}
  classes.*.note_balance: {documented: "Fannie Mae's investor presentation, to $0.1 million"}
  classes.*.retained_balance:
    assumed: "the printed attachment points' share of the pool, less the notes; M-1's thickness is from the note sizes"
  classes.*.margin_pct: {documented: "Fannie Mae's investor presentation"}
  tests.credit_enhancement: {documented: "Fannie Mae's investor presentation"}
  pool.wac_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.fico: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.ltv_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.dti_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.wala: {assumed: "30-year loans, as old as those of the deals before and after"}
  pool.loan_count: {assumed: "the pool over the mean loan of the deals before and after"}
