name: STACR-2021-DNA1
description: Freddie Mac, actual loss, original LTV 61-80%
template: [stacr-trust, ssra-2019, sofr, pool-dna-2020, sources-table-a1]
closing_date: 2021-01-29
first_payment_date: 2021-02-25
maturity_payment: 360
cutoff_balance: 58600000000
index: {initial_pct: 0.08}
classes:
  - {name: A-H, retained_balance: 57135000000}
  - {name: M-1, note_balance: 208000000, retained_balance: 85000000, margin_pct: 0.65}
  - {name: M-2, note_balance: 310000000, retained_balance: 129500000, margin_pct: 1.80}
  - {name: B-1, note_balance: 208000000, retained_balance: 85000000, margin_pct: 2.65}
  - {name: B-2, note_balance: 244000000, retained_balance: 49000000, margin_pct: 4.75}
  - {name: B-3H, retained_balance: 146500000}
tests:
  credit_enhancement: {minimum_pct: 2.75}
pool:
  loan_count: 209300
  rep_lines:
    - {balance: 14650000000, rate_pct: 3.00, remaining_term: 355}
    - {balance: 29300000000, rate_pct: 3.50, remaining_term: 355}
    - {balance: 14650000000, rate_pct: 4.00, remaining_term: 355}
provenance:
  cutoff_balance: {assumed: "M-1's issue size over its thickness, with 71% sold as in the known deals of 2017-19"}
