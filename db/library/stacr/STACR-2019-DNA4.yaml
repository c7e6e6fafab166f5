name: STACR-2019-DNA4
description: Freddie Mac, actual loss, original LTV 61-80%
template: [stacr-trust, ssra-2019, libor, pool-dna-2018, sources-table-a1]
closing_date: 2019-10-22
first_payment_date: 2019-11-25
maturity_payment: 360
cutoff_balance: 20800000000
index: {initial_pct: 1.85}
classes:
  - {name: A-H, retained_balance: 19968000000}
  - {name: M-1, note_balance: 148000000, retained_balance: 60000000, margin_pct: 0.70}
  - {name: M-2, note_balance: 280000000, retained_balance: 115200000, margin_pct: 1.95}
  - {name: B-1, note_balance: 74000000, retained_balance: 30000000, margin_pct: 2.70}
  - {name: B-2, note_balance: 87000000, retained_balance: 17000000, margin_pct: 6.25}
  - {name: B-3H, retained_balance: 20800000}
tests:
  credit_enhancement: {minimum_pct: 4.25}
pool:
  loan_count: 79100
  rep_lines:
    - {balance: 5200000000, rate_pct: 4.40, remaining_term: 353}
    - {balance: 10400000000, rate_pct: 4.90, remaining_term: 353}
    - {balance: 5200000000, rate_pct: 5.40, remaining_term: 353}
provenance:
  cutoff_balance: {assumed: "M-1's issue size over its thickness, with 71% sold as in the known deals of 2017-19"}
