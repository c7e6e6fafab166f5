name: STACR-2015-DN1
description: Freddie Mac, fixed severity, original LTV 61-80%
template: [stacr-dn, libor, pool-dna-2014, sources-table-a1, short-first-period]
closing_date: 2015-02-03
first_payment_date: 2015-02-25
maturity_payment: 120
cutoff_balance: 27644000000
index: {initial_pct: 0.17}
classes:
  - {name: A-H, retained_balance: 26400020000}
  - {name: M-1, note_balance: 230000000, retained_balance: 46440000, margin_pct: 1.25}
  - {name: M-2, note_balance: 230000000, retained_balance: 46440000, margin_pct: 2.40}
  - {name: M-3, note_balance: 345000000, retained_balance: 69660000, margin_pct: 4.15}
  - {name: B, note_balance: 75000000, retained_balance: 201440000, margin_pct: 11.50}
tests:
  credit_enhancement: {minimum_pct: 5.0}
pool:
  loan_count: 128600
  rep_lines:
    - {balance: 6911000000, rate_pct: 4.10, remaining_term: 351}
    - {balance: 13822000000, rate_pct: 4.60, remaining_term: 351}
    - {balance: 6911000000, rate_pct: 5.10, remaining_term: 351}
provenance:
  cutoff_balance: {documented: "FHFA's 2016 report on credit risk transfer, to the nearest $1 million"}
  tests.cumulative_loss: {assumed: as in the fixed-severity deals of 2013-14}
