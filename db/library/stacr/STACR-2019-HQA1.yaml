name: STACR-2019-HQA1
description: Freddie Mac, actual loss, original LTV above 80%
template: [stacr-trust, libor, pool-hqa-2018, sources-table-a1]
closing_date: 2019-02-26
first_payment_date: 2019-03-25
maturity_payment: 360
cutoff_balance: 20500000000
index: {initial_pct: 2.48}
classes:
  - {name: A-H, retained_balance: 19577500000}
  - {name: M-1, note_balance: 131000000, retained_balance: 53500000, margin_pct: 0.90}
  - {name: M-2, note_balance: 305000000, retained_balance: 125500000, margin_pct: 2.35}
  - {name: B-1, note_balance: 131000000, retained_balance: 53500000, margin_pct: 4.40}
  - {name: B-2, note_balance: 73000000, retained_balance: 29500000, margin_pct: 12.25}
  - {name: B-3H, retained_balance: 20500000}
tests:
  credit_enhancement: {minimum_pct: 4.75}
pool:
  loan_count: 87200
  rep_lines:
    - {balance: 5125000000, rate_pct: 4.25, remaining_term: 353}
    - {balance: 10250000000, rate_pct: 4.75, remaining_term: 353}
    - {balance: 5125000000, rate_pct: 5.25, remaining_term: 353}
provenance:
  cutoff_balance: {assumed: "M-1's issue size over its thickness, with 71% sold as in the known deals of 2017-19"}
