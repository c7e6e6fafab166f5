name: STACR-2019-HQA4
description: Freddie Mac, actual loss, original LTV above 80%
template: [stacr-trust, ssra-2019, libor, pool-hqa-2018, sources-table-a1]
closing_date: 2019-11-19
first_payment_date: 2019-12-25
maturity_payment: 360
cutoff_balance: 13500000000
index: {initial_pct: 1.73}
classes:
  - {name: A-H, retained_balance: 12892500000}
  - {name: M-1, note_balance: 120000000, retained_balance: 48750000, margin_pct: 0.77}
  - {name: M-2, note_balance: 202000000, retained_balance: 81500000, margin_pct: 2.05}
  - {name: B-1, note_balance: 53000000, retained_balance: 21250000, margin_pct: 2.95}
  - {name: B-2, note_balance: 57000000, retained_balance: 10500000, margin_pct: 6.60}
  - {name: B-3H, retained_balance: 13500000}
tests:
  credit_enhancement: {minimum_pct: 4.75}
pool:
  loan_count: 51300
  rep_lines:
    - {balance: 3375000000, rate_pct: 4.25, remaining_term: 353}
    - {balance: 6750000000, rate_pct: 4.75, remaining_term: 353}
    - {balance: 3375000000, rate_pct: 5.25, remaining_term: 353}
provenance:
  cutoff_balance: {assumed: "M-1's issue size over its thickness, with 71% sold as in the known deals of 2017-19"}
