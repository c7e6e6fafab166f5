name: STACR-2013-DN2
description: Freddie Mac, fixed severity, original LTV 61-80%
template: [stacr-dn, libor, pool-dna-2012, sources-table-a1]
closing_date: 2013-11-12
first_payment_date: 2013-12-25
maturity_payment: 120
cutoff_balance: 35327000000
index: {initial_pct: 0.17}
classes:
  - {name: A-H, retained_balance: 34267190000}
  - {name: M-1, note_balance: 245000000, retained_balance: 125933500, margin_pct: 1.45}
  - {name: M-2, note_balance: 385000000, retained_balance: 197895500, margin_pct: 4.25}
  - {name: B-H, retained_balance: 105981000}
tests:
  credit_enhancement: {minimum_pct: 3.0}
pool:
  loan_count: 155600
  rep_lines:
    - {balance: 8832000000, rate_pct: 3.10, remaining_term: 351}
    - {balance: 17664000000, rate_pct: 3.60, remaining_term: 351}
    - {balance: 8832000000, rate_pct: 4.10, remaining_term: 351}
provenance:
  cutoff_balance: {documented: "FHFA's 2016 report on credit risk transfer, to the nearest $1 million"}
  classes.M-1.retained_balance:
    assumed: "M-1 attaches at 1.95%, as the issue sizes imply; Table A.1 swaps the points of 2013-DN1 and DN2"
  classes.M-2.retained_balance:
    assumed: "M-1 attaches at 1.95%, as the issue sizes imply; Table A.1 swaps the points of 2013-DN1 and DN2"
