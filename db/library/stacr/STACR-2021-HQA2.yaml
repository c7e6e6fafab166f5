name: STACR-2021-HQA2
description: Freddie Mac, actual loss, original LTV above 80%
template: [stacr-trust, ssra-2019, sofr, pool-hqa-2020, sources-table-a1]
closing_date: 2021-06-25
first_payment_date: 2021-07-25
maturity_payment: 150
cutoff_balance: 21053000000
index: {initial_pct: 0.02}
classes:
  - {name: A-H, retained_balance: 20421410000}
  - {name: M-1, note_balance: 100000000, retained_balance: 5265000, margin_pct: 0.70}
  - {name: M-2, note_balance: 250000000, retained_balance: 13162500, margin_pct: 2.05}
  - {name: B-1, note_balance: 100000000, retained_balance: 5265000, margin_pct: 3.15}
  - {name: B-2, note_balance: 100000000, retained_balance: 5265000, margin_pct: 5.45}
  - {name: B-3H, retained_balance: 52632500}
tests:
  credit_enhancement: {minimum_pct: 3.25}
pool:
  loan_count: 75200
  rep_lines:
    - {balance: 5263000000, rate_pct: 2.60, remaining_term: 355}
    - {balance: 10526000000, rate_pct: 3.10, remaining_term: 355}
    - {balance: 5263000000, rate_pct: 3.60, remaining_term: 355}
provenance:
  cutoff_balance:
    assumed: "issue sizes over layer thickness, with 95% sold; the round sizes hint at a smaller share and a larger pool"
