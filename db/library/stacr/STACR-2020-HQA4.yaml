name: STACR-2020-HQA4
description: Freddie Mac, actual loss, original LTV above 80%
template: [stacr-trust, ssra-2019, libor, pool-hqa-2020, sources-table-a1]
closing_date: 2020-09-29
first_payment_date: 2020-10-25
maturity_payment: 360
cutoff_balance: 24900000000
index: {initial_pct: 0.15}
classes:
  - {name: A-H, retained_balance: 23904000000}
  - {name: M-1, note_balance: 177000000, retained_balance: 72000000, margin_pct: 1.30}
  - {name: M-2, note_balance: 220000000, retained_balance: 91250000, margin_pct: 3.15}
  - {name: B-1, note_balance: 177000000, retained_balance: 72000000, margin_pct: 5.25}
  - {name: B-2, note_balance: 106000000, retained_balance: 18500000, margin_pct: 9.40}
  - {name: B-3H, retained_balance: 62250000}
tests:
  credit_enhancement: {minimum_pct: 4.25}
pool:
  loan_count: 88900
  rep_lines:
    - {balance: 6225000000, rate_pct: 3.35, remaining_term: 355}
    - {balance: 12450000000, rate_pct: 3.85, remaining_term: 355}
    - {balance: 6225000000, rate_pct: 4.35, remaining_term: 355}
provenance:
  cutoff_balance: {assumed: "M-1's issue size over its thickness, with 71% sold as in the known deals of 2017-19"}
