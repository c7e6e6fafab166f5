# Written by tools/cas. docs/evidence/cas.md explains the assumed terms.
name: CAS-2016-C04
description: Fannie Mae, actual loss, original LTV 61-80%; note sizes assumed
template: [cas-actual]
closing_date: 2016-07-28
first_payment_date: 2016-08-25
cutoff_balance: 42179000000
index: {initial_pct: 0.49}
classes:
  - {name: 1A-H, retained_balance: 40491840000}
  - {name: 1M-1, note_balance: 540945000, retained_balance: 28471500, margin_pct: 1.45}
  - {name: 1M-2, note_balance: 661155000, retained_balance: 34798500, margin_pct: 4.25}
  - {name: 1B, note_balance: 120000000, retained_balance: 301790000, margin_pct: 10.25}
tests:
  credit_enhancement: {minimum_pct: 4.25}
pool: {wac_pct: 4.2, fico: 749, ltv_pct: 75.59, dti_pct: 34.07, wala: 8, loan_count: 172100}
provenance:
  closing_date: {assumed: "a press report that does not name the series; FHFA prints 28 June"}
  first_payment_date: {assumed: "the 25th of the month after closing"}
  cutoff_balance: {documented: "FHFA's 2016 report on credit risk transfer, to $1 million"}
  classes: {assumed: "the top of M-1 is FHFA's; the layers under it are as thick as its siblings', and 95% sold"}
  classes.1B: {assumed: "1% of the pool, as in its siblings; its notes are the rest of FHFA's total"}
  classes.*.margin_pct: {documented: "a press report"}
  tests.credit_enhancement: {assumed: "0.25 point above the level at closing, as in CAS 2017-C02"}
  pool.wac_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.fico: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.ltv_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.dti_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.wala: {assumed: "30-year loans, as old as those of the deals before and after"}
  pool.loan_count: {assumed: "the pool over the mean loan of the deals before and after"}
