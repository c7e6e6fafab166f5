# Fixed-severity STACR notes on loans above 80% LTV from March 2015, which add a delinquency test.
template: stacr-hq
tests:
  delinquency: {factor_pct: 50, average_payments: 6, days_late: 60}
provenance:
  tests.delinquency:
    assumed: "as in STACR 2026-DNA1; Capponi, Van Nieuwerburgh and Wu (2025) date the test from March 2015"
