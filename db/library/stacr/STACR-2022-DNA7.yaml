name: STACR-2022-DNA7
description: Freddie Mac, actual loss, original LTV 61-80%
template: [stacr-trust, ssra, five-year-call, sofr, pool-dna-2022, sources-table-a1]
closing_date: 2022-09-30
first_payment_date: 2022-10-25
maturity_payment: 240
cutoff_balance: 19958000000
index: {initial_pct: 2.42}
classes:
  - {name: A-H, retained_balance: 19009995000}
  - {name: M-1A, note_balance: 237000000, retained_balance: 12475000, margin_pct: 2.50}
  - {name: M-1B, note_balance: 180000000, retained_balance: 9601000, margin_pct: 5.00}
  - {name: M-2, note_balance: 100000000, retained_balance: 109559000, margin_pct: 7.00}
  - {name: B-H, retained_balance: 299370000}
tests:
  credit_enhancement: {minimum_pct: 4.75}
pool:
  loan_count: 59600
  rep_lines:
    - {balance: 4990000000, rate_pct: 3.00, remaining_term: 355}
    - {balance: 9980000000, rate_pct: 3.70, remaining_term: 355}
    - {balance: 4990000000, rate_pct: 4.40, remaining_term: 355}
