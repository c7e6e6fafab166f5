# Written by tools/cas. docs/evidence/cas.md explains the assumed terms.
name: CAS-2016-C02
description: Fannie Mae, actual loss, original LTV 61-80%; note sizes assumed
template: [cas-actual]
closing_date: 2016-03-30
first_payment_date: 2016-04-25
cutoff_balance: 36035000000
index: {initial_pct: 0.43}
classes:
  - {name: 1A-H, retained_balance: 34683687500}
  - {name: 1M-1, note_balance: 462148000, retained_balance: 24324500, margin_pct: 2.15}
  - {name: 1M-2, note_balance: 479265000, retained_balance: 25225000, margin_pct: 6.00}
  - {name: 1B, note_balance: 91000000, retained_balance: 269350000, margin_pct: 12.25}
tests:
  credit_enhancement: {minimum_pct: 4.25}
pool: {wac_pct: 3.99, fico: 752, ltv_pct: 74.92, dti_pct: 33.69, wala: 9, loan_count: 146193}
provenance:
  closing_date: {documented: "FHFA's 2016 report on credit risk transfer"}
  first_payment_date: {assumed: "the 25th of the month after closing"}
  cutoff_balance: {documented: "FHFA's 2016 report on credit risk transfer, to $1 million"}
  classes: {assumed: "the top of M-1 is FHFA's; the layers under it are as thick as its siblings', and 95% sold"}
  classes.1B: {assumed: "1% of the pool, as in its siblings; its notes are the rest of FHFA's total"}
  classes.*.margin_pct: {assumed: "recalled; no source seen"}
  tests.credit_enhancement: {assumed: "0.50 point above the level at closing, as in CAS 2015-C03"}
  pool.wac_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.fico: {documented: "a press report"}
  pool.ltv_pct: {documented: "a press report"}
  pool.dti_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.wala: {assumed: "30-year loans, aged from the middle of their printed months of acquisition"}
  pool.loan_count: {documented: "a press report"}
