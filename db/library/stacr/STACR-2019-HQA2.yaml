name: STACR-2019-HQA2
description: Freddie Mac, actual loss, original LTV above 80%
template: [stacr-trust, libor, pool-hqa-2018, sources-table-a1, short-first-period]
closing_date: 2019-05-07
first_payment_date: 2019-05-25
maturity_payment: 360
cutoff_balance: 19700000000
index: {initial_pct: 2.47}
classes:
  - {name: A-H, retained_balance: 18813500000}
  - {name: M-1, note_balance: 140000000, retained_balance: 57000000, margin_pct: 0.70}
  - {name: M-2, note_balance: 280000000, retained_balance: 114000000, margin_pct: 2.05}
  - {name: B-1, note_balance: 125000000, retained_balance: 52300000, margin_pct: 4.10}
  - {name: B-2, note_balance: 70000000, retained_balance: 28500000, margin_pct: 11.25}
  - {name: B-3H, retained_balance: 19700000}
tests:
  credit_enhancement: {minimum_pct: 4.75}
pool:
  loan_count: 83800
  rep_lines:
    - {balance: 4925000000, rate_pct: 4.30, remaining_term: 353}
    - {balance: 9850000000, rate_pct: 4.80, remaining_term: 353}
    - {balance: 4925000000, rate_pct: 5.30, remaining_term: 353}
provenance:
  cutoff_balance: {assumed: "M-1's issue size over its thickness, with 71% sold as in the known deals of 2017-19"}
