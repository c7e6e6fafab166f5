# Written by tools/cas. docs/evidence/cas.md explains the assumed terms.
name: CAS-2015-C04-G1
description: Fannie Mae, actual loss, original LTV 61-80%
template: [cas-actual]
closing_date: 2015-10-27
first_payment_date: 2015-11-25
cutoff_balance: 26875730155
index: {initial_pct: 0.19}
classes:
  - {name: 1A-H, retained_balance: 25800700949}
  - {name: 1M-1, note_balance: 242553000, retained_balance: 12766436, margin_pct: 1.60}
  - {name: 1M-2, note_balance: 651064000, retained_balance: 34267119, margin_pct: 5.70}
  - {name: 1B-H, retained_balance: 134378651}
tests:
  credit_enhancement: {minimum_pct: 4.50}
pool: {wac_pct: 4.42, fico: 746, ltv_pct: 75.86, dti_pct: 34.56, wala: 11, loan_count: 120100}
provenance:
  closing_date: {documented: "FHFA's 2016 report on credit risk transfer"}
  first_payment_date: {assumed: "the 25th of the month after closing"}
  cutoff_balance: {documented: "Fitch's table of the deal's reference tranches"}
  classes: {documented: "Fitch's table of the deal's reference tranches"}
  classes.*.margin_pct: {assumed: "recalled; no source seen"}
  tests.credit_enhancement: {assumed: "0.50 point above the level at closing, as in CAS 2015-C03"}
  pool.wac_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.fico: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.ltv_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.dti_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.wala: {assumed: "30-year loans, as old as those of the deals before and after"}
  pool.loan_count: {assumed: "the pool over the mean loan of the deals before and after"}
