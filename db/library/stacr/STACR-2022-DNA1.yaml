name: STACR-2022-DNA1
description: Freddie Mac, actual loss, original LTV 61-80%
template: [stacr-trust, ssra, five-year-call, sofr, pool-dna-2020, sources-table-a1]
closing_date: 2022-01-21
first_payment_date: 2022-02-25
maturity_payment: 240
cutoff_balance: 33600000000
index: {initial_pct: 0.05}
classes:
  - {name: A-H, retained_balance: 32088000000}
  - {name: M-1A, note_balance: 478000000, retained_balance: 26000000, margin_pct: 1.00}
  - {name: M-1B, note_balance: 318000000, retained_balance: 18000000, margin_pct: 1.85}
  - {name: M-2, note_balance: 239000000, retained_balance: 13000000, margin_pct: 2.50}
  - {name: B-1, note_balance: 159000000, retained_balance: 9000000, margin_pct: 3.40}
  - {name: B-2, note_balance: 159000000, retained_balance: 9000000, margin_pct: 7.10}
  - {name: B-3H, retained_balance: 84000000}
tests:
  credit_enhancement: {minimum_pct: 4.75}
pool:
  loan_count: 109774
  fico: 752
  dti_pct: 34.5
  rep_lines:
    - {balance: 8400000000, rate_pct: 2.75, remaining_term: 355}
    - {balance: 16800000000, rate_pct: 3.25, remaining_term: 355}
    - {balance: 8400000000, rate_pct: 3.75, remaining_term: 355}
provenance:
  cutoff_balance:
    documented: "KBRA's presale, as reported by National Mortgage Professional, to the nearest $100 million"
  pool.loan_count: {documented: "KBRA's presale, as reported by National Mortgage Professional"}
  pool.fico: {documented: "KBRA's presale, as reported by National Mortgage Professional"}
  pool.dti_pct: {documented: "KBRA's presale, as reported by National Mortgage Professional"}
