name: STACR-2016-DNA3
description: Freddie Mac, actual loss, original LTV 61-80%
template: [stacr-debt, libor, pool-dna-2014, sources-table-a1]
closing_date: 2016-06-14
first_payment_date: 2016-07-25
maturity_payment: 150
cutoff_balance: 26468000000
index: {initial_pct: 0.45}
classes:
  - {name: A-H, retained_balance: 25144600000}
  - {name: M-1, note_balance: 190000000, retained_balance: 74680000, margin_pct: 1.10}
  - {name: M-2, note_balance: 180500000, retained_balance: 70946000, margin_pct: 2.00}
  - {name: M-3, note_balance: 389500000, retained_balance: 153094000, margin_pct: 5.00}
  - {name: B, note_balance: 35000000, retained_balance: 229680000, margin_pct: 11.25}
tests:
  credit_enhancement: {minimum_pct: 5.5}
pool:
  loan_count: 117100
  rep_lines:
    - {balance: 6617000000, rate_pct: 3.70, remaining_term: 351}
    - {balance: 13234000000, rate_pct: 4.20, remaining_term: 351}
    - {balance: 6617000000, rate_pct: 4.70, remaining_term: 351}
provenance:
  cutoff_balance: {documented: "FHFA's 2016 report on credit risk transfer, to the nearest $1 million"}
