name: STACR-2021-DNA7
description: Freddie Mac, actual loss, original LTV 61-80%
template: [stacr-trust, ssra, five-year-call, sofr, pool-dna-2020, sources-table-a1]
closing_date: 2021-11-12
first_payment_date: 2021-12-25
maturity_payment: 240
cutoff_balance: 67178000000
index: {initial_pct: 0.05}
classes:
  - {name: A-H, retained_balance: 65666495000}
  - {name: M-1, note_balance: 319000000, retained_balance: 16890000, margin_pct: 0.85}
  - {name: M-2, note_balance: 287000000, retained_balance: 15301000, margin_pct: 1.80}
  - {name: B-1, note_balance: 351000000, retained_balance: 18479000, margin_pct: 3.65}
  - {name: B-2, note_balance: 319000000, retained_balance: 16890000, margin_pct: 7.80}
  - {name: B-3H, retained_balance: 167945000}
tests:
  credit_enhancement: {minimum_pct: 2.5}
pool:
  loan_count: 220300
  rep_lines:
    - {balance: 16794000000, rate_pct: 2.75, remaining_term: 355}
    - {balance: 33588000000, rate_pct: 3.25, remaining_term: 355}
    - {balance: 16794000000, rate_pct: 3.75, remaining_term: 355}
