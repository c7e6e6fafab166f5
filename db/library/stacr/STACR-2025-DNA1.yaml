name: STACR-2025-DNA1
description: Freddie Mac, actual loss, original LTV 61-80%
template: [stacr-trust, ssra, five-year-call, a1, sofr, pool-dna-2022, sources-table-a1]
closing_date: 2025-01-21
first_payment_date: 2025-02-25
maturity_payment: 240
cutoff_balance: 18729669000
index: {initial_pct: 4.37}
classes:
  - {name: A-H, retained_balance: 17652713032}
  - {name: A-1, note_balance: 275500000, retained_balance: 14809870, margin_pct: 0.95, senior: true}
  - {name: M-1, note_balance: 284500000, retained_balance: 15174704, margin_pct: 1.05}
  - {name: M-2, note_balance: 115500000, retained_balance: 6242848, margin_pct: 1.35}
  - {name: B-H, retained_balance: 365228546}
tests:
  credit_enhancement: {minimum_pct: 4.2}
principal:
  a1:
    steps:
      - {payments: 1, each_pct: 7.5}
      - {payments: 10, each_pct: 3.75}
      - {payments: 24, each_pct: 1.5}
pool:
  loan_count: 55900
  rep_lines:
    - {balance: 4682000000, rate_pct: 6.25, remaining_term: 350}
    - {balance: 9364000000, rate_pct: 6.95, remaining_term: 350}
    - {balance: 4682000000, rate_pct: 7.65, remaining_term: 350}
provenance:
  cutoff_balance: {assumed: a third party's model of the deal; it agrees with the issue sizes}
  principal.a1.steps:
    assumed: "a third party's model of the deal, of low trust; the last step runs until 81% is repaid, as in 2026-DNA1"
