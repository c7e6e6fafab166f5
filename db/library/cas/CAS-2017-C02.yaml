# Written by tools/cas. docs/evidence/cas.md explains the assumed terms.
name: CAS-2017-C02
description: Fannie Mae, actual loss, original LTV above 80%
template: [cas-actual]
closing_date: 2017-03-23
first_payment_date: 2017-04-25
cutoff_balance: 39989500000
index: {initial_pct: 0.98}
classes:
  - {name: 2A-H, retained_balance: 38389920000}
  - {name: 2M-1, note_balance: 379900000, retained_balance: 19995000, margin_pct: 1.15}
  - {name: 2M-2, note_balance: 759800000, retained_balance: 39990000, margin_pct: 3.65, aliases: ["30711XGP3"]}
  - {name: 2B-1, note_balance: 189900000, retained_balance: 10047500, margin_pct: 5.50, aliases: ["30711XGQ1"]}
  - {name: 2B-2H, retained_balance: 199947500}
tests:
  credit_enhancement: {minimum_pct: 4.25}
pool: {wac_pct: 3.82, fico: 746, ltv_pct: 92.28, dti_pct: 34.45, wala: 6, loan_count: 166300}
provenance:
  closing_date: {assumed: "the usual 8 days after its pricing, on 2017-03-15"}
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
