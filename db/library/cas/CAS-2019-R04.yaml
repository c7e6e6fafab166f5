# Written by tools/cas. docs/evidence/cas.md explains the assumed terms.
name: CAS-2019-R04
description: Fannie Mae, actual loss, original LTV above 80%
template: [cas-2019]
closing_date: 2019-07-03
first_payment_date: 2019-07-25
cutoff_balance: 24663200000
index: {initial_pct: 2.39}
classes:
  - {name: 2A-H, retained_balance: 23516361200}
  - {name: 2M-1, note_balance: 234300000, retained_balance: 12332000, margin_pct: 0.75}
  - {name: 2M-2, note_balance: 538800000, retained_balance: 28453600, margin_pct: 2.10}
  - {name: 2B-1, note_balance: 257700000, retained_balance: 13595200, margin_pct: 5.25}
  - {name: 2B-2H, retained_balance: 61658000}
tests:
  credit_enhancement: {minimum_pct: 5.00}
pool: {wac_pct: 4.91, fico: 733, ltv_pct: 93.2, dti_pct: 38.92, wala: 4, loan_count: 94100}
provenance:
  closing_date: {assumed: "the usual 8 days after its pricing, on 2019-06-25"}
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
