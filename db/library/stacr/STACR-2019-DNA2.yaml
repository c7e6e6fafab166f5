name: STACR-2019-DNA2
description: Freddie Mac, actual loss, original LTV 61-80%
template: [stacr-trust, libor, pool-dna-2018, sources-table-a1]
closing_date: 2019-03-26
first_payment_date: 2019-04-25
maturity_payment: 360
cutoff_balance: 20700000000
index: {initial_pct: 2.50}
classes:
  - {name: A-H, retained_balance: 19820250000}
  - {name: M-1, note_balance: 110000000, retained_balance: 45250000, margin_pct: 0.80}
  - {name: M-2, note_balance: 352000000, retained_balance: 144800000, margin_pct: 2.45}
  - {name: B-1, note_balance: 73000000, retained_balance: 30500000, margin_pct: 4.35}
  - {name: B-2, note_balance: 73000000, retained_balance: 30500000, margin_pct: 10.50}
  - {name: B-3H, retained_balance: 20700000}
tests:
  credit_enhancement: {minimum_pct: 4.5}
pool:
  loan_count: 88100
  rep_lines:
    - {balance: 5175000000, rate_pct: 4.30, remaining_term: 353}
    - {balance: 10350000000, rate_pct: 4.80, remaining_term: 353}
    - {balance: 5175000000, rate_pct: 5.30, remaining_term: 353}
provenance:
  cutoff_balance: {assumed: "M-1's issue size over its thickness, with 71% sold as in the known deals of 2017-19"}
