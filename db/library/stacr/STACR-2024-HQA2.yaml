name: STACR-2024-HQA2
description: Freddie Mac, actual loss, original LTV above 80%
template: [stacr-trust, ssra, five-year-call, a1, sofr, pool-hqa-2022, sources-table-a1, short-first-period]
closing_date: 2024-09-10
first_payment_date: 2024-09-25
maturity_payment: 240
cutoff_balance: 33281782305.36
index: {initial_pct: 5.34}
classes:
  - {name: A-H, retained_balance: 31617693189.36}
  - {name: A-1, note_balance: 316000000, retained_balance: 16817823, margin_pct: 1.25, senior: true}
  - {name: M-1, note_balance: 316000000, retained_balance: 16817823, margin_pct: 1.20}
  - {name: M-2, note_balance: 221000000, retained_balance: 11972476, margin_pct: 1.80}
  - {name: B-H, retained_balance: 765480994}
tests:
  credit_enhancement: {minimum_pct: 4.0}
pool:
  loan_count: 99420
  rep_lines:
    - {balance: 8320000000, rate_pct: 6.35, remaining_term: 350}
    - {balance: 16640000000, rate_pct: 7.05, remaining_term: 350}
    - {balance: 8320000000, rate_pct: 7.75, remaining_term: 350}
provenance:
  cutoff_balance: {assumed: a third party's total of Freddie Mac's first loan file for the deal}
  pool.loan_count: {assumed: a third party's total of Freddie Mac's first loan file for the deal}
