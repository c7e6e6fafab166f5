# Written by tools/cas. docs/evidence/cas.md explains the assumed terms.
name: CAS-2017-C06-G2
description: Fannie Mae, actual loss, original LTV above 80%
template: [cas-actual]
closing_date: 2017-08-23
first_payment_date: 2017-09-25
cutoff_balance: 15513200000
index: {initial_pct: 1.24}
classes:
  - {name: 2A-H, retained_balance: 14853889000}
  - {name: 2M-1, note_balance: 117900000, retained_balance: 6205600, margin_pct: 0.75}
  - {name: 2M-2, note_balance: 360900000, retained_balance: 19173400, margin_pct: 2.80}
  - {name: 2B-1, note_balance: 73600000, retained_balance: 3966000, margin_pct: 4.45, aliases: ["30711XSW5"]}
  - {name: 2B-2H, retained_balance: 77566000}
tests:
  credit_enhancement: {minimum_pct: 4.50}
pool: {wac_pct: 4.2, fico: 741, ltv_pct: 92.21, dti_pct: 35.62, wala: 6, loan_count: 66489}
provenance:
  closing_date: {assumed: "the usual 8 days after its pricing, on 2017-08-15"}
  first_payment_date: {assumed: "the 25th of the month after closing"}
  cutoff_balance: {assumed: "note sizes over layer thickness, with 95% of the best-sold layer sold"}
  classes.*.note_balance: {documented: "Fannie Mae's investor presentation, to $0.1 million"}
  classes.*.retained_balance:
    assumed: "the printed attachment points' share of the pool, less the notes; M-1's thickness is from the note sizes"
  classes.*.margin_pct: {documented: "Fannie Mae's investor presentation"}
  tests.credit_enhancement: {documented: "Fannie Mae's investor presentation"}
  pool.wac_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.fico: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.ltv_pct: {documented: "Fannie Mae's investor presentation or KBRA's presale report"}
  pool.dti_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.wala: {assumed: "30-year loans, as old as those of the deals before and after"}
  pool.loan_count: {documented: "Fannie Mae's investor presentation or KBRA's presale report"}
