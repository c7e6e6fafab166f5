name: STACR-2016-DNA4
description: Freddie Mac, actual loss, original LTV 61-80%
template: [stacr-debt, libor, pool-dna-2014, sources-table-a1]
closing_date: 2016-09-30
first_payment_date: 2016-10-25
maturity_payment: 150
cutoff_balance: 24845000000
index: {initial_pct: 0.52}
classes:
  - {name: A-H, retained_balance: 23602750000}
  - {name: M-1, note_balance: 177000000, retained_balance: 71450000, margin_pct: 0.80}
  - {name: M-2, note_balance: 177000000, retained_balance: 71450000, margin_pct: 1.30}
  - {name: M-3, note_balance: 354000000, retained_balance: 142900000, margin_pct: 3.80}
  - {name: B, note_balance: 31000000, retained_balance: 217450000, margin_pct: 8.60}
tests:
  credit_enhancement: {minimum_pct: 5.5}
pool:
  loan_count: 109900
  rep_lines:
    - {balance: 6211000000, rate_pct: 3.60, remaining_term: 351}
    - {balance: 12422000000, rate_pct: 4.10, remaining_term: 351}
    - {balance: 6211000000, rate_pct: 4.60, remaining_term: 351}
provenance:
  cutoff_balance: {documented: "FHFA's 2016 report on credit risk transfer, to the nearest $1 million"}
