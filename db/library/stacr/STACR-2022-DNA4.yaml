name: STACR-2022-DNA4
description: Freddie Mac, actual loss, original LTV 61-80%
template: [stacr-trust, ssra, five-year-call, sofr, pool-dna-2020, sources-table-a1]
closing_date: 2022-05-13
first_payment_date: 2022-06-25
maturity_payment: 240
cutoff_balance: 35369000000
index: {initial_pct: 0.38}
classes:
  - {name: A-H, retained_balance: 33512127500}
  - {name: M-1A, note_balance: 554000000, retained_balance: 29588500, margin_pct: 2.20}
  - {name: M-1B, note_balance: 537000000, retained_balance: 28904000, margin_pct: 3.35}
  - {name: M-2, note_balance: 252000000, retained_balance: 13267500, margin_pct: 5.25}
  - {name: B-1, note_balance: 88000000, retained_balance: 88845000, margin_pct: 6.25}
  - {name: B-2, note_balance: 88000000, retained_balance: 88845000, margin_pct: 10.25}
  - {name: B-3H, retained_balance: 88422500}
tests:
  credit_enhancement: {minimum_pct: 5.25}
pool:
  loan_count: 116000
  rep_lines:
    - {balance: 8842000000, rate_pct: 2.70, remaining_term: 355}
    - {balance: 17684000000, rate_pct: 3.20, remaining_term: 355}
    - {balance: 8842000000, rate_pct: 3.70, remaining_term: 355}
