name: STACR-2022-DNA6
description: Freddie Mac, actual loss, original LTV 61-80%
template: [stacr-trust, ssra, five-year-call, sofr, pool-dna-2022, sources-table-a1]
closing_date: 2022-09-16
first_payment_date: 2022-10-25
maturity_payment: 240
cutoff_balance: 35600000000
index: {initial_pct: 2.29}
classes:
  - {name: A-H, retained_balance: 33909000000}
  - {name: M-1A, note_balance: 388000000, retained_balance: 21400000, margin_pct: 2.15}
  - {name: M-1B, note_balance: 473000000, retained_balance: 25400000, margin_pct: 3.70}
  - {name: M-2, note_balance: 304000000, retained_balance: 16400000, margin_pct: 5.75}
  - {name: B-H, retained_balance: 462800000}
tests:
  credit_enhancement: {minimum_pct: 4.75}
pool:
  loan_count: 112865
  rep_lines:
    - {balance: 8900000000, rate_pct: 3.00, remaining_term: 355}
    - {balance: 17800000000, rate_pct: 3.70, remaining_term: 355}
    - {balance: 8900000000, rate_pct: 4.40, remaining_term: 355}
provenance:
  cutoff_balance: {documented: "the presale, as reported by Property Appraisal Zone, to the nearest $100 million"}
  pool.loan_count: {documented: "the presale, as reported by Property Appraisal Zone"}
