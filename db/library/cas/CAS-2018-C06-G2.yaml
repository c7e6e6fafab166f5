# Written by tools/cas. docs/evidence/cas.md explains the assumed terms.
name: CAS-2018-C06-G2
description: Fannie Mae, actual loss, original LTV above 80%
template: [cas-actual]
closing_date: 2018-10-10
first_payment_date: 2018-10-25
cutoff_balance: 10526400000
index: {initial_pct: 2.28}
classes:
  - {name: 2A-H, retained_balance: 10084291200}
  - {name: 2M-1, note_balance: 70000000, retained_balance: 3684800, margin_pct: 0.55}
  - {name: 2M-2, note_balance: 230000000, retained_balance: 12107200, margin_pct: 2.10}
  - {name: 2B-1, note_balance: 70000000, retained_balance: 3684800, margin_pct: 4.10}
  - {name: 2B-2H, retained_balance: 52632000}
tests:
  credit_enhancement: {minimum_pct: 4.20}
pool: {wac_pct: 4.31, fico: 739, ltv_pct: 92.73, dti_pct: 38.35, wala: 4, loan_count: 43000}
provenance:
  closing_date: {documented: "a press report"}
  first_payment_date: {assumed: "the 25th of the closing month, since it closed by the 15th"}
  cutoff_balance: {assumed: "note sizes over layer thickness, with 95% of the best-sold layer sold"}
  classes.*.note_balance: {documented: "Fannie Mae's investor presentation, to $0.1 million"}
  classes.*.retained_balance:
    assumed: "the printed attachment points' share of the pool, less the notes; M-1's thickness is from the note sizes"
  classes.*.margin_pct: {documented: "Fannie Mae's investor presentation"}
  tests.credit_enhancement: {documented: "Fannie Mae's investor presentation"}
  pool.wac_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.fico: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.ltv_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.dti_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.wala: {assumed: "30-year loans, aged from the middle of their printed months of acquisition"}
  pool.loan_count: {assumed: "the pool over the mean loan of both groups, from a press report"}
