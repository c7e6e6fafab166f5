# Written by tools/cas. docs/evidence/cas.md explains the assumed terms.
name: CAS-2020-R01
description: Fannie Mae, actual loss, original LTV 61-80%
template: [cas-2019]
closing_date: 2020-01-23
first_payment_date: 2020-02-25
cutoff_balance: 29003400000
index: {initial_pct: 1.66}
classes:
  - {name: 1A-H, retained_balance: 27857765700}
  - {name: 1M-1, note_balance: 303085000, retained_balance: 15952400, margin_pct: 0.80}
  - {name: 1M-2, note_balance: 523509000, retained_balance: 27555600, margin_pct: 2.05}
  - {name: 1B-1, note_balance: 206648000, retained_balance: 10877500, margin_pct: 3.25}
  - {name: 1B-2H, retained_balance: 58006800}
tests:
  credit_enhancement: {minimum_pct: 4.65}
pool: {wac_pct: 4.3, fico: 750, ltv_pct: 75.4, dti_pct: 36, wala: 4, loan_count: 105274}
provenance:
  closing_date: {documented: "Fannie Mae's investor presentation"}
  first_payment_date: {assumed: "the first of 240 payments that end at its printed maturity, 2040-01"}
  cutoff_balance: {assumed: "note sizes over layer thickness, with 95% of the best-sold layer sold"}
  classes.*.note_balance: {documented: "Fannie Mae's investor presentation"}
  classes.*.retained_balance: {assumed: "the printed attachment points' share of the pool, less the notes"}
  classes.*.margin_pct: {documented: "Fannie Mae's investor presentation"}
  classes.1B-1.margin_pct: {assumed: "recalled; no source seen"}
  tests.credit_enhancement: {documented: "Fannie Mae's investor presentation"}
  principal.locked_out: {documented: "Fannie Mae's investor presentation"}
  pool.wac_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.fico: {documented: "Fannie Mae's investor presentation or KBRA's presale report"}
  pool.ltv_pct: {documented: "Fannie Mae's investor presentation or KBRA's presale report"}
  pool.dti_pct: {documented: "Fannie Mae's investor presentation or KBRA's presale report"}
  pool.wala: {assumed: "30-year loans, aged from the middle of their printed months of acquisition"}
  pool.loan_count: {documented: "Fannie Mae's investor presentation or KBRA's presale report"}
