# Written by tools/cas. docs/evidence/cas.md explains the assumed terms.
name: CAS-2016-C05
description: Fannie Mae, actual loss, original LTV above 80%
template: [cas-actual]
closing_date: 2016-08-10
first_payment_date: 2016-08-25
cutoff_balance: 38667647748
index: {initial_pct: 0.51}
classes:
  - {name: 2A-H, retained_balance: 37120941838}
  - {name: 2M-1, note_balance: 385709000, retained_balance: 20301302, margin_pct: 1.35}
  - {name: 2M-2A, note_balance: 257139000, retained_balance: 13534534, margin_pct: 4.45}
  - {name: 2M-2B, note_balance: 459178000, retained_balance: 24167597, margin_pct: 4.45}
  - {name: 2B, note_balance: 100000000, retained_balance: 286676477, margin_pct: 10.75}
exchangeable:
  - {name: 2M-2, classes: [2M-2A, 2M-2B]}
tests:
  credit_enhancement: {minimum_pct: 4.25}
pool: {wac_pct: 4.17, fico: 744, ltv_pct: 92.25, dti_pct: 34.57, wala: 8, loan_count: 157800}
provenance:
  closing_date: {documented: "FHFA's 2016 report on credit risk transfer"}
  first_payment_date: {assumed: "the 25th of the closing month, since it closed by the 15th"}
  cutoff_balance: {documented: "Fitch's table of the deal's reference tranches"}
  classes: {documented: "Fitch's table of the deal's reference tranches"}
  classes.2B: {assumed: "Fitch's layer, of which FHFA's total sold implies $20 million more in notes than Fitch prints"}
  classes.*.margin_pct: {assumed: "recalled; no source seen"}
  exchangeable: {documented: "Fitch's table of the deal's reference tranches"}
  tests.credit_enhancement: {assumed: "0.25 point above the level at closing, as in CAS 2017-C02"}
  pool.wac_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.fico: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.ltv_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.dti_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.wala: {assumed: "30-year loans, as old as those of the deals before and after"}
  pool.loan_count: {assumed: "the pool over the mean loan of the deals before and after"}
