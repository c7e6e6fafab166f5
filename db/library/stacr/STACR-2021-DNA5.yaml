name: STACR-2021-DNA5
description: Freddie Mac, actual loss, original LTV 61-80%
template: [stacr-trust, ssra, sofr, pool-dna-2020, sources-table-a1]
closing_date: 2021-07-23
first_payment_date: 2021-08-25
maturity_payment: 150
cutoff_balance: 71369000000
index: {initial_pct: 0.05}
classes:
  - {name: A-H, retained_balance: 69941620000}
  - {name: M-1, note_balance: 169000000, retained_balance: 9422500, margin_pct: 0.65}
  - {name: M-2, note_balance: 339000000, retained_balance: 17845000, margin_pct: 1.65}
  - {name: B-1, note_balance: 339000000, retained_balance: 17845000, margin_pct: 3.05}
  - {name: B-2, note_balance: 339000000, retained_balance: 17845000, margin_pct: 5.50}
  - {name: B-3H, retained_balance: 178422500}
tests:
  credit_enhancement: {minimum_pct: 2.0}
pool:
  loan_count: 254900
  rep_lines:
    - {balance: 17842000000, rate_pct: 2.50, remaining_term: 355}
    - {balance: 35684000000, rate_pct: 3.00, remaining_term: 355}
    - {balance: 17842000000, rate_pct: 3.50, remaining_term: 355}
