# Written by tools/cas. docs/evidence/cas.md explains the assumed terms.
name: CAS-2016-C03-G1
description: Fannie Mae, actual loss, original LTV 61-80%
template: [cas-actual]
closing_date: 2016-04-21
first_payment_date: 2016-05-25
cutoff_balance: 11861533020
index: {initial_pct: 0.44}
classes:
  - {name: 1A-H, retained_balance: 11387071699}
  - {name: 1M-1, note_balance: 157758000, retained_balance: 8303462, margin_pct: 2.00}
  - {name: 1M-2A, note_balance: 56342000, retained_balance: 2965665, margin_pct: 5.30}
  - {name: 1M-2B, note_balance: 123953000, retained_balance: 6523863, margin_pct: 5.30}
  - {name: 1B, note_balance: 59000000, retained_balance: 59615331, margin_pct: 11.75}
exchangeable:
  - {name: 1M-2, classes: [1M-2A, 1M-2B]}
tests:
  credit_enhancement: {minimum_pct: 4.50}
pool: {wac_pct: 4, fico: 753, ltv_pct: 75.33, dti_pct: 33.67, wala: 9, loan_count: 48200}
provenance:
  closing_date: {documented: "FHFA's 2016 report on credit risk transfer"}
  first_payment_date: {assumed: "the 25th of the month after closing"}
  cutoff_balance: {documented: "Fitch's table of the deal's reference tranches"}
  classes: {documented: "Fitch's table of the deal's reference tranches"}
  classes.1B: {assumed: "Fitch's layer, of which FHFA's total sold implies $14 million more in notes than Fitch prints"}
  classes.*.margin_pct: {assumed: "recalled; no source seen"}
  exchangeable: {documented: "Fitch's table of the deal's reference tranches"}
  tests.credit_enhancement: {assumed: "0.50 point above the level at closing, as in CAS 2015-C03"}
  pool.wac_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.fico: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.ltv_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.dti_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.wala: {assumed: "30-year loans, as old as those of the deals before and after"}
  pool.loan_count: {assumed: "the pool over the mean loan of the deals before and after"}
