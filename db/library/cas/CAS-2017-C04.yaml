# Written by tools/cas. docs/evidence/cas.md explains the assumed terms.
name: CAS-2017-C04
description: Fannie Mae, actual loss, original LTV above 80%
template: [cas-actual]
closing_date: 2017-05-31
first_payment_date: 2017-06-25
cutoff_balance: 30152100000
index: {initial_pct: 1.04}
classes:
  - {name: 2A-H, retained_balance: 28946016000}
  - {name: 2M-1, note_balance: 257800000, retained_balance: 13568900, margin_pct: 0.85}
  - {name: 2M-2, note_balance: 601500000, retained_balance: 31694100, margin_pct: 2.85, aliases: ["30711XLT9"]}
  - {name: 2B-1, note_balance: 143200000, retained_balance: 7560500, margin_pct: 5.05}
  - {name: 2B-2H, retained_balance: 150760500}
tests:
  credit_enhancement: {minimum_pct: 4.25}
pool: {wac_pct: 3.69, fico: 747, ltv_pct: 92.02, dti_pct: 34.58, wala: 6, loan_count: 127100}
provenance:
  closing_date: {assumed: "the usual 8 days after its pricing, on 2017-05-23"}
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
