# Written by tools/cas. docs/evidence/cas.md explains the assumed terms.
name: CAS-2016-C01-G2
description: Fannie Mae, actual loss, original LTV above 80%; note sizes assumed
template: [cas-actual]
closing_date: 2016-02-18
first_payment_date: 2016-03-25
cutoff_balance: 10828000000
index: {initial_pct: 0.43}
classes:
  - {name: 2A-H, retained_balance: 10394880000}
  - {name: 2M-1, note_balance: 97722000, retained_balance: 5144000, margin_pct: 2.10}
  - {name: 2M-2, note_balance: 210875000, retained_balance: 11099000, margin_pct: 6.95}
  - {name: 2B-H, retained_balance: 108280000}
tests:
  credit_enhancement: {minimum_pct: 4.50}
pool: {wac_pct: 4.22, fico: 742, ltv_pct: 91.81, dti_pct: 34.9, wala: 11, loan_count: 46200}
provenance:
  closing_date: {documented: "FHFA's 2016 report on credit risk transfer"}
  first_payment_date: {assumed: "the 25th of the month after closing"}
  cutoff_balance: {documented: "FHFA's 2016 report on credit risk transfer, to $1 million"}
  classes: {assumed: "the top of M-1 is FHFA's; the layers under it are as thick as its siblings', and 95% sold"}
  classes.*.margin_pct: {documented: "a press report"}
  tests.credit_enhancement: {assumed: "0.50 point above the level at closing, as in CAS 2015-C03"}
  pool.wac_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.fico: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.ltv_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.dti_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.wala: {assumed: "30-year loans, aged from the middle of their printed months of acquisition"}
  pool.loan_count: {assumed: "the pool over the mean loan of both groups, from a press report"}
