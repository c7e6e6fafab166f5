name: STACR-2014-HQ2
description: Freddie Mac, fixed severity, original LTV above 80%
template: [stacr-hq, libor, pool-hqa-2012, sources-table-a1]
closing_date: 2014-09-15
first_payment_date: 2014-10-25
maturity_payment: 120
cutoff_balance: 33434000000
index: {initial_pct: 0.15}
classes:
  - {name: A-H, retained_balance: 31394526000}
  - {name: M-1, note_balance: 280000000, retained_balance: 388680000, margin_pct: 1.45}
  - {name: M-2, note_balance: 259000000, retained_balance: 359529000, margin_pct: 2.20}
  - {name: M-3, note_balance: 231000000, retained_balance: 320661000, margin_pct: 3.75}
  - {name: B-H, retained_balance: 200604000}
tests:
  credit_enhancement: {minimum_pct: 6.6}
pool:
  loan_count: 152700
  rep_lines:
    - {balance: 8358000000, rate_pct: 3.25, remaining_term: 346}
    - {balance: 16716000000, rate_pct: 3.75, remaining_term: 346}
    - {balance: 8358000000, rate_pct: 4.25, remaining_term: 346}
provenance:
  cutoff_balance: {documented: "FHFA's 2016 report on credit risk transfer, to the nearest $1 million"}
  pool.rep_lines:
    assumed: "a seasoned pool, recalled as loans of 2013Q1-Q3; rates from Freddie Mac's mortgage rate survey"
