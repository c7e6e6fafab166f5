# Written by tools/cas. docs/evidence/cas.md explains the assumed terms.
name: CAS-2014-C04-G1
description: Fannie Mae, fixed severity, original LTV 61-80%
template: [cas-fixed-g1]
closing_date: 2014-11-25
first_payment_date: 2014-12-25
cutoff_balance: 35846000000
index: {initial_pct: 0.16}
classes:
  - {name: 1A-H, retained_balance: 34770620000}
  - {name: 1M-1, note_balance: 340500000, retained_balance: 17960000, margin_pct: 1.95}
  - {name: 1M-2, note_balance: 578500000, retained_balance: 30882000, margin_pct: 4.90}
  - {name: 1B-H, retained_balance: 107538000}
tests:
  credit_enhancement: {minimum_pct: 3.50}
pool: {wac_pct: 3.91, fico: 760, ltv_pct: 75.02, dti_pct: 32.89, wala: 14, loan_count: 156000}
provenance:
  closing_date: {documented: "FHFA's 2016 report on credit risk transfer"}
  first_payment_date: {assumed: "the 25th of the month after closing"}
  cutoff_balance: {documented: "FHFA's 2016 report on credit risk transfer, to $1 million"}
  classes.*.note_balance: {documented: "Moody's rating action"}
  classes.*.retained_balance: {assumed: "FHFA's pool and sold layers, split as the notes are, less the notes"}
  classes.*.margin_pct: {documented: "a press report"}
  classes.1M-2.margin_pct: {documented: "a press report that does not name the series; another misprints it as 0.40"}
  tests.credit_enhancement: {assumed: "0.50 point above the level at closing, as in CAS 2015-C02"}
  pool.wac_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.fico: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.ltv_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.dti_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.wala: {assumed: "30-year loans, aged from the middle of their printed months of acquisition"}
  pool.loan_count: {assumed: "the pool over the mean loan of both groups, from a press report"}
