name: STACR-2026-HQA1
description: Freddie Mac, actual loss, original LTV above 80%
template: [stacr-trust, ssra, five-year-call, a1, sofr, pool-hqa-2022, sources-later]
closing_date: 2026-05-19
first_payment_date: 2026-06-25
maturity_payment: 240
cutoff_balance: 16587333662.10
index: {initial_pct: 3.64}
classes:
  - {name: A-H, retained_balance: 15716498644.10}
  - {name: A-1, note_balance: 196900000, retained_balance: 10441671, margin_pct: 1.00, senior: true}
  - {name: M-1, note_balance: 196900000, retained_balance: 10441671, margin_pct: 1.25}
  - {name: M-2, note_balance: 118100000, retained_balance: 6305002, margin_pct: 1.50}
  - {name: B-H, retained_balance: 331746674}
tests:
  credit_enhancement: {minimum_pct: 4.0}
pool:
  loan_count: 46000
  rep_lines:
    - {balance: 4147000000, rate_pct: 6.05, remaining_term: 350}
    - {balance: 8294000000, rate_pct: 6.75, remaining_term: 350}
    - {balance: 4147000000, rate_pct: 7.45, remaining_term: 350}
provenance:
  cutoff_balance: {assumed: a third party's total of Freddie Mac's first loan file for the deal}
  pool.loan_count: {assumed: a third party's total of Freddie Mac's first loan file for the deal}
