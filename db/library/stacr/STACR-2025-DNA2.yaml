name: STACR-2025-DNA2
description: Freddie Mac, actual loss, original LTV 61-80%
template: [stacr-trust, ssra, five-year-call, a1, sofr, pool-dna-2022, sources-later]
closing_date: 2025-05-20
first_payment_date: 2025-06-25
maturity_payment: 240
cutoff_balance: 19211000000
index: {initial_pct: 4.33}
classes:
  - {name: A-H, retained_balance: 18250450000}
  - {name: A-1, note_balance: 228000000, retained_balance: 12137500, margin_pct: 1.10, senior: true}
  - {name: M-1, note_balance: 228000000, retained_balance: 12137500, margin_pct: 1.20}
  - {name: M-2, note_balance: 73000000, retained_balance: 3844000, margin_pct: 1.50}
  - {name: B-H, retained_balance: 403431000}
tests:
  credit_enhancement: {minimum_pct: 3.75}
pool:
  loan_count: 57300
  rep_lines:
    - {balance: 4803000000, rate_pct: 6.25, remaining_term: 350}
    - {balance: 9606000000, rate_pct: 6.95, remaining_term: 350}
    - {balance: 4803000000, rate_pct: 7.65, remaining_term: 350}
