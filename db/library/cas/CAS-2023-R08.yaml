# Written by tools/cas. docs/evidence/cas.md explains the assumed terms.
name: CAS-2023-R08
description: Fannie Mae, actual loss, original LTV 61-80%
template: [cas-2023]
closing_date: 2023-11-20
first_payment_date: 2023-11-25
cutoff_balance: 18880200000
index: {initial_pct: 5.33}
classes:
  - {name: 1A-H, retained_balance: 17879549400}
  - {name: 1M-1, note_balance: 278010000, retained_balance: 14633100, margin_pct: 1.50}
  - {name: 1M-2, note_balance: 206265000, retained_balance: 10857300, margin_pct: 2.50}
  - {name: 1B-1, note_balance: 125000000, retained_balance: 73242100, margin_pct: 3.55}
  - {name: 1B-2H, retained_balance: 103841100, margin_pct: 3.55}
  - {name: 1B-3H, retained_balance: 188802000, margin_pct: 15.00}
tests:
  credit_enhancement: {minimum_pct: 5.30}
pool: {wac_pct: 6.02, fico: 752, ltv_pct: 75.6, dti_pct: 38.1, wala: 9, loan_count: 58300}
provenance:
  closing_date: {documented: "Fannie Mae's investor presentation"}
  first_payment_date: {assumed: "the first of 240 payments that end at its printed maturity, 2043-10"}
  cutoff_balance: {assumed: "note sizes over layer thickness, with 95% of the best-sold layer sold"}
  classes.*.note_balance: {documented: "Fannie Mae's investor presentation"}
  classes.*.retained_balance: {assumed: "the printed attachment points' share of the pool, less the notes"}
  classes.*.margin_pct: {assumed: "recalled; no source seen"}
  classes.1B-2H.margin_pct: {assumed: "it has a deemed coupon, which is not printed; 1B-1's margin stands in"}
  classes.1B-3H.margin_pct: {assumed: "it has a deemed coupon, which is not printed; the margin is recalled"}
  tests.credit_enhancement: {documented: "Fannie Mae's investor presentation"}
  principal.locked_out: {documented: "Fannie Mae's investor presentation"}
  pool.wac_pct: {assumed: "Fannie Mae's means for loans up to 80% LTV in the months of acquisition"}
  pool.fico: {assumed: "Fannie Mae's means for loans up to 80% LTV in the months of acquisition"}
  pool.ltv_pct: {assumed: "Fannie Mae's means for loans up to 80% LTV in the months of acquisition"}
  pool.dti_pct: {assumed: "Fannie Mae's means for loans up to 80% LTV in the months of acquisition"}
  pool.wala: {assumed: "30-year loans, aged from the middle of their printed months of acquisition"}
  pool.loan_count: {assumed: "the pool over the mean loan of the deals before and after"}
