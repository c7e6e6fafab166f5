name: STACR-2024-DNA1
description: Freddie Mac, actual loss, original LTV 61-80%
template: [stacr-trust, ssra, five-year-call, a1, sofr, pool-dna-2022, sources-table-a1, short-first-period]
closing_date: 2024-02-09
first_payment_date: 2024-02-25
maturity_payment: 240
cutoff_balance: 18274000000
index: {initial_pct: 5.32}
classes:
  - {name: A-H, retained_balance: 17268930000}
  - {name: A-1, note_balance: 217000000, retained_balance: 11425000, margin_pct: 1.35, senior: true}
  - {name: M-1, note_balance: 234000000, retained_balance: 12699000, margin_pct: 1.35}
  - {name: M-2, note_balance: 121000000, retained_balance: 6918000, margin_pct: 1.95}
  - {name: B-H, retained_balance: 402028000}
tests:
  credit_enhancement: {minimum_pct: 4.25}
pool:
  loan_count: 54500
  rep_lines:
    - {balance: 4568000000, rate_pct: 5.60, remaining_term: 350}
    - {balance: 9136000000, rate_pct: 6.30, remaining_term: 350}
    - {balance: 4568000000, rate_pct: 7.00, remaining_term: 350}
