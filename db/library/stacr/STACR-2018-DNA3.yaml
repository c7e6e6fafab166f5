name: STACR-2018-DNA3
description: Freddie Mac, actual loss, original LTV 61-80%
template: [stacr-trust, libor, pool-dna-2018, sources-table-a1]
closing_date: 2018-09-21
first_payment_date: 2018-10-25
maturity_payment: 360
cutoff_balance: 29600000000
index: {initial_pct: 2.18}
classes:
  - {name: A-H, retained_balance: 28416000000}
  - {name: M-1, note_balance: 210000000, retained_balance: 86000000, margin_pct: 0.75}
  - {name: M-2, note_balance: 400000000, retained_balance: 162400000, margin_pct: 2.10}
  - {name: B-1, note_balance: 105000000, retained_balance: 43000000, margin_pct: 3.90}
  - {name: B-2, note_balance: 105000000, retained_balance: 43000000, margin_pct: 7.75}
  - {name: B-3H, retained_balance: 29600000}
tests:
  credit_enhancement: {minimum_pct: 4.25}
pool:
  loan_count: 129300
  rep_lines:
    - {balance: 7400000000, rate_pct: 3.65, remaining_term: 353}
    - {balance: 14800000000, rate_pct: 4.15, remaining_term: 353}
    - {balance: 7400000000, rate_pct: 4.65, remaining_term: 353}
provenance:
  cutoff_balance: {assumed: "M-1's issue size over its thickness, with 71% sold as in the known deals of 2017-19"}
