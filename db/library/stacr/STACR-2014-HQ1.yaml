name: STACR-2014-HQ1
description: Freddie Mac, fixed severity, original LTV above 80%
template: [stacr-hq, libor, pool-hqa-2014, sources-table-a1]
closing_date: 2014-08-11
first_payment_date: 2014-09-25
maturity_payment: 120
cutoff_balance: 9974000000
index: {initial_pct: 0.16}
classes:
  - {name: A-H, retained_balance: 9325690000}
  - {name: M-1, note_balance: 192000000, retained_balance: 47376000, margin_pct: 1.65}
  - {name: M-2, note_balance: 124000000, retained_balance: 30597000, margin_pct: 2.50}
  - {name: M-3, note_balance: 144000000, retained_balance: 35532000, margin_pct: 4.10}
  - {name: B-H, retained_balance: 74805000}
tests:
  credit_enhancement: {minimum_pct: 7.0}
pool:
  loan_count: 45500
  rep_lines:
    - {balance: 2494000000, rate_pct: 4.20, remaining_term: 351}
    - {balance: 4988000000, rate_pct: 4.70, remaining_term: 351}
    - {balance: 2494000000, rate_pct: 5.20, remaining_term: 351}
provenance:
  cutoff_balance: {documented: "FHFA's 2016 report on credit risk transfer, to the nearest $1 million"}
