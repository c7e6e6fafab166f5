name: STACR-2019-HQA4
description: Freddie Mac, actual loss, original LTV above 80%
template: [stacr-trust, ssra-2019, libor, pool-hqa-2018, sources-table-a1]
closing_date: 2019-11-19
first_payment_date: 2019-12-25
maturity_payment: 360
cutoff_balance: 13400000000
index: {initial_pct: 1.73}
classes:
  - {name: A-H, retained_balance: 12797000000}
  - {name: M-1, note_balance: 120000000, retained_balance: 47500000, margin_pct: 0.77}
  - {name: M-2, note_balance: 202000000, retained_balance: 79400000, margin_pct: 2.05}
  - {name: B-1, note_balance: 53000000, retained_balance: 20700000, margin_pct: 2.95}
  - {name: B-2, note_balance: 57000000, retained_balance: 10000000, margin_pct: 6.60}
  - {name: B-3H, retained_balance: 13400000}
tests:
  credit_enhancement: {minimum_pct: 4.75}
pool:
  loan_count: 57557
  fico: 745
  dti_pct: 37.7
  rep_lines:
    - {balance: 3350000000, rate_pct: 4.25, remaining_term: 353}
    - {balance: 6700000000, rate_pct: 4.75, remaining_term: 353}
    - {balance: 3350000000, rate_pct: 5.25, remaining_term: 353}
provenance:
  cutoff_balance: {documented: "KBRA's presale, to the nearest $100 million"}
  pool.loan_count: {documented: "KBRA's presale"}
  pool.fico: {documented: "KBRA's presale"}
  pool.dti_pct: {documented: "KBRA's presale"}
