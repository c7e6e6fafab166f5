# Fannie Mae's Credit Insurance Risk Transfer policies, laid out as three classes. B-H is the retention. For LAYER,
# note_balance is the limit, margin_pct the annual premium on the remaining limit, a write-down a claim, and principal
# a step-down of the limit. closing_date is the effective date, and first_payment_date a month later.
program: CIRT
first_payment_collection_months: 1
index: {name: none, day_count: 30/360}
tests:
  delinquency: {factor_pct: 50, average_payments: 6, days_late: 90}
principal: {locked_out: all}
losses:
  rule: actual
  modification_order: [{tranche: B-H, against: principal}, {tranche: LAYER, against: principal}]
calls: {from_payment: 60, clean_up_pct: 10}
provenance:
  first_payment_collection_months: {assumed: each month's premium and claims are settled as it ends}
  index: {assumed: "a premium does not float, and accrues by whole months"}
  tests.delinquency: {assumed: "stands in for the policy's own check on delinquent loans before a step-down, which was not seen"}
  principal: {assumed: the limit does not step down while a test fails}
  losses.rule: {assumed: "recalled: claims are actual losses after mortgage insurance"}
  losses.modification_order: {assumed: "modification losses use up the retention and then the limit, and never cut the premium"}
  calls.from_payment: {assumed: "cancellable from month 60, as the policies of 2016 and 2020 are; no cancellation fee is charged"}
  calls.clean_up_pct: {assumed: "recalled: cancellable once the pool is down to 10%"}
  rounding: {assumed: as in STACR 2026-DNA1}
