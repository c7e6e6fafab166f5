name: STACR-2021-HQA4
description: Freddie Mac, actual loss, original LTV above 80%
template: [stacr-trust, ssra, five-year-call, sofr, pool-hqa-2020, sources-table-a1, short-first-period]
closing_date: 2021-12-10
first_payment_date: 2021-12-25
maturity_payment: 240
cutoff_balance: 31229000000
index: {initial_pct: 0.05}
classes:
  - {name: A-H, retained_balance: 30135985000}
  - {name: M-1, note_balance: 445000000, retained_balance: 23435000, margin_pct: 0.95}
  - {name: M-2, note_balance: 222000000, retained_balance: 12217500, margin_pct: 2.35}
  - {name: B-1, note_balance: 148000000, retained_balance: 8145000, margin_pct: 3.75}
  - {name: B-2, note_balance: 148000000, retained_balance: 8145000, margin_pct: 7.00}
  - {name: B-3H, retained_balance: 78072500}
tests:
  credit_enhancement: {minimum_pct: 3.75}
pool:
  loan_count: 102400
  rep_lines:
    - {balance: 7807000000, rate_pct: 2.80, remaining_term: 355}
    - {balance: 15614000000, rate_pct: 3.30, remaining_term: 355}
    - {balance: 7807000000, rate_pct: 3.80, remaining_term: 355}
