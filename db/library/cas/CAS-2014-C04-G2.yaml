# Written by tools/cas. docs/evidence/cas.md explains the assumed terms.
name: CAS-2014-C04-G2
description: Fannie Mae, fixed severity, original LTV above 80%
template: [cas-fixed-g2]
closing_date: 2014-11-25
first_payment_date: 2014-12-25
cutoff_balance: 18027000000
index: {initial_pct: 0.16}
classes:
  - {name: 2A-H, retained_balance: 17350987500}
  - {name: 2M-1, note_balance: 205000000, retained_balance: 11324000, margin_pct: 2.10}
  - {name: 2M-2, note_balance: 325000000, retained_balance: 17513000, margin_pct: 5.00}
  - {name: 2B-H, retained_balance: 117175500}
tests:
  credit_enhancement: {minimum_pct: 4.25}
pool: {wac_pct: 3.93, fico: 754, ltv_pct: 92.01, dti_pct: 33.56, wala: 14, loan_count: 78500}
provenance:
  closing_date: {documented: "FHFA's 2016 report on credit risk transfer"}
  first_payment_date: {assumed: "the 25th of the month after closing"}
  cutoff_balance: {documented: "FHFA's 2016 report on credit risk transfer, to $1 million"}
  classes.*.note_balance: {documented: "Moody's rating action"}
  classes.*.retained_balance: {assumed: "FHFA's pool and sold layers, split as the notes are, less the notes"}
  classes.*.margin_pct: {documented: "a press report"}
  tests.credit_enhancement: {assumed: "0.50 point above the level at closing, as in CAS 2015-C02"}
  pool.wac_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.fico: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.ltv_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.dti_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.wala: {assumed: "30-year loans, aged from the middle of their printed months of acquisition"}
  pool.loan_count: {assumed: "the pool over the mean loan of both groups, from a press report"}
