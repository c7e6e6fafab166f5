name: STACR-2020-DNA3
description: Freddie Mac, actual loss, original LTV 61-80%
template: [stacr-trust, ssra-2019, libor, pool-dna-2020, sources-table-a1, short-first-period]
closing_date: 2020-07-08
first_payment_date: 2020-07-25
maturity_payment: 360
cutoff_balance: 47300000000
index: {initial_pct: 0.17}
classes:
  - {name: A-H, retained_balance: 45408000000}
  - {name: M-1, note_balance: 336000000, retained_balance: 137000000, margin_pct: 1.50}
  - {name: M-2, note_balance: 420000000, retained_balance: 171250000, margin_pct: 3.00}
  - {name: B-1, note_balance: 250000000, retained_balance: 223000000, margin_pct: 5.10}
  - {name: B-2, note_balance: 100000000, retained_balance: 136500000, margin_pct: 9.35}
  - {name: B-3H, retained_balance: 118250000}
tests:
  credit_enhancement: {minimum_pct: 4.5}
pool:
  loan_count: 179800
  rep_lines:
    - {balance: 11825000000, rate_pct: 3.45, remaining_term: 355}
    - {balance: 23650000000, rate_pct: 3.95, remaining_term: 355}
    - {balance: 11825000000, rate_pct: 4.45, remaining_term: 355}
provenance:
  cutoff_balance: {assumed: "M-1's issue size over its thickness, with 71% sold as in the known deals of 2017-19"}
