name: STACR-2022-DNA2
description: Freddie Mac, actual loss, original LTV 61-80%
template: [stacr-trust, ssra, five-year-call, sofr, pool-dna-2020, sources-table-a1]
closing_date: 2022-02-11
first_payment_date: 2022-03-25
maturity_payment: 240
cutoff_balance: 44913000000
index: {initial_pct: 0.05}
classes:
  - {name: A-H, retained_balance: 42779632500}
  - {name: M-1A, note_balance: 576000000, retained_balance: 30325500, margin_pct: 1.30}
  - {name: M-1B, note_balance: 597000000, retained_balance: 31782000, margin_pct: 2.40}
  - {name: M-2, note_balance: 320000000, retained_balance: 16847500, margin_pct: 3.75}
  - {name: B-1, note_balance: 213000000, retained_balance: 11565000, margin_pct: 4.75}
  - {name: B-2, note_balance: 213000000, retained_balance: 11565000, margin_pct: 8.50}
  - {name: B-3H, retained_balance: 112282500}
tests:
  credit_enhancement: {minimum_pct: 4.75}
pool:
  loan_count: 147300
  rep_lines:
    - {balance: 11228000000, rate_pct: 2.70, remaining_term: 355}
    - {balance: 22456000000, rate_pct: 3.20, remaining_term: 355}
    - {balance: 11228000000, rate_pct: 3.70, remaining_term: 355}
