name: STACR-2017-DNA2
description: Freddie Mac, actual loss, original LTV 61-80%
template: [stacr-debt, libor, pool-dna-2014, sources-table-a1]
closing_date: 2017-04-11
first_payment_date: 2017-05-25
maturity_payment: 150
cutoff_balance: 60700000000
index: {initial_pct: 0.99}
classes:
  - {name: A-H, retained_balance: 58575500000}
  - {name: M-1, note_balance: 516000000, retained_balance: 212400000, margin_pct: 1.20}
  - {name: M-2, note_balance: 559000000, retained_balance: 230100000, margin_pct: 3.45}
  - {name: B-1, note_balance: 215500000, retained_balance: 88000000, margin_pct: 5.15}
  - {name: B-2, note_balance: 30000000, retained_balance: 273500000, margin_pct: 11.25}
tests:
  credit_enhancement: {minimum_pct: 4.0}
pool:
  loan_count: 257200
  rep_lines:
    - {balance: 15175000000, rate_pct: 3.40, remaining_term: 351}
    - {balance: 30350000000, rate_pct: 3.90, remaining_term: 351}
    - {balance: 15175000000, rate_pct: 4.40, remaining_term: 351}
provenance:
  cutoff_balance: {assumed: "press reports, to the nearest $100 million"}
