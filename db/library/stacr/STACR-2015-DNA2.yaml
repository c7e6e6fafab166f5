name: STACR-2015-DNA2
description: Freddie Mac, actual loss, original LTV 61-80%
template: [stacr-debt, libor, pool-dna-2014, sources-table-a1]
closing_date: 2015-06-29
first_payment_date: 2015-07-25
maturity_payment: 150
cutoff_balance: 31985000000
index: {initial_pct: 0.19}
classes:
  - {name: A-H, retained_balance: 30225825000}
  - {name: M-1, note_balance: 200000000, retained_balance: 119850000, margin_pct: 1.15}
  - {name: M-2, note_balance: 400000000, retained_balance: 239700000, margin_pct: 2.60}
  - {name: M-3, note_balance: 200000000, retained_balance: 119850000, margin_pct: 3.90}
  - {name: B, note_balance: 150000000, retained_balance: 329775000, margin_pct: 7.55}
tests:
  credit_enhancement: {minimum_pct: 6.0}
pool:
  loan_count: 148800
  rep_lines:
    - {balance: 7996000000, rate_pct: 3.90, remaining_term: 351}
    - {balance: 15992000000, rate_pct: 4.40, remaining_term: 351}
    - {balance: 7996000000, rate_pct: 4.90, remaining_term: 351}
provenance:
  cutoff_balance: {documented: "FHFA's 2016 report on credit risk transfer, to the nearest $1 million"}
