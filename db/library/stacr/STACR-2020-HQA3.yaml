name: STACR-2020-HQA3
description: Freddie Mac, actual loss, original LTV above 80%
template: [stacr-trust, ssra-2019, libor, pool-hqa-2020, sources-table-a1]
closing_date: 2020-07-28
first_payment_date: 2020-08-25
maturity_payment: 360
cutoff_balance: 32200000000
index: {initial_pct: 0.17}
classes:
  - {name: A-H, retained_balance: 30912000000}
  - {name: M-1, note_balance: 160000000, retained_balance: 65400000, margin_pct: 1.55}
  - {name: M-2, note_balance: 350000000, retained_balance: 149100000, margin_pct: 3.60}
  - {name: B-1, note_balance: 225000000, retained_balance: 97000000, margin_pct: 5.75}
  - {name: B-2, note_balance: 100000000, retained_balance: 61000000, margin_pct: 10.00}
  - {name: B-3H, retained_balance: 80500000}
tests:
  credit_enhancement: {minimum_pct: 4.5}
pool:
  loan_count: 122400
  rep_lines:
    - {balance: 8050000000, rate_pct: 3.45, remaining_term: 355}
    - {balance: 16100000000, rate_pct: 3.95, remaining_term: 355}
    - {balance: 8050000000, rate_pct: 4.45, remaining_term: 355}
provenance:
  cutoff_balance: {assumed: "M-1's issue size over its thickness, with 71% sold as in the known deals of 2017-19"}
