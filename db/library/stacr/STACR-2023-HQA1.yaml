name: STACR-2023-HQA1
description: Freddie Mac, actual loss, original LTV above 80%
template: [stacr-trust, ssra, five-year-call, sofr, pool-hqa-2022, sources-table-a1]
closing_date: 2023-05-22
first_payment_date: 2023-06-25
maturity_payment: 240
cutoff_balance: 13369000000
index: {initial_pct: 4.93}
classes:
  - {name: A-H, retained_balance: 12834240000}
  - {name: M-1A, note_balance: 127000000, retained_balance: 6690000, margin_pct: 2.00}
  - {name: M-1B, note_balance: 127000000, retained_balance: 6690000, margin_pct: 3.50}
  - {name: M-2, note_balance: 63000000, retained_balance: 3845000, margin_pct: 5.50}
  - {name: B-H, retained_balance: 200535000}
tests:
  credit_enhancement: {minimum_pct: 4.0}
pool:
  loan_count: 37900
  rep_lines:
    - {balance: 3342000000, rate_pct: 4.35, remaining_term: 350}
    - {balance: 6684000000, rate_pct: 5.05, remaining_term: 350}
    - {balance: 3342000000, rate_pct: 5.75, remaining_term: 350}
provenance:
  pool.loan_count: {assumed: the cut-off balance over the pool's mean loan in July 2023}
