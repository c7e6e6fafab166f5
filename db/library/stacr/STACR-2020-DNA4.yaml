name: STACR-2020-DNA4
description: Freddie Mac, actual loss, original LTV 61-80%
template: [stacr-trust, ssra-2019, libor, pool-dna-2020, sources-table-a1]
closing_date: 2020-08-25
first_payment_date: 2020-09-25
maturity_payment: 360
cutoff_balance: 41500000000
index: {initial_pct: 0.18}
classes:
  - {name: A-H, retained_balance: 39840000000}
  - {name: M-1, note_balance: 295000000, retained_balance: 120000000, margin_pct: 1.50}
  - {name: M-2, note_balance: 368000000, retained_balance: 150750000, margin_pct: 3.75}
  - {name: B-1, note_balance: 300000000, retained_balance: 115000000, margin_pct: 6.00}
  - {name: B-2, note_balance: 125000000, retained_balance: 82500000, margin_pct: 10.00}
  - {name: B-3H, retained_balance: 103750000}
tests:
  credit_enhancement: {minimum_pct: 4.5}
pool:
  loan_count: 148200
  rep_lines:
    - {balance: 10375000000, rate_pct: 3.45, remaining_term: 355}
    - {balance: 20750000000, rate_pct: 3.95, remaining_term: 355}
    - {balance: 10375000000, rate_pct: 4.45, remaining_term: 355}
provenance:
  cutoff_balance: {assumed: "M-1's issue size over its thickness, with 71% sold as in the known deals of 2017-19"}
