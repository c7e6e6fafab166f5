# Written by tools/cas. docs/evidence/cas.md explains the assumed terms.
name: CAS-2015-C03-G2
description: Fannie Mae, fixed severity, original LTV above 80%; note sizes assumed
template: [cas-fixed-g2]
closing_date: 2015-07-22
first_payment_date: 2015-08-25
cutoff_balance: 20074163375
index: {initial_pct: 0.19}
classes:
  - {name: 2A-H, retained_balance: 19221011431}
  - {name: 2M-1, note_balance: 257451000, retained_balance: 13550206, margin_pct: 1.50, aliases: ["30711XBC7"]}
  - {name: 2M-2, note_balance: 400479000, retained_balance: 21078431, margin_pct: 5.00, aliases: ["30711XBD5"]}
  - {name: 2B-H, retained_balance: 160593307}
tests:
  credit_enhancement: {minimum_pct: 4.75}
pool: {wac_pct: 4.51, fico: 742, ltv_pct: 92.21, dti_pct: 34.68, wala: 11, loan_count: 93500}
provenance:
  closing_date: {documented: "FHFA's 2016 report on credit risk transfer"}
  first_payment_date: {assumed: "the 25th of the month after closing"}
  cutoff_balance: {assumed: "the first loss in a trustee's statement, over its thickness; FHFA's size agrees"}
  classes:
    assumed: "FHFA's sold layers, split so that M-2's share sold in a trustee's statement is whole notes; of 4 such splits, the nearest to its siblings'"
  classes.*.margin_pct: {documented: "a press report, with the classes told apart by the trustee's coupons"}
  tests.credit_enhancement: {assumed: "inferred from a trustee's statement, in which the test passes at 4.78%"}
  pool.wac_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.fico: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.ltv_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.dti_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.wala: {assumed: "30-year loans, aged from the middle of their printed months of acquisition"}
  pool.loan_count: {assumed: "the pool over the mean loan of both groups, from a press report"}
