name: STACR-2020-HQA2
description: Freddie Mac, actual loss, original LTV above 80%
template: [stacr-trust, ssra-2019, libor, pool-hqa-2018, sources-table-a1]
closing_date: 2020-03-18
first_payment_date: 2020-04-25
maturity_payment: 360
cutoff_balance: 35500000000
index: {initial_pct: 0.61}
classes:
  - {name: A-H, retained_balance: 34080000000}
  - {name: M-1, note_balance: 252000000, retained_balance: 103000000, margin_pct: 1.10}
  - {name: M-2, note_balance: 478000000, retained_balance: 196500000, margin_pct: 3.10}
  - {name: B-1, note_balance: 126000000, retained_balance: 51500000, margin_pct: 4.10}
  - {name: B-2, note_balance: 150000000, retained_balance: 27500000, margin_pct: 7.60}
  - {name: B-3H, retained_balance: 35500000}
tests:
  credit_enhancement: {minimum_pct: 4.25}
pool:
  loan_count: 135000
  rep_lines:
    - {balance: 8875000000, rate_pct: 3.75, remaining_term: 353}
    - {balance: 17750000000, rate_pct: 4.25, remaining_term: 353}
    - {balance: 8875000000, rate_pct: 4.75, remaining_term: 353}
provenance:
  cutoff_balance: {assumed: "M-1's issue size over its thickness, with 71% sold as in the known deals of 2017-19"}
