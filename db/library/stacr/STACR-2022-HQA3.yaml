name: STACR-2022-HQA3
description: Freddie Mac, actual loss, original LTV above 80%
template: [stacr-trust, ssra, five-year-call, sofr, pool-hqa-2022, sources-table-a1]
closing_date: 2022-08-12
first_payment_date: 2022-09-25
maturity_payment: 240
cutoff_balance: 15385000000
index: {initial_pct: 1.86}
classes:
  - {name: A-H, retained_balance: 14623442500}
  - {name: M-1A, note_balance: 285000000, retained_balance: 15007500, margin_pct: 2.30}
  - {name: M-1B, note_balance: 146000000, retained_balance: 7850000, margin_pct: 3.55}
  - {name: M-2, note_balance: 109000000, retained_balance: 6387500, margin_pct: 5.35}
  - {name: B-H, retained_balance: 192312500}
tests:
  credit_enhancement: {minimum_pct: 4.95}
pool:
  loan_count: 50200
  rep_lines:
    - {balance: 3846000000, rate_pct: 2.75, remaining_term: 355}
    - {balance: 7692000000, rate_pct: 3.45, remaining_term: 355}
    - {balance: 3846000000, rate_pct: 4.15, remaining_term: 355}
provenance:
  pool.loan_count: {assumed: the cut-off balance over the pool's mean loan in July 2023}
