# Actual-loss STACR notes issued as Freddie Mac's own debt: 2015-DNA1 to 2018-HQA1.
template: stacr
tests:
  cumulative_loss:
    measure: net_loss
    limits_pct: [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0, 1.1, 1.2, 1.3]
    step_payments: 12
  delinquency: {factor_pct: 50, average_payments: 6, days_late: 60}
principal: {locked_out: unscheduled}
losses: {rule: actual}
calls: {from_payment: 120}
provenance:
  tests.cumulative_loss: {assumed: the schedule of STACR 2026-DNA1}
  tests.delinquency: {assumed: as in STACR 2026-DNA1}
  principal.locked_out: {assumed: "recalled; Capponi, Van Nieuwerburgh and Wu (2025) agree; no contract seen"}
  losses.rule: {documented: Freddie Mac's STACR programme pages}
  calls.from_payment: {assumed: "a ten-year call, recalled for the 2015-18 deals"}
