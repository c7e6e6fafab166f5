# Written by tools/cas. docs/evidence/cas.md explains the assumed terms.
name: CAS-2014-C03-G1
description: Fannie Mae, fixed severity, original LTV 61-80%
template: [cas-fixed-g1]
closing_date: 2014-07-25
first_payment_date: 2014-08-25
cutoff_balance: 59214211517
index: {initial_pct: 0.15}
classes:
  - {name: 1A-H, retained_balance: 57437785171}
  - {name: 1M-1, note_balance: 555000000, retained_balance: 37142115, margin_pct: 1.20}
  - {name: 1M-2, note_balance: 945000000, retained_balance: 61641596, margin_pct: 3.00}
  - {name: 1B-H, retained_balance: 177642635}
tests:
  credit_enhancement: {minimum_pct: 3.00}
pool: {wac_pct: 3.72, fico: 763, ltv_pct: 74.58, dti_pct: 32.38, wala: 12, loan_count: 249900}
provenance:
  closing_date: {documented: "FHFA's 2016 report on credit risk transfer"}
  first_payment_date: {assumed: "the 25th of the month after closing"}
  cutoff_balance: {documented: "Fitch's table of the deal's reference tranches"}
  classes: {documented: "Fitch's table of the deal's reference tranches"}
  classes.*.margin_pct: {documented: "a press report"}
  tests.credit_enhancement: {assumed: "the level at closing, as in CAS 2014-C01"}
  pool.wac_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.fico: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.ltv_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.dti_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.wala: {assumed: "30-year loans, aged from the middle of their printed months of acquisition"}
  pool.loan_count: {assumed: "the pool over the mean loan of both groups, from a press report"}
