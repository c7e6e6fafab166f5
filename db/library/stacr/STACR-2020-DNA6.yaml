name: STACR-2020-DNA6
description: Freddie Mac, actual loss, original LTV 61-80%
template: [stacr-trust, ssra-2019, sofr, pool-dna-2020, sources-table-a1]
closing_date: 2020-12-18
first_payment_date: 2021-01-25
maturity_payment: 360
cutoff_balance: 39300000000
index: {initial_pct: 0.08}
classes:
  - {name: A-H, retained_balance: 38121000000}
  - {name: M-1, note_balance: 279000000, retained_balance: 114000000, margin_pct: 0.90}
  - {name: M-2, note_balance: 208000000, retained_balance: 86750000, margin_pct: 2.00}
  - {name: B-1, note_balance: 139000000, retained_balance: 57500000, margin_pct: 3.00}
  - {name: B-2, note_balance: 164000000, retained_balance: 32500000, margin_pct: 5.65}
  - {name: B-3H, retained_balance: 98250000}
tests:
  credit_enhancement: {minimum_pct: 3.25}
pool:
  loan_count: 140400
  rep_lines:
    - {balance: 9825000000, rate_pct: 3.10, remaining_term: 355}
    - {balance: 19650000000, rate_pct: 3.60, remaining_term: 355}
    - {balance: 9825000000, rate_pct: 4.10, remaining_term: 355}
provenance:
  cutoff_balance: {assumed: "M-1's issue size over its thickness, with 71% sold as in the known deals of 2017-19"}
