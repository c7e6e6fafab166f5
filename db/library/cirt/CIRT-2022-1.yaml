name: CIRT-2022-1
description: >-
  Fannie Mae reinsurance, original LTV 61-80%. LAYER is the limit, its margin an assumed premium, and B-H the
  retention. The limit steps down with the pool, not on the policy's dates, and cancelling costs no fee.
template: [cirt, pool-dna-2020, sources-cirt]
closing_date: 2022-01-01
first_payment_date: 2022-02-01
maturity_payment: 150
cutoff_balance: 26125423729
classes:
  - {name: A-H, retained_balance: 25289410170}
  - {name: LAYER, note_balance: 770700000, margin_pct: 3.10}
  - {name: B-H, retained_balance: 65313559}
tests:
  credit_enhancement: {minimum_pct: 3.62}
pool: {loan_count: 87600, wac_pct: 3.00, wala: 11}
provenance:
  classes.LAYER.margin_pct:
    assumed: "no premium is published; this is the mean margin of the same slice of STACR 2022-DNA1"
  tests.credit_enhancement:
    assumed: >-
      the limit is taken to step down monthly from month 12, as in CIRT 2022-10; in place of that date,
      this holds the limit until the pool factor is 0.885, as it is by then at 10 CPR
