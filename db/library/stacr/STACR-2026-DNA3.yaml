name: STACR-2026-DNA3
description: Freddie Mac, actual loss, original LTV 61-80%
template: [stacr-trust, ssra, five-year-call, sofr, pool-dna-2022, sources-later]
closing_date: 2026-09-29
first_payment_date: 2026-10-25
maturity_payment: 240
cutoff_balance: 20288000000
index: {initial_pct: 3.62}
classes:
  - {name: A-H, retained_balance: 19659072000}
  - {name: M-1, note_balance: 212000000, retained_balance: 11168000, margin_pct: 1.20}
  - {name: M-2, note_balance: 96300000, retained_balance: 5140000, margin_pct: 1.50}
  - {name: B-1, note_balance: 96300000, retained_balance: 5140000, margin_pct: 1.85}
  - {name: B-2H, retained_balance: 202880000}
tests:
  credit_enhancement: {minimum_pct: 3.1}
pool:
  loan_count: 56400
  rep_lines:
    - {balance: 5072000000, rate_pct: 5.85, remaining_term: 350}
    - {balance: 10144000000, rate_pct: 6.55, remaining_term: 350}
    - {balance: 5072000000, rate_pct: 7.25, remaining_term: 350}
provenance:
  index.initial_pct:
    assumed: "30-day average of the New York Fed's SOFR at the end of July 2026, the latest at hand"
