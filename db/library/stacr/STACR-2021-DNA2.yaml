name: STACR-2021-DNA2
description: Freddie Mac, actual loss, original LTV 61-80%
template: [stacr-trust, ssra-2019, sofr, pool-dna-2020, sources-table-a1, short-first-period]
closing_date: 2021-03-09
first_payment_date: 2021-03-25
maturity_payment: 150
cutoff_balance: 55579000000
index: {initial_pct: 0.03}
classes:
  - {name: A-H, retained_balance: 54189525000}
  - {name: M-1, note_balance: 264000000, retained_balance: 13895000, margin_pct: 0.80}
  - {name: M-2, note_balance: 396000000, retained_balance: 20842500, margin_pct: 2.30}
  - {name: B-1, note_balance: 264000000, retained_balance: 13895000, margin_pct: 3.40}
  - {name: B-2, note_balance: 264000000, retained_balance: 13895000, margin_pct: 6.00}
  - {name: B-3H, retained_balance: 138947500}
tests:
  credit_enhancement: {minimum_pct: 2.75}
pool:
  loan_count: 198500
  rep_lines:
    - {balance: 13895000000, rate_pct: 2.80, remaining_term: 355}
    - {balance: 27790000000, rate_pct: 3.30, remaining_term: 355}
    - {balance: 13895000000, rate_pct: 3.80, remaining_term: 355}
