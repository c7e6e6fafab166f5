name: STACR-2025-HQA1
description: Freddie Mac, actual loss, original LTV above 80%
template: [stacr-trust, ssra, five-year-call, a1, sofr, pool-hqa-2022, sources-table-a1]
closing_date: 2025-02-18
first_payment_date: 2025-03-25
maturity_payment: 240
cutoff_balance: 19231218785.66
index: {initial_pct: 4.34}
classes:
  - {name: A-H, retained_balance: 18125423704.66}
  - {name: A-1, note_balance: 237000000, retained_balance: 61083892, margin_pct: 0.95, senior: true}
  - {name: M-1, note_balance: 246000000, retained_balance: 13621453, margin_pct: 1.15}
  - {name: M-2, note_balance: 137000000, retained_balance: 7234141, margin_pct: 1.65}
  - {name: B-H, retained_balance: 403855595}
tests:
  credit_enhancement: {minimum_pct: 4.2}
pool:
  loan_count: 57179
  rep_lines:
    - {balance: 4808000000, rate_pct: 6.05, remaining_term: 350}
    - {balance: 9616000000, rate_pct: 6.75, remaining_term: 350}
    - {balance: 4808000000, rate_pct: 7.45, remaining_term: 350}
provenance:
  cutoff_balance: {assumed: a third party's total of Freddie Mac's first loan file for the deal}
  pool.loan_count: {assumed: a third party's total of Freddie Mac's first loan file for the deal}
