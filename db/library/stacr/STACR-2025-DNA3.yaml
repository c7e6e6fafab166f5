name: STACR-2025-DNA3
description: Freddie Mac, actual loss, original LTV 61-80%
template: [stacr-trust, ssra, five-year-call, a1, sofr, pool-dna-2022, sources-later]
closing_date: 2025-09-16
first_payment_date: 2025-10-25
maturity_payment: 240
cutoff_balance: 20727000000
index: {initial_pct: 4.37}
classes:
  - {name: A-H, retained_balance: 19690650000}
  - {name: A-1, note_balance: 260900000, retained_balance: 13732750, margin_pct: 0.95, senior: true}
  - {name: M-1, note_balance: 260900000, retained_balance: 13732750, margin_pct: 1.10}
  - {name: M-2, note_balance: 88600000, retained_balance: 4671500, margin_pct: 1.50}
  - {name: B-H, retained_balance: 393813000}
tests:
  credit_enhancement: {minimum_pct: 3.675}
pool:
  loan_count: 61900
  rep_lines:
    - {balance: 5182000000, rate_pct: 5.80, remaining_term: 350}
    - {balance: 10364000000, rate_pct: 6.50, remaining_term: 350}
    - {balance: 5182000000, rate_pct: 7.20, remaining_term: 350}
