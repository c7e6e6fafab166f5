name: STACR-2023-DNA1
description: Freddie Mac, actual loss, original LTV 61-80%
template: [stacr-trust, ssra, five-year-call, sofr, pool-dna-2022, sources-table-a1, short-first-period]
closing_date: 2023-03-10
first_payment_date: 2023-03-25
maturity_payment: 240
cutoff_balance: 14888000000
index: {initial_pct: 4.56}
classes:
  - {name: A-H, retained_balance: 14106380000}
  - {name: M-1A, note_balance: 282000000, retained_balance: 15760000, margin_pct: 2.10}
  - {name: M-1B, note_balance: 99000000, retained_balance: 5216000, margin_pct: 3.10}
  - {name: M-2, note_balance: 148000000, retained_balance: 8324000, margin_pct: 5.50}
  - {name: B-1, note_balance: 82000000, retained_balance: 29660000, margin_pct: 8.15}
  - {name: B-2H, retained_balance: 111660000}
tests:
  credit_enhancement: {minimum_pct: 5.25}
pool:
  loan_count: 44400
  rep_lines:
    - {balance: 3722000000, rate_pct: 3.35, remaining_term: 350}
    - {balance: 7444000000, rate_pct: 4.05, remaining_term: 350}
    - {balance: 3722000000, rate_pct: 4.75, remaining_term: 350}
