name: STACR-2018-HQA2
description: Freddie Mac, actual loss, original LTV above 80%
template: [stacr-trust, libor, pool-hqa-2018, sources-table-a1]
closing_date: 2018-10-24
first_payment_date: 2018-11-25
maturity_payment: 360
cutoff_balance: 36200000000
index: {initial_pct: 2.29}
classes:
  - {name: A-H, retained_balance: 34752000000}
  - {name: M-1, note_balance: 256000000, retained_balance: 106000000, margin_pct: 0.75}
  - {name: M-2, note_balance: 476000000, retained_balance: 193700000, margin_pct: 2.30}
  - {name: B-1, note_balance: 128000000, retained_balance: 53000000, margin_pct: 4.25}
  - {name: B-2, note_balance: 140000000, retained_balance: 59100000, margin_pct: 11.00}
  - {name: B-3H, retained_balance: 36200000}
tests:
  credit_enhancement: {minimum_pct: 4.25}
pool:
  loan_count: 154000
  rep_lines:
    - {balance: 9050000000, rate_pct: 3.70, remaining_term: 353}
    - {balance: 18100000000, rate_pct: 4.20, remaining_term: 353}
    - {balance: 9050000000, rate_pct: 4.70, remaining_term: 353}
provenance:
  cutoff_balance: {assumed: "press reports, to the nearest $100 million"}
