name: STACR-2020-HQA5
description: Freddie Mac, actual loss, original LTV above 80%
template: [stacr-trust, ssra-2019, sofr, pool-hqa-2020, sources-table-a1]
closing_date: 2020-11-20
first_payment_date: 2020-12-25
maturity_payment: 360
cutoff_balance: 42300000000
index: {initial_pct: 0.09}
classes:
  - {name: A-H, retained_balance: 40713750000}
  - {name: M-1, note_balance: 300000000, retained_balance: 123000000, margin_pct: 1.10}
  - {name: M-2, note_balance: 375000000, retained_balance: 153750000, margin_pct: 2.60}
  - {name: B-1, note_balance: 225000000, retained_balance: 92250000, margin_pct: 4.00}
  - {name: B-2, note_balance: 180000000, retained_balance: 31500000, margin_pct: 7.40}
  - {name: B-3H, retained_balance: 105750000}
tests:
  credit_enhancement: {minimum_pct: 4.0}
pool:
  loan_count: 151100
  rep_lines:
    - {balance: 10575000000, rate_pct: 3.15, remaining_term: 355}
    - {balance: 21150000000, rate_pct: 3.65, remaining_term: 355}
    - {balance: 10575000000, rate_pct: 4.15, remaining_term: 355}
provenance:
  cutoff_balance: {assumed: "M-1's issue size over its thickness, with 71% sold as in the known deals of 2017-19"}
