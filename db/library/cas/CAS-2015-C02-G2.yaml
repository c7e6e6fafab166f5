# Written by tools/cas. docs/evidence/cas.md explains the assumed terms.
name: CAS-2015-C02-G2
description: Fannie Mae, fixed severity, original LTV above 80%; note sizes assumed
template: [cas-fixed-g2]
closing_date: 2015-05-27
first_payment_date: 2015-06-25
cutoff_balance: 17007346000
index: {initial_pct: 0.18}
classes:
  - {name: 2A-H, retained_balance: 16284533795}
  - {name: 2M-1, note_balance: 226197000, retained_balance: 11905844, margin_pct: 1.20, aliases: ["30711XAY0"]}
  - {name: 2M-2, note_balance: 331200000, retained_balance: 17450593, margin_pct: 4.00, aliases: ["30711XAZ7"]}
  - {name: 2B-H, retained_balance: 136058768}
tests:
  credit_enhancement: {minimum_pct: 4.75}
pool: {wac_pct: 4.59, fico: 744, ltv_pct: 92.37, dti_pct: 34.91, wala: 13, loan_count: 77900}
provenance:
  closing_date: {documented: "FHFA's 2016 report on credit risk transfer"}
  first_payment_date: {assumed: "the 25th of the month after closing"}
  cutoff_balance: {assumed: "the first loss in a trustee's statement, over its thickness; FHFA's size agrees"}
  classes: {assumed: "FHFA's sold layers, split so that M-2's share sold in a trustee's statement is whole notes"}
  classes.*.margin_pct: {documented: "a press report"}
  tests.credit_enhancement: {assumed: "inferred from a trustee's statement, in which the test passes at 4.79%"}
  pool.wac_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.fico: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.ltv_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.dti_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.wala: {assumed: "30-year loans, aged from the middle of their printed months of acquisition"}
  pool.loan_count: {assumed: "the pool over the mean loan of the deals before and after"}
