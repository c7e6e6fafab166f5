name: STACR-2015-DNA3
description: Freddie Mac, actual loss, original LTV 61-80%
template: [stacr-debt, libor, pool-dna-2014, sources-table-a1, short-first-period]
closing_date: 2015-11-09
first_payment_date: 2015-11-25
maturity_payment: 150
cutoff_balance: 34706000000
index: {initial_pct: 0.19}
classes:
  - {name: A-H, retained_balance: 32675699000}
  - {name: M-1, note_balance: 200000000, retained_balance: 147060000, margin_pct: 1.35}
  - {name: M-2, note_balance: 440000000, retained_balance: 323532000, margin_pct: 2.85}
  - {name: M-3, note_balance: 330000000, retained_balance: 242649000, margin_pct: 4.70}
  - {name: B, note_balance: 100000000, retained_balance: 247060000, margin_pct: 9.35}
tests:
  credit_enhancement: {minimum_pct: 6.35}
pool:
  loan_count: 161400
  rep_lines:
    - {balance: 8676000000, rate_pct: 3.70, remaining_term: 351}
    - {balance: 17352000000, rate_pct: 4.20, remaining_term: 351}
    - {balance: 8676000000, rate_pct: 4.70, remaining_term: 351}
provenance:
  cutoff_balance: {documented: "FHFA's 2016 report on credit risk transfer, to the nearest $1 million"}
