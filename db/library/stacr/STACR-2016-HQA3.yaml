name: STACR-2016-HQA3
description: Freddie Mac, actual loss, original LTV above 80%
template: [stacr-debt, libor, pool-hqa-2014, sources-table-a1]
closing_date: 2016-09-16
first_payment_date: 2016-10-25
maturity_payment: 150
cutoff_balance: 15709000000
index: {initial_pct: 0.53}
classes:
  - {name: A-H, retained_balance: 14845005000}
  - {name: M-1, note_balance: 143000000, retained_balance: 61217000, margin_pct: 0.80}
  - {name: M-2, note_balance: 148000000, retained_balance: 64071500, margin_pct: 1.35}
  - {name: M-3A, note_balance: 101500000, retained_balance: 43808250, margin_pct: 3.85, aliases: [3137G0LB3]}
  - {name: M-3B, note_balance: 101500000, retained_balance: 43808250, margin_pct: 3.85}
  - {name: B, note_balance: 20000000, retained_balance: 137090000, margin_pct: 9.00}
exchangeable:
  - {name: M-3, classes: [M-3A, M-3B]}
tests:
  credit_enhancement: {minimum_pct: 6.0}
pool:
  loan_count: 69500
  rep_lines:
    - {balance: 3927000000, rate_pct: 3.60, remaining_term: 351}
    - {balance: 7854000000, rate_pct: 4.10, remaining_term: 351}
    - {balance: 3927000000, rate_pct: 4.60, remaining_term: 351}
provenance:
  cutoff_balance: {documented: "FHFA's 2016 report on credit risk transfer, to the nearest $1 million"}
  classes.M-3A.note_balance: {assumed: "half of M-3, as in STACR 2016-HQA4"}
  classes.M-3B.note_balance: {assumed: "half of M-3, as in STACR 2016-HQA4"}
  classes.M-3A.margin_pct: {assumed: "the margin of M-3"}
  classes.M-3B.margin_pct: {assumed: "the margin of M-3"}
  exchangeable: {assumed: "Fitch rates an M-3A, and the pricing workbook lists the pair as one class"}
  exchangeable.M-3.margin_pct: {documented: Freddie Mac's STACR pricing workbook}
