name: STACR-2022-HQA2
description: Freddie Mac, actual loss, original LTV above 80%
template: [stacr-trust, ssra, five-year-call, sofr, pool-hqa-2020, sources-table-a1]
closing_date: 2022-07-29
first_payment_date: 2022-08-25
maturity_payment: 240
cutoff_balance: 19737000000
index: {initial_pct: 1.53}
classes:
  - {name: A-H, retained_balance: 18829098000}
  - {name: M-1A, note_balance: 300000000, retained_balance: 15792000, margin_pct: 2.65}
  - {name: M-1B, note_balance: 187000000, retained_balance: 10370000, margin_pct: 4.00}
  - {name: M-2, note_balance: 140000000, retained_balance: 8027500, margin_pct: 6.00}
  - {name: B-H, retained_balance: 246712500}
tests:
  credit_enhancement: {minimum_pct: 4.6}
pool:
  loan_count: 65000
  rep_lines:
    - {balance: 4934000000, rate_pct: 2.85, remaining_term: 355}
    - {balance: 9868000000, rate_pct: 3.35, remaining_term: 355}
    - {balance: 4934000000, rate_pct: 3.85, remaining_term: 355}
provenance:
  pool.loan_count: {assumed: the cut-off balance over the pool's mean loan in July 2023}
