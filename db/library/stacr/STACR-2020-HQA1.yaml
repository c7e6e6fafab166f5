name: STACR-2020-HQA1
description: Freddie Mac, actual loss, original LTV above 80%
template: [stacr-trust, ssra-2019, libor, pool-hqa-2018, sources-table-a1, short-first-period]
closing_date: 2020-02-04
first_payment_date: 2020-02-25
maturity_payment: 360
cutoff_balance: 24600000000
index: {initial_pct: 1.66}
classes:
  - {name: A-H, retained_balance: 23554500000}
  - {name: M-1, note_balance: 218000000, retained_balance: 89500000, margin_pct: 0.75}
  - {name: M-2, note_balance: 330000000, retained_balance: 137400000, margin_pct: 1.90}
  - {name: B-1, note_balance: 87000000, retained_balance: 36000000, margin_pct: 2.35}
  - {name: B-2, note_balance: 103000000, retained_balance: 20000000, margin_pct: 5.10}
  - {name: B-3H, retained_balance: 24600000}
tests:
  credit_enhancement: {minimum_pct: 4.5}
pool:
  loan_count: 93500
  rep_lines:
    - {balance: 6150000000, rate_pct: 3.90, remaining_term: 353}
    - {balance: 12300000000, rate_pct: 4.40, remaining_term: 353}
    - {balance: 6150000000, rate_pct: 4.90, remaining_term: 353}
provenance:
  cutoff_balance: {assumed: "M-1's issue size over its thickness, with 71% sold as in the known deals of 2017-19"}
