# Written by tools/cas. docs/evidence/cas.md explains the assumed terms.
name: CAS-2016-C07
description: Fannie Mae, actual loss, original LTV above 80%
template: [cas-actual]
closing_date: 2016-12-08
first_payment_date: 2016-12-25
cutoff_balance: 22515197662
index: {initial_pct: 0.65}
classes:
  - {name: 2A-H, retained_balance: 21614589756}
  - {name: 2M-1, note_balance: 192504000, retained_balance: 10132779, margin_pct: 1.30}
  - {name: 2M-2A, note_balance: 139031000, retained_balance: 7317785, margin_pct: 4.35}
  - {name: 2M-2B, note_balance: 310146000, retained_balance: 16324366, margin_pct: 4.35}
  - {name: 2B, note_balance: 60000000, retained_balance: 165151976, margin_pct: 9.50}
exchangeable:
  - {name: 2M-2, classes: [2M-2A, 2M-2B]}
tests:
  credit_enhancement: {minimum_pct: 4.25}
pool: {wac_pct: 4.1, fico: 743, ltv_pct: 92.17, dti_pct: 34.76, wala: 7, loan_count: 92400}
provenance:
  closing_date: {documented: "FHFA's 2016 report on credit risk transfer"}
  first_payment_date: {assumed: "the 25th of the closing month, since it closed by the 15th"}
  cutoff_balance: {documented: "Fitch's table of the deal's reference tranches"}
  classes: {documented: "Fitch's table of the deal's reference tranches"}
  classes.*.margin_pct: {assumed: "recalled; no source seen"}
  exchangeable: {documented: "Fitch's table of the deal's reference tranches"}
  tests.credit_enhancement: {assumed: "0.25 point above the level at closing, as in CAS 2017-C02"}
  pool.wac_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.fico: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.ltv_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.dti_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.wala: {assumed: "30-year loans, as old as those of the deals before and after"}
  pool.loan_count: {assumed: "the pool over the mean loan of the deals before and after"}
