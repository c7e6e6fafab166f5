name: STACR-2025-DNA4
description: Freddie Mac, actual loss, original LTV 61-80%
template: [stacr-trust, ssra, five-year-call, a1, sofr, pool-dna-2022, sources-later]
closing_date: 2025-10-29
first_payment_date: 2025-11-25
maturity_payment: 240
cutoff_balance: 20550120000
index: {initial_pct: 4.20}
classes:
  - {name: A-H, retained_balance: 19522614000}
  - {name: A-1, note_balance: 258600000, retained_balance: 13689090, margin_pct: 0.90, senior: true}
  - {name: M-1, note_balance: 258600000, retained_balance: 13689090, margin_pct: 1.10}
  - {name: M-2, note_balance: 87800000, retained_balance: 4675540, margin_pct: 1.55}
  - {name: B-H, retained_balance: 390452280}
tests:
  credit_enhancement: {minimum_pct: 3.675}
pool:
  loan_count: 61300
  rep_lines:
    - {balance: 5138000000, rate_pct: 5.65, remaining_term: 350}
    - {balance: 10276000000, rate_pct: 6.35, remaining_term: 350}
    - {balance: 5138000000, rate_pct: 7.05, remaining_term: 350}
provenance:
  cutoff_balance: {assumed: a third party's model of the deal; it agrees with the issue sizes}
