# Written by tools/cas. docs/evidence/cas.md explains the assumed terms.
name: CAS-2014-C01
description: Fannie Mae, fixed severity, original LTV 61-80%
template: [cas-fixed-g1]
closing_date: 2014-01-27
first_payment_date: 2014-02-25
cutoff_balance: 29308718889
index: {initial_pct: 0.16}
classes:
  - {name: A-H, retained_balance: 28429457323}
  - {name: M-1, note_balance: 375000000, retained_balance: 20667705, margin_pct: 1.60}
  - {name: M-2, note_balance: 375000000, retained_balance: 20667705, margin_pct: 4.40}
  - {name: B-H, retained_balance: 87926156}
tests:
  credit_enhancement: {minimum_pct: 3.00}
pool: {wac_pct: 3.61, fico: 766, ltv_pct: 74.44, dti_pct: 31.52, wala: 12, loan_count: 122000}
provenance:
  closing_date: {documented: "FHFA's 2016 report on credit risk transfer"}
  first_payment_date: {assumed: "the 25th of the month after closing"}
  cutoff_balance: {documented: "Fitch's table of the deal's reference tranches"}
  classes: {documented: "Fitch's table of the deal's reference tranches"}
  classes.*.margin_pct: {documented: "a press report"}
  tests.credit_enhancement: {assumed: "recalled; no contract seen"}
  pool.wac_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.fico: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.ltv_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.dti_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.wala: {assumed: "30-year loans, aged from the middle of their printed months of acquisition"}
  pool.loan_count: {assumed: "a press report, rounded"}
