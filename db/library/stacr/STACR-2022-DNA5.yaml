name: STACR-2022-DNA5
description: Freddie Mac, actual loss, original LTV 61-80%
template: [stacr-trust, ssra, five-year-call, sofr, pool-dna-2020, sources-table-a1]
closing_date: 2022-06-17
first_payment_date: 2022-07-25
maturity_payment: 240
cutoff_balance: 33141000000
index: {initial_pct: 0.77}
classes:
  - {name: A-H, retained_balance: 31401097500}
  - {name: M-1A, note_balance: 519000000, retained_balance: 27826500, margin_pct: 2.95}
  - {name: M-1B, note_balance: 488000000, retained_balance: 25685500, margin_pct: 4.50}
  - {name: M-2, note_balance: 251000000, retained_balance: 14128000, margin_pct: 6.75}
  - {name: B-1, note_balance: 82000000, retained_balance: 83705000, margin_pct: 7.50}
  - {name: B-2, note_balance: 82000000, retained_balance: 83705000, margin_pct: 12.90}
  - {name: B-3H, retained_balance: 82852500}
tests:
  credit_enhancement: {minimum_pct: 5.25}
pool:
  loan_count: 108700
  rep_lines:
    - {balance: 8285000000, rate_pct: 2.75, remaining_term: 355}
    - {balance: 16570000000, rate_pct: 3.25, remaining_term: 355}
    - {balance: 8285000000, rate_pct: 3.75, remaining_term: 355}
