name: STACR-2023-HQA3
description: Freddie Mac, actual loss, original LTV above 80%
template: [stacr-trust, ssra, five-year-call, a1, sofr, pool-hqa-2022, sources-table-a1]
closing_date: 2023-11-13
first_payment_date: 2023-12-25
maturity_payment: 240
cutoff_balance: 22361545310.98
index: {initial_pct: 5.32}
classes:
  - {name: A-H, retained_balance: 21187564181.98}
  - {name: A-1, note_balance: 212000000, retained_balance: 11615453, margin_pct: 1.85, senior: true}
  - {name: M-1, note_balance: 212000000, retained_balance: 11615453, margin_pct: 1.85}
  - {name: M-2, note_balance: 212000000, retained_balance: 11615453, margin_pct: 3.35}
  - {name: B-H, retained_balance: 503134770}
tests:
  credit_enhancement: {minimum_pct: 4.25}
pool:
  loan_count: 62836
  rep_lines:
    - {balance: 5590000000, rate_pct: 5.90, remaining_term: 350}
    - {balance: 11180000000, rate_pct: 6.60, remaining_term: 350}
    - {balance: 5590000000, rate_pct: 7.30, remaining_term: 350}
provenance:
  cutoff_balance: {assumed: a third party's total of Freddie Mac's first loan file for the deal}
  pool.loan_count: {assumed: a third party's total of Freddie Mac's first loan file for the deal}
