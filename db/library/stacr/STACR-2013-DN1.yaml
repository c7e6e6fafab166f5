name: STACR-2013-DN1
description: Freddie Mac, fixed severity, original LTV 61-80%
template: [stacr-dn, libor, pool-dna-2012, sources-table-a1]
closing_date: 2013-07-26
first_payment_date: 2013-08-25
maturity_payment: 120
cutoff_balance: 22587000000
index: {initial_pct: 0.19}
classes:
  - {name: A-H, retained_balance: 21909390000}
  - {name: M-1, note_balance: 250000000, retained_balance: 54924500, margin_pct: 3.40}
  - {name: M-2, note_balance: 250000000, retained_balance: 54924500, margin_pct: 7.15}
  - {name: B-H, retained_balance: 67761000}
tests:
  credit_enhancement: {minimum_pct: 3.0}
pool:
  loan_count: 99500
  rep_lines:
    - {balance: 5647000000, rate_pct: 3.35, remaining_term: 351}
    - {balance: 11294000000, rate_pct: 3.85, remaining_term: 351}
    - {balance: 5647000000, rate_pct: 4.35, remaining_term: 351}
provenance:
  cutoff_balance: {documented: "FHFA's 2016 report on credit risk transfer, to the nearest $1 million"}
  classes.M-1.retained_balance:
    assumed: "M-1 attaches at 1.65%, as the issue sizes imply; Table A.1 swaps the points of 2013-DN1 and DN2"
  classes.M-2.retained_balance:
    assumed: "M-1 attaches at 1.65%, as the issue sizes imply; Table A.1 swaps the points of 2013-DN1 and DN2"
