name: STACR-2021-DNA3
description: Freddie Mac, actual loss, original LTV 61-80%
template: [stacr-trust, ssra-2019, sofr, pool-dna-2020, sources-table-a1]
closing_date: 2021-04-23
first_payment_date: 2021-05-25
maturity_payment: 150
cutoff_balance: 44492000000
index: {initial_pct: 0.01}
classes:
  - {name: A-H, retained_balance: 43379700000}
  - {name: M-1, note_balance: 211000000, retained_balance: 11460000, margin_pct: 0.75}
  - {name: M-2, note_balance: 317000000, retained_balance: 16690000, margin_pct: 2.10}
  - {name: B-1, note_balance: 211000000, retained_balance: 11460000, margin_pct: 3.50}
  - {name: B-2, note_balance: 211000000, retained_balance: 11460000, margin_pct: 6.25}
  - {name: B-3H, retained_balance: 111230000}
tests:
  credit_enhancement: {minimum_pct: 2.75}
pool:
  loan_count: 158900
  rep_lines:
    - {balance: 11123000000, rate_pct: 2.70, remaining_term: 355}
    - {balance: 22246000000, rate_pct: 3.20, remaining_term: 355}
    - {balance: 11123000000, rate_pct: 3.70, remaining_term: 355}
