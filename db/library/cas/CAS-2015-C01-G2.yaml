# Written by tools/cas. docs/evidence/cas.md explains the assumed terms.
name: CAS-2015-C01-G2
description: Fannie Mae, fixed severity, original LTV above 80%
template: [cas-fixed-g2]
closing_date: 2015-02-26
first_payment_date: 2015-03-25
cutoff_balance: 18804002104
index: {initial_pct: 0.17}
classes:
  - {name: 2A-H, retained_balance: 18098852025}
  - {name: 2M-1, note_balance: 169500000, retained_balance: 9138020, margin_pct: 1.50}
  - {name: 2M-2, note_balance: 375000000, retained_balance: 19884044, margin_pct: 4.55, aliases: ["30711XAV6"]}
  - {name: 2B-H, retained_balance: 131628015}
tests:
  credit_enhancement: {minimum_pct: 4.25}
pool: {wac_pct: 4.55, fico: 748, ltv_pct: 92.45, dti_pct: 34.46, wala: 13, loan_count: 84000}
provenance:
  closing_date: {documented: "FHFA's 2016 report on credit risk transfer"}
  first_payment_date: {assumed: "the 25th of the month after closing"}
  cutoff_balance: {documented: "Fitch's table of the deal's reference tranches"}
  classes: {documented: "Fitch's table of the deal's reference tranches"}
  classes.*.margin_pct: {assumed: "recalled; no source seen"}
  tests.credit_enhancement: {assumed: "0.50 point above the level at closing, as in CAS 2015-C02"}
  pool.wac_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.fico: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.ltv_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.dti_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.wala: {assumed: "30-year loans, as old as those of the deals before and after"}
  pool.loan_count: {assumed: "the pool over the mean loan of the deals before and after"}
