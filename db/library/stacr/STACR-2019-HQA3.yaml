name: STACR-2019-HQA3
description: Freddie Mac, actual loss, original LTV above 80%
template: [stacr-trust, libor, pool-hqa-2018, sources-table-a1]
closing_date: 2019-09-24
first_payment_date: 2019-10-25
maturity_payment: 360
cutoff_balance: 19700000000
index: {initial_pct: 2.04}
classes:
  - {name: A-H, retained_balance: 18813500000}
  - {name: M-1, note_balance: 140000000, retained_balance: 57000000, margin_pct: 0.75}
  - {name: M-2, note_balance: 280000000, retained_balance: 114000000, margin_pct: 1.85}
  - {name: B-1, note_balance: 126000000, retained_balance: 51300000, margin_pct: 3.00}
  - {name: B-2, note_balance: 80000000, retained_balance: 18500000, margin_pct: 7.50}
  - {name: B-3H, retained_balance: 19700000}
tests:
  credit_enhancement: {minimum_pct: 4.75}
pool:
  loan_count: 83800
  rep_lines:
    - {balance: 4925000000, rate_pct: 4.55, remaining_term: 353}
    - {balance: 9850000000, rate_pct: 5.05, remaining_term: 353}
    - {balance: 4925000000, rate_pct: 5.55, remaining_term: 353}
provenance:
  cutoff_balance: {assumed: "M-1's issue size over its thickness, with 71% sold as in the known deals of 2017-19"}
