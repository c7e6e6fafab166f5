name: STACR-2021-HQA3
description: Freddie Mac, actual loss, original LTV above 80%
template: [stacr-trust, ssra, sofr, pool-hqa-2020, sources-table-a1]
closing_date: 2021-09-30
first_payment_date: 2021-10-25
maturity_payment: 240
cutoff_balance: 37643000000
index: {initial_pct: 0.05}
classes:
  - {name: A-H, retained_balance: 36419602500}
  - {name: M-1, note_balance: 447000000, retained_balance: 23537500, margin_pct: 0.85}
  - {name: M-2, note_balance: 268000000, retained_balance: 14322500, margin_pct: 2.10}
  - {name: B-1, note_balance: 178000000, retained_balance: 10215000, margin_pct: 3.35}
  - {name: B-2, note_balance: 178000000, retained_balance: 10215000, margin_pct: 6.25}
  - {name: B-3H, retained_balance: 94107500}
tests:
  credit_enhancement: {minimum_pct: 3.5}
pool:
  loan_count: 123400
  rep_lines:
    - {balance: 9411000000, rate_pct: 2.50, remaining_term: 355}
    - {balance: 18822000000, rate_pct: 3.00, remaining_term: 355}
    - {balance: 9411000000, rate_pct: 3.50, remaining_term: 355}
