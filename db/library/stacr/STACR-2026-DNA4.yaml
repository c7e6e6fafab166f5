name: STACR-2026-DNA4
description: Freddie Mac, actual loss, original LTV 61-80%
template: [stacr-trust, ssra, five-year-call, sofr, pool-dna-2022, sources-later, short-first-period]
closing_date: 2026-11-03
first_payment_date: 2026-11-25
maturity_payment: 240
cutoff_balance: 20058000000
index: {initial_pct: 3.62}
classes:
  - {name: A-H, retained_balance: 19436202000}
  - {name: M-1, note_balance: 209600000, retained_balance: 11038000, margin_pct: 1.35}
  - {name: M-2, note_balance: 95200000, retained_balance: 5090000, margin_pct: 1.55}
  - {name: B-1, note_balance: 95200000, retained_balance: 5090000, margin_pct: 1.90}
  - {name: B-2H, retained_balance: 200580000}
tests:
  credit_enhancement: {minimum_pct: 3.1}
pool:
  loan_count: 55700
  rep_lines:
    - {balance: 5014000000, rate_pct: 5.60, remaining_term: 350}
    - {balance: 10028000000, rate_pct: 6.30, remaining_term: 350}
    - {balance: 5014000000, rate_pct: 7.00, remaining_term: 350}
provenance:
  index.initial_pct:
    assumed: "30-day average of the New York Fed's SOFR at the end of July 2026, the latest at hand"
