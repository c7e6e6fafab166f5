# Written by tools/cas. docs/evidence/cas.md explains the assumed terms.
name: CAS-2018-C06-G1
description: Fannie Mae, actual loss, original LTV 61-80%; note sizes assumed
template: [cas-actual]
closing_date: 2018-10-10
first_payment_date: 2018-10-25
cutoff_balance: 15173600000
index: {initial_pct: 2.28}
classes:
  - {name: 1A-H, retained_balance: 14521135200}
  - {name: 1M-1, note_balance: 144149000, retained_balance: 7587000, margin_pct: 0.55}
  - {name: 1M-2, note_balance: 302713000, retained_balance: 15932600, margin_pct: 2.00}
  - {name: 1B-1, note_balance: 100904000, retained_balance: 5311200, margin_pct: 3.75}
  - {name: 1B-2H, retained_balance: 75868000}
tests:
  credit_enhancement: {minimum_pct: 4.30}
pool: {wac_pct: 4.61, fico: 736, ltv_pct: 75.29, dti_pct: 37.83, wala: 4, loan_count: 62000}
provenance:
  closing_date: {documented: "a press report"}
  first_payment_date: {assumed: "the 25th of the closing month, since it closed by the 15th"}
  cutoff_balance: {assumed: "a press report of both groups, to $100 million, less group 2"}
  classes:
    assumed: "the top of M-1 is from the total sold; the layers under it are as thick as its siblings', and 95% sold"
  classes.*.margin_pct: {assumed: "recalled; no source seen"}
  tests.credit_enhancement: {assumed: "the level at closing, as in CAS 2018-C06"}
  pool.wac_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.fico: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.ltv_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.dti_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.wala: {assumed: "30-year loans, aged from the middle of their printed months of acquisition"}
  pool.loan_count: {assumed: "the pool over the mean loan of both groups, from a press report"}
