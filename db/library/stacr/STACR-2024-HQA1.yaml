name: STACR-2024-HQA1
description: Freddie Mac, actual loss, original LTV above 80%
template: [stacr-trust, ssra, five-year-call, a1, sofr, pool-hqa-2022, sources-table-a1]
closing_date: 2024-03-19
first_payment_date: 2024-04-25
maturity_payment: 240
cutoff_balance: 23121283623.31
index: {initial_pct: 5.32}
classes:
  - {name: A-H, retained_balance: 21849613023.31}
  - {name: A-1, note_balance: 241000000, retained_balance: 13334120, margin_pct: 1.25, senior: true}
  - {name: M-1, note_balance: 241000000, retained_balance: 13334120, margin_pct: 1.25}
  - {name: M-2, note_balance: 230000000, retained_balance: 12773478, margin_pct: 2.00}
  - {name: B-H, retained_balance: 520228882}
tests:
  credit_enhancement: {minimum_pct: 4.4}
pool:
  loan_count: 69295
  rep_lines:
    - {balance: 5780000000, rate_pct: 5.65, remaining_term: 350}
    - {balance: 11560000000, rate_pct: 6.35, remaining_term: 350}
    - {balance: 5780000000, rate_pct: 7.05, remaining_term: 350}
provenance:
  cutoff_balance: {assumed: a third party's total of Freddie Mac's first loan file for the deal}
  pool.loan_count: {assumed: a third party's total of Freddie Mac's first loan file for the deal}
