# Written by tools/cas. docs/evidence/cas.md explains the assumed terms.
name: CAS-2018-C01
description: Fannie Mae, actual loss, original LTV 61-80%; note sizes assumed
template: [cas-actual]
closing_date: 2018-02-14
first_payment_date: 2018-02-25
cutoff_balance: 44900000000
index: {initial_pct: 1.59}
classes:
  - {name: 1A-H, retained_balance: 43104000000}
  - {name: 1M-1, note_balance: 405222000, retained_balance: 21328000, margin_pct: 0.60}
  - {name: 1M-2, note_balance: 831772000, retained_balance: 43778000, margin_pct: 2.25}
  - {name: 1B-1, note_balance: 255930000, retained_balance: 13470000, margin_pct: 3.55}
  - {name: 1B-2H, retained_balance: 224500000}
tests:
  credit_enhancement: {minimum_pct: 4.00}
pool: {wac_pct: 4.35, fico: 744, ltv_pct: 75.76, dti_pct: 35.06, wala: 5, loan_count: 186000}
provenance:
  closing_date: {documented: "a press report"}
  first_payment_date: {assumed: "the 25th of the closing month, since it closed by the 15th"}
  cutoff_balance: {assumed: "a press report, to $100 million"}
  classes:
    assumed: "the top of M-1 is from the total sold; the layers under it are as thick as its siblings', and 95% sold"
  classes.*.margin_pct: {assumed: "recalled; no source seen"}
  tests.credit_enhancement: {assumed: "the level at closing, as in CAS 2018-C02"}
  pool.wac_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.fico: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.ltv_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.dti_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.wala: {assumed: "30-year loans, as old as those of the deals before and after"}
  pool.loan_count: {assumed: "a press report, rounded"}
