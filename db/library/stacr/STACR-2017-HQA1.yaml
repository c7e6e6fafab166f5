name: STACR-2017-HQA1
description: Freddie Mac, actual loss, original LTV above 80%
template: [stacr-debt, libor, pool-hqa-2014, sources-table-a1]
closing_date: 2017-02-22
first_payment_date: 2017-03-25
maturity_payment: 150
cutoff_balance: 29600000000
index: {initial_pct: 0.78}
classes:
  - {name: A-H, retained_balance: 28342000000}
  - {name: M-1, note_balance: 210000000, retained_balance: 86000000, margin_pct: 1.20}
  - {name: M-2, note_balance: 472500000, retained_balance: 193500000, margin_pct: 3.55}
  - {name: B-1, note_balance: 55000000, retained_balance: 93000000, margin_pct: 5.00}
  - {name: B-2, note_balance: 15000000, retained_balance: 133000000, margin_pct: 12.75}
tests:
  credit_enhancement: {minimum_pct: 4.75}
pool:
  loan_count: 125400
  rep_lines:
    - {balance: 7400000000, rate_pct: 3.50, remaining_term: 351}
    - {balance: 14800000000, rate_pct: 4.00, remaining_term: 351}
    - {balance: 7400000000, rate_pct: 4.50, remaining_term: 351}
provenance:
  cutoff_balance: {assumed: "M-1's issue size over its thickness, with 71% sold as in the known deals of 2017-19"}
