name: CAS-2014-C01
description: Fannie Mae, fixed severity, original LTV 61-80%
template: [cas, libor, pool-dna-2012]
closing_date: 2014-01-27
first_payment_date: 2014-02-25
maturity_payment: 120
cutoff_balance: 29308718889
index: {initial_pct: 0.16}
classes:
  - {name: A-H, retained_balance: 28429457323}
  - {name: M-1, note_balance: 375000000, retained_balance: 20667705, margin_pct: 1.60}
  - {name: M-2, note_balance: 375000000, retained_balance: 20667705, margin_pct: 4.40}
  - {name: B-H, retained_balance: 87926156}
tests:
  credit_enhancement: {minimum_pct: 3.0}
principal: {locked_out: unscheduled}
losses:
  rule: fixed_severity
  credit_event_months: 6
  tiers:
    - {from_pct: 0, severity_pct: 10}
    - {from_pct: 1, severity_pct: 20}
    - {from_pct: 2, severity_pct: 40}
pool:
  loan_count: 129100
  rep_lines:
    - {balance: 7327000000, rate_pct: 3.11, remaining_term: 348}
    - {balance: 14654000000, rate_pct: 3.61, remaining_term: 348}
    - {balance: 7327000000, rate_pct: 4.11, remaining_term: 348}
provenance:
  closing_date: {documented: FHFA's 2016 report on credit risk transfer}
  first_payment_date: {assumed: the 25th of the month after closing}
  maturity_payment: {documented: "Fannie Mae's CAS investor presentations, in years"}
  cutoff_balance: {documented: Fitch's table of the deal's reference tranches}
  classes: {documented: Fitch's table of the deal's reference tranches}
  classes.*.margin_pct: {assumed: recalled; no contract seen}
  tests.credit_enhancement: {assumed: "recalled, and taken to be the only test; no contract seen"}
  principal.locked_out: {assumed: as in Fannie Mae's investor presentation of 2021}
  losses.rule: {documented: Fannie Mae's CAS investor presentations}
  losses.credit_event_months: {assumed: "180 days late, as in fixed-severity STACR deals"}
  losses.tiers: {assumed: recalled; no contract seen}
  pool.rep_lines: {assumed: "the mean rate in Fannie Mae's later profile of the pool; recalled as loans of 2012Q4"}
