name: STACR-2021-DNA6
description: Freddie Mac, actual loss, original LTV 61-80%
template: [stacr-trust, ssra, five-year-call, sofr, pool-dna-2020, sources-table-a1]
closing_date: 2021-10-29
first_payment_date: 2021-11-25
maturity_payment: 240
cutoff_balance: 89264000000
index: {initial_pct: 0.05}
classes:
  - {name: A-H, retained_balance: 87478720000}
  - {name: M-1, note_balance: 212000000, retained_balance: 11160000, margin_pct: 0.80}
  - {name: M-2, note_balance: 424000000, retained_balance: 22320000, margin_pct: 1.50}
  - {name: B-1, note_balance: 424000000, retained_balance: 22320000, margin_pct: 3.40}
  - {name: B-2, note_balance: 424000000, retained_balance: 22320000, margin_pct: 7.50}
  - {name: B-3H, retained_balance: 223160000}
tests:
  credit_enhancement: {minimum_pct: 2.25}
pool:
  loan_count: 292700
  rep_lines:
    - {balance: 22316000000, rate_pct: 2.65, remaining_term: 355}
    - {balance: 44632000000, rate_pct: 3.15, remaining_term: 355}
    - {balance: 22316000000, rate_pct: 3.65, remaining_term: 355}
