name: STACR-2015-HQA2
description: Freddie Mac, actual loss, original LTV above 80%
template: [stacr-debt, libor, pool-hqa-2014, sources-table-a1, short-first-period]
closing_date: 2015-12-08
first_payment_date: 2015-12-25
maturity_payment: 150
cutoff_balance: 17104000000
index: {initial_pct: 0.28}
classes:
  - {name: A-H, retained_balance: 16009344000}
  - {name: M-1, note_balance: 100000000, retained_balance: 71040000, margin_pct: 1.15}
  - {name: M-2, note_balance: 245000000, retained_balance: 174048000, margin_pct: 2.80}
  - {name: M-3, note_balance: 195000000, retained_balance: 138528000, margin_pct: 4.80}
  - {name: B, note_balance: 50000000, retained_balance: 121040000, margin_pct: 10.50}
tests:
  credit_enhancement: {minimum_pct: 6.9}
pool:
  loan_count: 75700
  rep_lines:
    - {balance: 4276000000, rate_pct: 3.60, remaining_term: 351}
    - {balance: 8552000000, rate_pct: 4.10, remaining_term: 351}
    - {balance: 4276000000, rate_pct: 4.60, remaining_term: 351}
provenance:
  cutoff_balance: {documented: "FHFA's 2016 report on credit risk transfer, to the nearest $1 million"}
