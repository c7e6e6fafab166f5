# Fixed-severity STACR notes on loans of 61-80% LTV: 2013-DN1 to 2015-DN1.
template: stacr
tests:
  cumulative_loss:
    measure: credit_events
    limits_pct: [0.25, 0.5, 0.75, 1.0, 1.25, 1.5, 1.75, 2.0, 2.25, 2.5]
    step_payments: 12
principal: {locked_out: unscheduled}
losses:
  rule: fixed_severity
  credit_event_months: 6
  tiers:
    - {from_pct: 0, severity_pct: 15}
    - {from_pct: 1, severity_pct: 25}
    - {from_pct: 2, severity_pct: 40}
provenance:
  tests.cumulative_loss: {documented: "Capponi, Van Nieuwerburgh and Wu (2025), appendix A.4"}
  principal.locked_out: {assumed: "recalled; Capponi, Van Nieuwerburgh and Wu (2025) agree; no contract seen"}
  losses.rule: {documented: Freddie Mac's STACR programme pages}
  losses.credit_event_months: {documented: Freddie Mac's STACR programme pages (180 days late)}
  losses.tiers: {assumed: "recalled; Capponi, Van Nieuwerburgh and Wu (2025) agree; no contract seen"}
