# Written by tools/cas. docs/evidence/cas.md explains the assumed terms.
name: CAS-2016-C03-G2
description: Fannie Mae, actual loss, original LTV above 80%
template: [cas-actual]
closing_date: 2016-04-21
first_payment_date: 2016-05-25
cutoff_balance: 25391426816
index: {initial_pct: 0.44}
classes:
  - {name: 2A-H, retained_balance: 24375769743}
  - {name: 2M-1, note_balance: 241218000, retained_balance: 12696268, margin_pct: 2.20}
  - {name: 2M-2A, note_balance: 156792000, retained_balance: 8252274, margin_pct: 5.90}
  - {name: 2M-2B, note_balance: 325645000, retained_balance: 17139262, margin_pct: 5.90}
  - {name: 2B, note_balance: 45000000, retained_balance: 208914269, margin_pct: 12.75}
exchangeable:
  - {name: 2M-2, classes: [2M-2A, 2M-2B]}
tests:
  credit_enhancement: {minimum_pct: 4.50}
pool: {wac_pct: 4.02, fico: 746, ltv_pct: 91.93, dti_pct: 34.15, wala: 9, loan_count: 103100}
provenance:
  closing_date: {documented: "FHFA's 2016 report on credit risk transfer"}
  first_payment_date: {assumed: "the 25th of the month after closing"}
  cutoff_balance: {documented: "Fitch's table of the deal's reference tranches"}
  classes: {documented: "Fitch's table of the deal's reference tranches"}
  classes.*.margin_pct: {assumed: "recalled; no source seen"}
  exchangeable: {documented: "Fitch's table of the deal's reference tranches"}
  tests.credit_enhancement: {assumed: "0.50 point above the level at closing, as in CAS 2015-C03"}
  pool.wac_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.fico: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.ltv_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.dti_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.wala: {assumed: "30-year loans, as old as those of the deals before and after"}
  pool.loan_count: {assumed: "the pool over the mean loan of the deals before and after"}
