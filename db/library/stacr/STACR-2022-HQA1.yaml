name: STACR-2022-HQA1
description: Freddie Mac, actual loss, original LTV above 80%
template: [stacr-trust, ssra, five-year-call, sofr, pool-hqa-2020, sources-table-a1]
closing_date: 2022-03-18
first_payment_date: 2022-04-25
maturity_payment: 240
cutoff_balance: 44969000000
index: {initial_pct: 0.05}
classes:
  - {name: A-H, retained_balance: 42720550000}
  - {name: M-1A, note_balance: 534000000, retained_balance: 28112500, margin_pct: 2.10}
  - {name: M-1B, note_balance: 491000000, retained_balance: 26143500, margin_pct: 3.50}
  - {name: M-2, note_balance: 455000000, retained_balance: 152081500, margin_pct: 5.25}
  - {name: B-1, note_balance: 168000000, retained_balance: 56845000, margin_pct: 7.00}
  - {name: B-2, note_balance: 168000000, retained_balance: 56845000, margin_pct: 11.00}
  - {name: B-3H, retained_balance: 112422500}
tests:
  credit_enhancement: {minimum_pct: 5.0}
pool:
  loan_count: 147600
  rep_lines:
    - {balance: 11242000000, rate_pct: 2.65, remaining_term: 355}
    - {balance: 22484000000, rate_pct: 3.15, remaining_term: 355}
    - {balance: 11242000000, rate_pct: 3.65, remaining_term: 355}
provenance:
  pool.loan_count: {assumed: the cut-off balance over the pool's mean loan in July 2023}
