# Fixed-severity CAS notes on loans of 61-80% LTV: 2013-C01 to 2015-C03, group 1.
template: [cas, libor]
maturity_payment: 120
principal: {locked_out: unscheduled}
losses:
  rule: fixed_severity
  credit_event_months: 6
  tiers:
    - {from_pct: 0, severity_pct: 10}
    - {from_pct: 1, severity_pct: 20}
    - {from_pct: 2, severity_pct: 40}
provenance:
  maturity_payment: {documented: "Fannie Mae's CAS investor presentations, in years"}
  index.name: {documented: Fannie Mae's CAS investor presentations}
  calls.clean_up_pct: {documented: Fannie Mae's CAS investor presentations}
  principal.locked_out: {assumed: as in CAS 2020-R01}
  losses.rule: {documented: Fannie Mae's CAS investor presentations}
  losses.credit_event_months: {documented: Fannie Mae's CAS investor presentations (180 days late)}
  losses.tiers:
    assumed: the first is inferred from payment statements of 2015-C02 and 2015-C03; the rest are recalled, with low confidence
