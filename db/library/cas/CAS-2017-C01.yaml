# Written by tools/cas. docs/evidence/cas.md explains the assumed terms.
name: CAS-2017-C01
description: Fannie Mae, actual loss, original LTV 61-80%; note sizes assumed
template: [cas-actual]
closing_date: 2017-01-26
first_payment_date: 2017-02-25
cutoff_balance: 43800000000
index: {initial_pct: 0.77}
classes:
  - {name: 1A-H, retained_balance: 42157500000}
  - {name: 1M-1, note_balance: 499320000, retained_balance: 26280000, margin_pct: 1.30}
  - {name: 1M-2, note_balance: 644955000, retained_balance: 33945000, margin_pct: 3.55, aliases: ["30711XEP5"]}
  - {name: 1B-1, note_balance: 208050000, retained_balance: 10950000, margin_pct: 5.75}
  - {name: 1B-2H, retained_balance: 219000000}
tests:
  credit_enhancement: {minimum_pct: 4.00}
pool: {wac_pct: 4, fico: 749, ltv_pct: 75.2, dti_pct: 34.1, wala: 7, loan_count: 180187}
provenance:
  closing_date: {assumed: "recalled; KBRA's presale report is of 17 January"}
  first_payment_date: {assumed: "the 25th of the month after closing"}
  cutoff_balance: {assumed: "a press report, to $100 million"}
  classes: {assumed: "the top of M-1 is KBRA's; the layers under it are as thick as its siblings', and 95% sold"}
  classes.*.margin_pct: {assumed: "recalled; no source seen"}
  tests.credit_enhancement: {assumed: "0.25 point above the level at closing, as in CAS 2017-C02"}
  pool.wac_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.fico: {documented: "KBRA's presale report"}
  pool.ltv_pct: {documented: "KBRA's presale report"}
  pool.dti_pct: {documented: "KBRA's presale report"}
  pool.wala: {assumed: "30-year loans, aged from the middle of their printed months of acquisition"}
  pool.loan_count: {documented: "KBRA's presale report"}
