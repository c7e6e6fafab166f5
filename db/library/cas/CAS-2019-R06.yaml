# Written by tools/cas. docs/evidence/cas.md explains the assumed terms.
name: CAS-2019-R06
description: Fannie Mae, actual loss, original LTV above 80%
template: [cas-2019]
closing_date: 2019-10-10
first_payment_date: 2019-10-25
cutoff_balance: 32822100000
index: {initial_pct: 1.94}
classes:
  - {name: 2A-H, retained_balance: 31377927600}
  - {name: 2M-1, note_balance: 233800000, retained_balance: 12365750, margin_pct: 0.75}
  - {name: 2M-2, note_balance: 732700000, retained_balance: 38619350, margin_pct: 2.10}
  - {name: 2B-1, note_balance: 327400000, retained_balance: 17232050, margin_pct: 3.75}
  - {name: 2B-2H, retained_balance: 82055250}
tests:
  credit_enhancement: {minimum_pct: 4.85}
pool: {wac_pct: 4.67, fico: 734, ltv_pct: 93.31, dti_pct: 38.62, wala: 4, loan_count: 122200}
provenance:
  closing_date: {assumed: "the usual 8 days after its pricing, on 2019-10-02"}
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
  pool.wala: {assumed: "30-year loans, as old as those of the deals before and after"}
  pool.loan_count: {assumed: "the pool over the mean loan of the deals before and after"}
