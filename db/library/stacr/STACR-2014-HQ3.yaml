name: STACR-2014-HQ3
description: Freddie Mac, fixed severity, original LTV above 80%
template: [stacr-hq, libor, pool-hqa-2014, sources-table-a1]
closing_date: 2014-10-28
first_payment_date: 2014-11-25
maturity_payment: 120
cutoff_balance: 8001000000
index: {initial_pct: 0.15}
classes:
  - {name: A-H, retained_balance: 7480935000}
  - {name: M-1, note_balance: 133000000, retained_balance: 7017500, margin_pct: 1.65}
  - {name: M-2, note_balance: 125400000, retained_balance: 6616500, margin_pct: 2.65}
  - {name: M-3, note_balance: 171000000, retained_balance: 9022500, margin_pct: 4.75}
  - {name: B-H, retained_balance: 68008500}
tests:
  credit_enhancement: {minimum_pct: 7.0}
pool:
  loan_count: 36500
  rep_lines:
    - {balance: 2000000000, rate_pct: 4.05, remaining_term: 351}
    - {balance: 4000000000, rate_pct: 4.55, remaining_term: 351}
    - {balance: 2000000000, rate_pct: 5.05, remaining_term: 351}
provenance:
  cutoff_balance: {documented: "FHFA's 2016 report on credit risk transfer, to the nearest $1 million"}
