# Written by tools/cas. docs/evidence/cas.md explains the assumed terms.
name: CAS-2013-C01
description: Fannie Mae, fixed severity, original LTV 61-80%
template: [cas-fixed-g1]
closing_date: 2013-10-24
first_payment_date: 2013-11-25
cutoff_balance: 26756000000
index: {initial_pct: 0.17}
classes:
  - {name: A-H, retained_balance: 25953320000}
  - {name: M-1, note_balance: 337500000, retained_balance: 23706000, margin_pct: 2.00}
  - {name: M-2, note_balance: 337500000, retained_balance: 23706000, margin_pct: 5.25}
  - {name: B-H, retained_balance: 80268000}
tests:
  credit_enhancement: {minimum_pct: 3.00}
pool: {wac_pct: 3.82, fico: 767, ltv_pct: 74.79, dti_pct: 31.68, wala: 12, loan_count: 112000}
provenance:
  closing_date: {documented: "FHFA's 2016 report on credit risk transfer"}
  first_payment_date: {assumed: "the 25th of the month after closing"}
  cutoff_balance: {documented: "FHFA's 2016 report on credit risk transfer, to $1 million"}
  classes.*.note_balance: {documented: "a press report"}
  classes.*.retained_balance: {assumed: "FHFA's pool and sold layers, split as the notes are, less the notes"}
  classes.*.margin_pct: {assumed: "recalled; no source seen"}
  tests.credit_enhancement: {assumed: "the level at closing, as in CAS 2014-C01"}
  pool.wac_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.fico: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.ltv_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.dti_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.wala: {assumed: "30-year loans, as old as those of the deals before and after"}
  pool.loan_count: {assumed: "a press report, rounded"}
