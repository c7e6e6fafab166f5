# Written by tools/cas. docs/evidence/cas.md explains the assumed terms.
name: CAS-2020-R02
description: Fannie Mae, actual loss, original LTV above 80%
template: [cas-2019]
closing_date: 2020-02-12
first_payment_date: 2020-02-25
cutoff_balance: 29121900000
index: {initial_pct: 1.66}
classes:
  - {name: 2A-H, retained_balance: 27855097350}
  - {name: 2M-1, note_balance: 276657000, retained_balance: 14562000, margin_pct: 0.75}
  - {name: 2M-2, note_balance: 567147000, retained_balance: 29851950, margin_pct: 2.00}
  - {name: 2B-1, note_balance: 290490000, retained_balance: 15289950, margin_pct: 3.00}
  - {name: 2B-2H, retained_balance: 72804750}
tests:
  credit_enhancement: {minimum_pct: 4.95}
pool: {wac_pct: 4.17, fico: 739, ltv_pct: 92.85, dti_pct: 37.83, wala: 4, loan_count: 105500}
provenance:
  closing_date: {documented: "Fannie Mae's investor presentation"}
  first_payment_date: {assumed: "the first of 240 payments that end at its printed maturity, 2040-01"}
  cutoff_balance: {assumed: "note sizes over layer thickness, with 95% of the best-sold layer sold"}
  classes.*.note_balance: {documented: "Fannie Mae's investor presentation"}
  classes.*.retained_balance: {assumed: "the printed attachment points' share of the pool, less the notes"}
  classes.*.margin_pct: {documented: "Fannie Mae's investor presentation"}
  tests.credit_enhancement: {documented: "Fannie Mae's investor presentation"}
  principal.locked_out: {documented: "Fannie Mae's investor presentation"}
  pool.wac_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.fico: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.ltv_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.dti_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.wala: {assumed: "30-year loans, aged from the middle of their printed months of acquisition"}
  pool.loan_count: {assumed: "the pool over the mean loan of the deals before and after"}
