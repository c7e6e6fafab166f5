name: STACR-2022-DNA3
description: Freddie Mac, actual loss, original LTV 61-80%
template: [stacr-trust, ssra, five-year-call, sofr, pool-dna-2020, sources-table-a1]
closing_date: 2022-04-18
first_payment_date: 2022-05-25
maturity_payment: 240
cutoff_balance: 42900000000
index: {initial_pct: 0.28}
classes:
  - {name: A-H, retained_balance: 40647750000}
  - {name: M-1A, note_balance: 672000000, retained_balance: 35850000, margin_pct: 2.00}
  - {name: M-1B, note_balance: 651000000, retained_balance: 35400000, margin_pct: 2.90}
  - {name: M-2, note_balance: 305000000, retained_balance: 16750000, margin_pct: 4.35}
  - {name: B-1, note_balance: 107000000, retained_balance: 107500000, margin_pct: 5.65}
  - {name: B-2, note_balance: 107000000, retained_balance: 107500000, margin_pct: 9.75}
  - {name: B-3H, retained_balance: 107250000}
tests:
  credit_enhancement: {minimum_pct: 5.25}
pool:
  loan_count: 140950
  fico: 747
  dti_pct: 35.2
  rep_lines:
    - {balance: 10725000000, rate_pct: 2.60, remaining_term: 355}
    - {balance: 21450000000, rate_pct: 3.10, remaining_term: 355}
    - {balance: 10725000000, rate_pct: 3.60, remaining_term: 355}
provenance:
  cutoff_balance:
    documented: "KBRA's presale, as reported by National Mortgage Professional, to the nearest $100 million"
  pool.loan_count: {documented: "KBRA's presale, as reported by National Mortgage Professional"}
  pool.fico: {documented: "KBRA's presale, as reported by National Mortgage Professional"}
  pool.dti_pct: {documented: "KBRA's presale, as reported by National Mortgage Professional"}
