name: STACR-2024-DNA2
description: Freddie Mac, actual loss, original LTV 61-80%
template: [stacr-trust, ssra, five-year-call, a1, sofr, pool-dna-2022, sources-table-a1]
closing_date: 2024-05-21
first_payment_date: 2024-06-25
maturity_payment: 240
cutoff_balance: 32071000000
index: {initial_pct: 5.32}
classes:
  - {name: A-H, retained_balance: 30307095000}
  - {name: A-1, note_balance: 457000000, retained_balance: 24065000, margin_pct: 1.25, senior: true}
  - {name: M-1, note_balance: 457000000, retained_balance: 24065000, margin_pct: 1.20}
  - {name: M-2, note_balance: 91000000, retained_balance: 5213000, margin_pct: 1.70}
  - {name: B-H, retained_balance: 705562000}
tests:
  credit_enhancement: {minimum_pct: 4.0}
pool:
  loan_count: 95700
  rep_lines:
    - {balance: 8018000000, rate_pct: 5.75, remaining_term: 350}
    - {balance: 16036000000, rate_pct: 6.45, remaining_term: 350}
    - {balance: 8018000000, rate_pct: 7.15, remaining_term: 350}
