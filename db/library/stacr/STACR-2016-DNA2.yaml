name: STACR-2016-DNA2
description: Freddie Mac, actual loss, original LTV 61-80%
template: [stacr-debt, libor, pool-dna-2014, sources-table-a1, short-first-period]
closing_date: 2016-05-10
first_payment_date: 2016-05-25
maturity_payment: 150
cutoff_balance: 30121000000
index: {initial_pct: 0.44}
classes:
  - {name: A-H, retained_balance: 28614950000}
  - {name: M-1, note_balance: 187000000, retained_balance: 69028500, margin_pct: 1.25}
  - {name: M-2, note_balance: 198500000, retained_balance: 72589000, margin_pct: 2.20}
  - {name: M-3, note_balance: 495500000, retained_balance: 182222500, margin_pct: 4.65}
  - {name: B, note_balance: 36000000, retained_balance: 265210000, margin_pct: 10.50}
tests:
  credit_enhancement: {minimum_pct: 5.5}
pool:
  loan_count: 127400
  fico: 752
  rep_lines:
    - {balance: 7530000000, rate_pct: 3.60, remaining_term: 351}
    - {balance: 15060000000, rate_pct: 4.10, remaining_term: 351}
    - {balance: 7530000000, rate_pct: 4.60, remaining_term: 351}
provenance:
  cutoff_balance: {documented: "FHFA's 2016 report on credit risk transfer, to the nearest $1 million"}
  pool.loan_count: {documented: "the presale, as reported by National Mortgage News"}
  pool.fico: {documented: "the presale, as reported by National Mortgage News"}
