# Written by tools/cas. docs/evidence/cas.md explains the assumed terms.
name: CAS-2014-C02-G1
description: Fannie Mae, fixed severity, original LTV 61-80%
template: [cas-fixed-g1]
closing_date: 2014-05-28
first_payment_date: 2014-06-25
cutoff_balance: 46843320653
index: {initial_pct: 0.15}
classes:
  - {name: 1A-H, retained_balance: 45438021034}
  - {name: 1M-1, note_balance: 555575000, retained_balance: 29966508, margin_pct: 0.95}
  - {name: 1M-2, note_balance: 644467000, retained_balance: 34761149, margin_pct: 2.60, aliases: ["30711XAF1"]}
  - {name: 1B-H, retained_balance: 140529962}
tests:
  credit_enhancement: {minimum_pct: 3.00}
pool: {wac_pct: 3.56, fico: 765, ltv_pct: 74.16, dti_pct: 31.65, wala: 13, loan_count: 196500}
provenance:
  closing_date: {documented: "FHFA's 2016 report on credit risk transfer"}
  first_payment_date: {assumed: "the 25th of the month after closing"}
  cutoff_balance:
    documented: "Fitch's table of the deal's reference tranches at presale, which FHFA's final totals confirm"
  classes: {documented: "Fitch's table of the deal's reference tranches at presale, which FHFA's final totals confirm"}
  classes.*.margin_pct: {documented: "a press report"}
  tests.credit_enhancement: {assumed: "the level at closing, as in CAS 2014-C01"}
  pool.wac_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.fico: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.ltv_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.dti_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.wala: {assumed: "30-year loans, aged from the middle of their printed months of acquisition"}
  pool.loan_count: {assumed: "the pool over the mean loan of both groups, from a press report"}
