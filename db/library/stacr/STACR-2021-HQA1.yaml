name: STACR-2021-HQA1
description: Freddie Mac, actual loss, original LTV above 80%
template: [stacr-trust, ssra-2019, sofr, pool-hqa-2020, sources-table-a1]
closing_date: 2021-02-23
first_payment_date: 2021-03-25
maturity_payment: 150
cutoff_balance: 62900000000
index: {initial_pct: 0.05}
classes:
  - {name: A-H, retained_balance: 60855750000}
  - {name: M-1, note_balance: 335000000, retained_balance: 136750000, margin_pct: 0.70}
  - {name: M-2, note_balance: 560000000, retained_balance: 226250000, margin_pct: 2.25}
  - {name: B-1, note_balance: 223000000, retained_balance: 91500000, margin_pct: 3.00}
  - {name: B-2, note_balance: 268000000, retained_balance: 46500000, margin_pct: 5.00}
  - {name: B-3H, retained_balance: 157250000}
tests:
  credit_enhancement: {minimum_pct: 3.5}
pool:
  loan_count: 224600
  rep_lines:
    - {balance: 15725000000, rate_pct: 2.90, remaining_term: 355}
    - {balance: 31450000000, rate_pct: 3.40, remaining_term: 355}
    - {balance: 15725000000, rate_pct: 3.90, remaining_term: 355}
provenance:
  cutoff_balance: {assumed: "M-1's issue size over its thickness, with 71% sold as in the known deals of 2017-19"}
