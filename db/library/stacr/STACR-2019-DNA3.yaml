name: STACR-2019-DNA3
description: Freddie Mac, actual loss, original LTV 61-80%
template: [stacr-trust, libor, pool-dna-2018, sources-table-a1]
closing_date: 2019-07-23
first_payment_date: 2019-08-25
maturity_payment: 360
cutoff_balance: 25400000000
index: {initial_pct: 2.26}
classes:
  - {name: A-H, retained_balance: 24320500000}
  - {name: M-1, note_balance: 180000000, retained_balance: 74000000, margin_pct: 0.73}
  - {name: M-2, note_balance: 390000000, retained_balance: 156100000, margin_pct: 2.05}
  - {name: B-1, note_balance: 90000000, retained_balance: 37000000, margin_pct: 3.25}
  - {name: B-2, note_balance: 96000000, retained_balance: 31000000, margin_pct: 8.15}
  - {name: B-3H, retained_balance: 25400000}
tests:
  credit_enhancement: {minimum_pct: 4.5}
pool:
  loan_count: 108100
  rep_lines:
    - {balance: 6350000000, rate_pct: 4.40, remaining_term: 353}
    - {balance: 12700000000, rate_pct: 4.90, remaining_term: 353}
    - {balance: 6350000000, rate_pct: 5.40, remaining_term: 353}
provenance:
  cutoff_balance: {assumed: "M-1's issue size over its thickness, with 71% sold as in the known deals of 2017-19"}
