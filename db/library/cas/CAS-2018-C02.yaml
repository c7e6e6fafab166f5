# Written by tools/cas. docs/evidence/cas.md explains the assumed terms.
name: CAS-2018-C02
description: Fannie Mae, actual loss, original LTV above 80%
template: [cas-actual]
closing_date: 2018-03-14
first_payment_date: 2018-03-25
cutoff_balance: 26508800000
index: {initial_pct: 1.76}
classes:
  - {name: 2A-H, retained_balance: 25315904000}
  - {name: 2M-1, note_balance: 188800000, retained_balance: 10016000, margin_pct: 0.65}
  - {name: 2M-2, note_balance: 667200000, retained_balance: 35283200, margin_pct: 2.20}
  - {name: 2B-1, note_balance: 151100000, retained_balance: 7952800, margin_pct: 4.00}
  - {name: 2B-2H, retained_balance: 132544000}
tests:
  credit_enhancement: {minimum_pct: 4.50}
pool: {wac_pct: 4.24, fico: 740, ltv_pct: 92.74, dti_pct: 35.83, wala: 5, loan_count: 109600}
provenance:
  closing_date: {assumed: "the usual 8 days after its pricing, on 2018-03-06"}
  first_payment_date: {assumed: "the 25th of the closing month, since it closed by the 15th"}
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
