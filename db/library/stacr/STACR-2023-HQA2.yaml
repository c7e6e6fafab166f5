name: STACR-2023-HQA2
description: Freddie Mac, actual loss, original LTV above 80%
template: [stacr-trust, ssra, five-year-call, sofr, pool-hqa-2022, sources-table-a1]
closing_date: 2023-06-27
first_payment_date: 2023-07-25
maturity_payment: 240
cutoff_balance: 17133000000
index: {initial_pct: 5.07}
classes:
  - {name: A-H, retained_balance: 16147852500}
  - {name: M-1A, note_balance: 236000000, retained_balance: 12428500, margin_pct: 2.00}
  - {name: M-1B, note_balance: 211000000, retained_balance: 11729000, margin_pct: 3.35}
  - {name: M-2, note_balance: 65000000, retained_balance: 3532000, margin_pct: 3.85}
  - {name: B-H, retained_balance: 445458000}
tests:
  credit_enhancement: {minimum_pct: 5.75}
pool:
  loan_count: 52000
  rep_lines:
    - {balance: 4283000000, rate_pct: 4.80, remaining_term: 350}
    - {balance: 8566000000, rate_pct: 5.50, remaining_term: 350}
    - {balance: 4283000000, rate_pct: 6.20, remaining_term: 350}
provenance:
  pool.loan_count: {assumed: the cut-off balance over the pool's mean loan in July 2023}
