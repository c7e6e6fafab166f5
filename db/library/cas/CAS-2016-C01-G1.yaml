# Written by tools/cas. docs/evidence/cas.md explains the assumed terms.
name: CAS-2016-C01-G1
description: Fannie Mae, actual loss, original LTV 61-80%; note sizes assumed
template: [cas-actual]
closing_date: 2016-02-18
first_payment_date: 2016-03-25
cutoff_balance: 19000000000
index: {initial_pct: 0.43}
classes:
  - {name: 1A-H, retained_balance: 18240000000}
  - {name: 1M-1, note_balance: 225625000, retained_balance: 11875000, margin_pct: 1.95}
  - {name: 1M-2, note_balance: 315875000, retained_balance: 16625000, margin_pct: 6.75}
  - {name: 1B, note_balance: 94000000, retained_balance: 96000000, margin_pct: 11.75}
tests:
  credit_enhancement: {minimum_pct: 4.50}
pool: {wac_pct: 4.19, fico: 748, ltv_pct: 75.23, dti_pct: 34.22, wala: 11, loan_count: 81100}
provenance:
  closing_date: {documented: "FHFA's 2016 report on credit risk transfer"}
  first_payment_date: {assumed: "the 25th of the month after closing"}
  cutoff_balance: {documented: "FHFA's 2016 report on credit risk transfer, to $1 million"}
  classes: {assumed: "the top of M-1 is FHFA's; the layers under it are as thick as its siblings', and 95% sold"}
  classes.1B: {assumed: "1% of the pool, as in its siblings; its notes are the rest of FHFA's total"}
  classes.*.margin_pct: {documented: "a press report"}
  tests.credit_enhancement: {assumed: "0.50 point above the level at closing, as in CAS 2015-C03"}
  pool.wac_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.fico: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.ltv_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.dti_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.wala: {assumed: "30-year loans, aged from the middle of their printed months of acquisition"}
  pool.loan_count: {assumed: "the pool over the mean loan of both groups, from a press report"}
