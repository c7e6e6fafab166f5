name: STACR-2016-HQA2
description: Freddie Mac, actual loss, original LTV above 80%
template: [stacr-debt, libor, pool-hqa-2014, sources-table-a1, short-first-period]
closing_date: 2016-06-01
first_payment_date: 2016-06-25
maturity_payment: 150
cutoff_balance: 18455000000
index: {initial_pct: 0.46}
classes:
  - {name: A-H, retained_balance: 17439975000}
  - {name: M-1, note_balance: 134000000, retained_balance: 50550000, margin_pct: 1.20}
  - {name: M-2, note_balance: 201000000, retained_balance: 75825000, margin_pct: 2.25}
  - {name: M-3, note_balance: 268000000, retained_balance: 101100000, margin_pct: 5.15}
  - {name: B, note_balance: 24000000, retained_balance: 160550000, margin_pct: 11.50}
tests:
  credit_enhancement: {minimum_pct: 6.0}
pool:
  loan_count: 81700
  rep_lines:
    - {balance: 4614000000, rate_pct: 3.70, remaining_term: 351}
    - {balance: 9228000000, rate_pct: 4.20, remaining_term: 351}
    - {balance: 4614000000, rate_pct: 4.70, remaining_term: 351}
provenance:
  cutoff_balance: {documented: "FHFA's 2016 report on credit risk transfer, to the nearest $1 million"}
