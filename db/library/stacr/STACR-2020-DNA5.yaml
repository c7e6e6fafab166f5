name: STACR-2020-DNA5
description: Freddie Mac, actual loss, original LTV 61-80%
template: [stacr-trust, ssra-2019, sofr, pool-dna-2020, sources-table-a1]
closing_date: 2020-10-20
first_payment_date: 2020-11-25
maturity_payment: 360
cutoff_balance: 43400000000
index: {initial_pct: 0.09}
classes:
  - {name: A-H, retained_balance: 41881000000}
  - {name: M-1, note_balance: 308000000, retained_balance: 126000000, margin_pct: 1.30}
  - {name: M-2, note_balance: 308000000, retained_balance: 126000000, margin_pct: 2.80}
  - {name: B-1, note_balance: 231000000, retained_balance: 94500000, margin_pct: 4.80}
  - {name: B-2, note_balance: 239000000, retained_balance: 43100000, margin_pct: 11.50}
  - {name: B-3H, retained_balance: 43400000}
tests:
  credit_enhancement: {minimum_pct: 3.75}
pool:
  loan_count: 155000
  rep_lines:
    - {balance: 10850000000, rate_pct: 3.25, remaining_term: 355}
    - {balance: 21700000000, rate_pct: 3.75, remaining_term: 355}
    - {balance: 10850000000, rate_pct: 4.25, remaining_term: 355}
provenance:
  cutoff_balance: {assumed: "M-1's issue size over its thickness, with 71% sold as in the known deals of 2017-19"}
