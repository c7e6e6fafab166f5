name: STACR-2023-DNA2
description: Freddie Mac, actual loss, original LTV 61-80%
template: [stacr-trust, ssra, five-year-call, sofr, pool-dna-2022, sources-table-a1]
closing_date: 2023-04-21
first_payment_date: 2023-05-25
maturity_payment: 240
cutoff_balance: 17872000000
index: {initial_pct: 4.80}
classes:
  - {name: A-H, retained_balance: 16889040000}
  - {name: M-1A, note_balance: 382000000, retained_balance: 20120000, margin_pct: 2.10}
  - {name: M-1B, note_balance: 127000000, retained_balance: 7040000, margin_pct: 3.25}
  - {name: M-2, note_balance: 169000000, retained_balance: 9720000, margin_pct: 5.70}
  - {name: B-1, note_balance: 84000000, retained_balance: 5360000, margin_pct: 7.60}
  - {name: B-2H, retained_balance: 178720000}
tests:
  credit_enhancement: {minimum_pct: 5.5}
pool:
  loan_count: 53300
  rep_lines:
    - {balance: 4468000000, rate_pct: 3.85, remaining_term: 350}
    - {balance: 8936000000, rate_pct: 4.55, remaining_term: 350}
    - {balance: 4468000000, rate_pct: 5.25, remaining_term: 350}
