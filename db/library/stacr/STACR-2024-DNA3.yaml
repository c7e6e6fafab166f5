name: STACR-2024-DNA3
description: Freddie Mac, actual loss, original LTV 61-80%
template: [stacr-trust, ssra, five-year-call, a1, sofr, pool-dna-2022, sources-table-a1]
closing_date: 2024-10-16
first_payment_date: 2024-11-25
maturity_payment: 240
cutoff_balance: 24606000000
index: {initial_pct: 4.99}
classes:
  - {name: A-H, retained_balance: 23375700000}
  - {name: A-1, note_balance: 233500000, retained_balance: 12560000, margin_pct: 1.05, senior: true}
  - {name: M-1, note_balance: 280500000, retained_balance: 14772000, margin_pct: 1.00}
  - {name: M-2, note_balance: 128500000, retained_balance: 6833000, margin_pct: 1.45}
  - {name: B-H, retained_balance: 553635000}
tests:
  credit_enhancement: {minimum_pct: 4.0}
pool:
  loan_count: 73500
  rep_lines:
    - {balance: 6152000000, rate_pct: 6.60, remaining_term: 350}
    - {balance: 12304000000, rate_pct: 7.30, remaining_term: 350}
    - {balance: 6152000000, rate_pct: 8.00, remaining_term: 350}
