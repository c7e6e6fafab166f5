name: STACR-2016-DNA1
description: Freddie Mac, actual loss, original LTV 61-80%
template: [stacr-debt, libor, pool-dna-2014, sources-table-a1]
closing_date: 2016-01-21
first_payment_date: 2016-02-25
maturity_payment: 150
cutoff_balance: 35724056399
index: {initial_pct: 0.42}
classes:
  - {name: A-H, retained_balance: 33937853579}
  - {name: M-1, note_balance: 252000000, retained_balance: 123102592, margin_pct: 1.45}
  - {name: M-2, note_balance: 240000000, retained_balance: 117240564, margin_pct: 2.90}
  - {name: M-3, note_balance: 468000000, retained_balance: 228619100, margin_pct: 5.55}
  - {name: B, note_balance: 36000000, retained_balance: 321240564, margin_pct: 10.00}
tests:
  credit_enhancement: {minimum_pct: 5.5}
pool:
  loan_count: 158100
  rep_lines:
    - {balance: 8931000000, rate_pct: 3.50, remaining_term: 351}
    - {balance: 17862000000, rate_pct: 4.00, remaining_term: 351}
    - {balance: 8931000000, rate_pct: 4.50, remaining_term: 351}
provenance:
  cutoff_balance: {documented: Fitch's table of the deal's reference tranches}
  classes.*.retained_balance: {documented: Fitch's table of the deal's reference tranches}
