# Written by tools/cas. docs/evidence/cas.md explains the assumed terms.
name: CAS-2015-C02-G1
description: Fannie Mae, fixed severity, original LTV 61-80%; note sizes assumed
template: [cas-fixed-g1]
closing_date: 2015-05-27
first_payment_date: 2015-06-25
cutoff_balance: 28001766500
index: {initial_pct: 0.18}
classes:
  - {name: 1A-H, retained_balance: 26951700256}
  - {name: 1M-1, note_balance: 292618000, retained_balance: 15401432, margin_pct: 1.15, aliases: ["30711XAW4"]}
  - {name: 1M-2, note_balance: 598500000, retained_balance: 31539746, margin_pct: 4.00, aliases: ["30711XAX2"]}
  - {name: 1B-H, retained_balance: 112007066}
tests:
  credit_enhancement: {minimum_pct: 4.25}
pool: {wac_pct: 4.61, fico: 748, ltv_pct: 75.67, dti_pct: 34.6, wala: 13, loan_count: 128300}
provenance:
  closing_date: {documented: "FHFA's 2016 report on credit risk transfer"}
  first_payment_date: {assumed: "the 25th of the month after closing"}
  cutoff_balance: {assumed: "the first loss in a trustee's statement, over its thickness; FHFA's size agrees"}
  classes:
    assumed: "FHFA's sold layers, split so that M-2's share sold in a trustee's statement is whole notes; of 66 such splits, the nearest to its siblings'"
  classes.*.margin_pct: {documented: "a press report"}
  tests.credit_enhancement: {assumed: "inferred from a trustee's statement, in which the test passes at 4.27%"}
  pool.wac_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.fico: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.ltv_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.dti_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.wala: {assumed: "30-year loans, aged from the middle of their printed months of acquisition"}
  pool.loan_count: {assumed: "the pool over the mean loan of the deals before and after"}
