name: STACR-2014-DN2
description: Freddie Mac, fixed severity, original LTV 61-80%
template: [stacr-dn, libor, pool-dna-2012, sources-table-a1, short-first-period]
closing_date: 2014-04-09
first_payment_date: 2014-04-25
maturity_payment: 120
cutoff_balance: 28146981246
index: {initial_pct: 0.15}
classes:
  - {name: A-H, retained_balance: 26880367090}
  - {name: M-1, note_balance: 230000000, retained_balance: 51469812, margin_pct: 0.85}
  - {name: M-2, note_balance: 345000000, retained_balance: 77204718, margin_pct: 1.65}
  - {name: M-3, note_balance: 391000000, retained_balance: 87498681, margin_pct: 3.60, aliases: [3137G0AY5]}
  - {name: B-H, retained_balance: 84440945}
tests:
  credit_enhancement: {minimum_pct: 3.0}
pool:
  loan_count: 128500
  rep_lines:
    - {balance: 7037000000, rate_pct: 3.25, remaining_term: 351}
    - {balance: 14074000000, rate_pct: 3.75, remaining_term: 351}
    - {balance: 7037000000, rate_pct: 4.25, remaining_term: 351}
provenance:
  cutoff_balance: {documented: Fitch's table of the deal's reference tranches}
  classes.*.retained_balance: {documented: Fitch's table of the deal's reference tranches}
  tests.credit_enhancement:
    assumed: "Table A.1's figure, kept but suspect: it is below the 4.50% at closing, and 2014-DN1's is 5.00%"
