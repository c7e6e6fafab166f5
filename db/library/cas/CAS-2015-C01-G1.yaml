# Written by tools/cas. docs/evidence/cas.md explains the assumed terms.
name: CAS-2015-C01-G1
description: Fannie Mae, fixed severity, original LTV 61-80%
template: [cas-fixed-g1]
closing_date: 2015-02-26
first_payment_date: 2015-03-25
cutoff_balance: 31388674808
index: {initial_pct: 0.17}
classes:
  - {name: 1A-H, retained_balance: 30290071190}
  - {name: 1M-1, note_balance: 402500000, retained_balance: 21247109, margin_pct: 1.50}
  - {name: 1M-2, note_balance: 521500000, retained_balance: 27801809, margin_pct: 4.30, aliases: ["30711XAT1"]}
  - {name: 1B-H, retained_balance: 125554700}
tests:
  credit_enhancement: {minimum_pct: 4.00}
pool: {wac_pct: 4.51, fico: 752, ltv_pct: 75.48, dti_pct: 34.13, wala: 13, loan_count: 140200}
provenance:
  closing_date: {documented: "FHFA's 2016 report on credit risk transfer"}
  first_payment_date: {assumed: "the 25th of the month after closing"}
  cutoff_balance: {documented: "Fitch's table of the deal's reference tranches"}
  classes: {documented: "Fitch's table of the deal's reference tranches"}
  classes.*.margin_pct: {assumed: "recalled; no source seen"}
  tests.credit_enhancement: {assumed: "0.50 point above the level at closing, as in CAS 2015-C02"}
  pool.wac_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.fico: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.ltv_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.dti_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.wala: {assumed: "30-year loans, as old as those of the deals before and after"}
  pool.loan_count: {assumed: "the pool over the mean loan of the deals before and after"}
