# Written by tools/cas. docs/evidence/cas.md explains the assumed terms.
name: CAS-2018-C04
description: Fannie Mae, actual loss, original LTV above 80%
template: [cas-actual]
closing_date: 2018-07-05
first_payment_date: 2018-07-25
cutoff_balance: 24723700000
index: {initial_pct: 2.10}
classes:
  - {name: 2A-H, retained_balance: 23611133500}
  - {name: 2M-1, note_balance: 187900000, retained_balance: 9889600, margin_pct: 0.75}
  - {name: 2M-2, note_balance: 598900000, retained_balance: 31554350, margin_pct: 2.55}
  - {name: 2B-1, note_balance: 152600000, retained_balance: 8104050, margin_pct: 4.50, aliases: ["30711XR30"]}
  - {name: 2B-2H, retained_balance: 123618500}
tests:
  credit_enhancement: {minimum_pct: 4.50}
pool: {wac_pct: 4.2, fico: 739, ltv_pct: 92.73, dti_pct: 37.73, wala: 4, loan_count: 101600}
provenance:
  closing_date: {assumed: "the usual 8 days after its pricing, on 2018-06-26"}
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
