name: STACR-2014-DN3
description: Freddie Mac, fixed severity, original LTV 61-80%
template: [stacr-dn, libor, pool-dna-2014, sources-table-a1]
closing_date: 2014-08-11
first_payment_date: 2014-09-25
maturity_payment: 120
cutoff_balance: 19746233187
index: {initial_pct: 0.16}
classes:
  - {name: A-H, retained_balance: 18837906460}
  - {name: M-1, note_balance: 160000000, retained_balance: 37462332, margin_pct: 1.35}
  - {name: M-2, note_balance: 192000000, retained_balance: 44954798, margin_pct: 2.40}
  - {name: M-3, note_balance: 320000000, retained_balance: 74924664, margin_pct: 4.00, aliases: [3137G0BK4]}
  - {name: B-H, retained_balance: 78984933}
tests:
  credit_enhancement: {minimum_pct: 5.1}
pool:
  loan_count: 90200
  rep_lines:
    - {balance: 4937000000, rate_pct: 4.20, remaining_term: 351}
    - {balance: 9874000000, rate_pct: 4.70, remaining_term: 351}
    - {balance: 4937000000, rate_pct: 5.20, remaining_term: 351}
provenance:
  cutoff_balance: {documented: Fitch's table of the deal's reference tranches}
  classes.*.retained_balance: {documented: Fitch's table of the deal's reference tranches}
