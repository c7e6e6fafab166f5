# Actual-loss CAS notes of 12.5 years, with a ten-year call: 2015-C04 to 2019-R03.
template: [cas, libor]
maturity_payment: 150
tests:
  delinquency: {factor_pct: 40, average_payments: 6, days_late: 90}
principal: {locked_out: unscheduled}
losses: {rule: actual}
calls: {from_payment: 120}
provenance:
  maturity_payment: {documented: "Fannie Mae's CAS investor presentations, in years"}
  index.name: {documented: Fannie Mae's CAS investor presentations}
  tests.delinquency: {assumed: recalled; no source gives its threshold}
  principal.locked_out: {assumed: as in CAS 2020-R01 and Fannie Mae's investor presentation of 2021}
  losses.rule: {documented: Fannie Mae's CAS investor presentations}
  calls.from_payment: {documented: "Fannie Mae's CAS investor presentations, in years"}
  calls.clean_up_pct: {documented: Fannie Mae's CAS investor presentations}
