# Written by tools/cas. docs/evidence/cas.md explains the assumed terms.
name: CAS-2014-C03-G2
description: Fannie Mae, fixed severity, original LTV above 80%
template: [cas-fixed-g2]
closing_date: 2014-07-25
first_payment_date: 2014-08-25
cutoff_balance: 19009515994
index: {initial_pct: 0.15}
classes:
  - {name: 2A-H, retained_balance: 18296659144}
  - {name: 2M-1, note_balance: 239500000, retained_balance: 17128465, margin_pct: 1.20}
  - {name: 2M-2, note_balance: 310500000, retained_balance: 22166530, margin_pct: 2.90}
  - {name: 2B-H, retained_balance: 123561855}
tests:
  credit_enhancement: {minimum_pct: 3.75}
pool: {wac_pct: 3.7, fico: 756, ltv_pct: 91.38, dti_pct: 32.97, wala: 12, loan_count: 80200}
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
