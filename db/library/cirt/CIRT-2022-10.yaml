name: CIRT-2022-10
description: >-
  Fannie Mae reinsurance, original LTV above 80%. LAYER is the limit, its margin an assumed premium, and B-H the
  retention. The limit steps down with the pool, not on the policy's dates, and cancelling costs no fee.
template: [cirt, pool-hqa-2020, sources-cirt]
closing_date: 2022-09-01
first_payment_date: 2022-10-01
maturity_payment: 150
cutoff_balance: 9636363636
classes:
  - {name: A-H, retained_balance: 9299090909}
  - {name: LAYER, note_balance: 265000000, margin_pct: 4.15}
  - {name: B-H, retained_balance: 72272727}
tests:
  credit_enhancement: {minimum_pct: 3.95}
pool: {loan_count: 31000, wac_pct: 3.20, wala: 11}
provenance:
  classes.LAYER.margin_pct:
    assumed: "no premium is published; this is the mean margin of the same slice of STACR 2022-HQA3"
  tests.credit_enhancement:
    assumed: >-
      the limit steps down monthly from month 12, says the announcement; in place of that date,
      this holds the limit until the pool factor is 0.885, as it is by then at 10 CPR
