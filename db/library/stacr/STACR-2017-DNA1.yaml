name: STACR-2017-DNA1
description: Freddie Mac, actual loss, original LTV 61-80%
template: [stacr-debt, libor, pool-dna-2014, sources-table-a1, short-first-period]
closing_date: 2017-02-07
first_payment_date: 2017-02-25
maturity_payment: 150
cutoff_balance: 33970000000
index: {initial_pct: 0.78}
classes:
  - {name: A-H, retained_balance: 32696125000}
  - {name: M-1, note_balance: 290000000, retained_balance: 117640000, margin_pct: 1.20}
  - {name: M-2, note_balance: 375500000, retained_balance: 151035000, margin_pct: 3.25}
  - {name: B-1, note_balance: 120000000, retained_balance: 49850000, margin_pct: 4.95}
  - {name: B-2, note_balance: 17000000, retained_balance: 152850000, margin_pct: 10.00}
tests:
  credit_enhancement: {minimum_pct: 4.25}
pool:
  loan_count: 137250
  fico: 751
  rep_lines:
    - {balance: 8492000000, rate_pct: 3.50, remaining_term: 351}
    - {balance: 16984000000, rate_pct: 4.00, remaining_term: 351}
    - {balance: 8492000000, rate_pct: 4.50, remaining_term: 351}
provenance:
  cutoff_balance: {documented: "Capponi, Van Nieuwerburgh and Wu (2025), to the nearest $10 million"}
  pool.loan_count: {documented: "KBRA's presale, as reported by DS News"}
  pool.fico: {documented: "KBRA's presale, as reported by DS News"}
