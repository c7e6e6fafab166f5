# Written by tools/cas. docs/evidence/cas.md explains the assumed terms.
name: CAS-2016-C06
description: Fannie Mae, actual loss, original LTV 61-80%
template: [cas-actual]
closing_date: 2016-11-09
first_payment_date: 2016-11-25
cutoff_balance: 33123656879
index: {initial_pct: 0.54}
classes:
  - {name: 1A-H, retained_balance: 31798710605}
  - {name: 1M-1, note_balance: 393343000, retained_balance: 20702711, margin_pct: 1.30}
  - {name: 1M-2A, note_balance: 188804000, retained_balance: 9937941, margin_pct: 4.25}
  - {name: 1M-2B, note_balance: 361875000, retained_balance: 19047054, margin_pct: 4.25}
  - {name: 1B, note_balance: 80000000, retained_balance: 251236568, margin_pct: 9.25}
exchangeable:
  - {name: 1M-2, classes: [1M-2A, 1M-2B]}
tests:
  credit_enhancement: {minimum_pct: 4.25}
pool: {wac_pct: 4.19, fico: 747, ltv_pct: 75.37, dti_pct: 34.31, wala: 7, loan_count: 135800}
provenance:
  closing_date: {documented: "FHFA's 2016 report on credit risk transfer"}
  first_payment_date: {assumed: "the 25th of the closing month, since it closed by the 15th"}
  cutoff_balance:
    documented: "Fitch's table of the deal's reference tranches at presale, which FHFA's final totals confirm"
  classes: {documented: "Fitch's table of the deal's reference tranches at presale, which FHFA's final totals confirm"}
  classes.*.margin_pct: {assumed: "recalled; no source seen"}
  exchangeable:
    documented: "Fitch's table of the deal's reference tranches at presale, which FHFA's final totals confirm"
  tests.credit_enhancement: {assumed: "0.25 point above the level at closing, as in CAS 2017-C02"}
  pool.wac_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.fico: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.ltv_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.dti_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.wala: {assumed: "30-year loans, as old as those of the deals before and after"}
  pool.loan_count: {assumed: "the pool over the mean loan of the deals before and after"}
