name: CIRT-2020-2
description: >-
  Fannie Mae reinsurance, original LTV above 80%. LAYER is the limit, its margin an assumed premium, and B-H the
  retention. The limit steps down with the pool, not on the policy's dates, and cancelling costs no fee.
template: [cirt, pool-hqa-2020, sources-cirt]
closing_date: 2020-01-01
first_payment_date: 2020-02-01
maturity_payment: 150
cutoff_balance: 12205714286
classes:
  - {name: A-H, retained_balance: 11729691429}
  - {name: LAYER, note_balance: 427200000, margin_pct: 1.85}
  - {name: B-H, retained_balance: 48822857}
tests:
  credit_enhancement: {minimum_pct: 4.41}
pool: {loan_count: 46400, wac_pct: 4.15, wala: 6}
provenance:
  classes.LAYER.margin_pct:
    assumed: "no premium is published; this is the mean margin of the same slice of STACR 2020-HQA1"
  tests.credit_enhancement:
    assumed: >-
      the limit steps down monthly from month 12, says the announcement; in place of that date,
      this holds the limit until the pool factor is 0.885, as it is by then at 10 CPR
  calls.from_payment:
    documented: "Fannie Mae's announcement, as the press reported it; no cancellation fee is charged here"
  pool.loan_count: {assumed: the cut-off balance over the mean loan of the year of origination}
