# Written by tools/cas. docs/evidence/cas.md explains the assumed terms.
name: CAS-2017-C07-G1
description: Fannie Mae, actual loss, original LTV 61-80%; attachment points assumed
template: [cas-actual]
closing_date: 2017-11-22
first_payment_date: 2017-12-25
cutoff_balance: 20628300000
index: {initial_pct: 1.29}
classes:
  - {name: 1A-H, retained_balance: 19803168000}
  - {name: 1M-1, note_balance: 186170000, retained_balance: 9798850, margin_pct: 0.65}
  - {name: 1M-2, note_balance: 401734000, retained_balance: 21146150, margin_pct: 2.40}
  - {name: 1B-1, note_balance: 97984000, retained_balance: 5157500, margin_pct: 4.00, aliases: ["30711XUW2"]}
  - {name: 1B-2H, retained_balance: 103141500}
tests:
  credit_enhancement: {minimum_pct: 4.25}
pool: {wac_pct: 4.35, fico: 743, ltv_pct: 75.11, dti_pct: 35.28, wala: 5, loan_count: 86800}
provenance:
  closing_date: {assumed: "the usual 8 days after its pricing, on 2017-11-14"}
  first_payment_date: {assumed: "the 25th of the month after closing"}
  cutoff_balance: {assumed: "the pool at which the M notes are 95% of layers in steps of 0.05%"}
  classes.*.note_balance: {assumed: "Fitch's presale report; no final size seen"}
  classes.*.retained_balance:
    assumed: "no attachment point is printed: thickness is from the note sizes, and for B-1, B-2H from the deal's group 2"
  classes.*.attach_pct: {assumed: "none is printed; they rest on layers borrowed from the deal's group 2"}
  classes.1B-1.note_balance: {assumed: "95% of the layer"}
  classes.*.margin_pct: {assumed: "recalled; no source seen"}
  tests.credit_enhancement: {assumed: "0.25 point above the level at closing, as in CAS 2017-C07"}
  pool.wac_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.fico: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.ltv_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.dti_pct: {assumed: "Fannie Mae's profile of the loans that were left at a later date"}
  pool.wala: {assumed: "30-year loans, as old as those of the deals before and after"}
  pool.loan_count: {assumed: "the pool over the mean loan of the deals before and after"}
