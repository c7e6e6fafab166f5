name: CIRT-2022-9
description: >-
  Fannie Mae reinsurance, original LTV 61-80%. LAYER is the limit, its margin an assumed premium, and B-H the
  retention. The limit steps down with the pool, not on the policy's dates, and cancelling costs no fee.
template: [cirt, pool-dna-2020, sources-cirt]
closing_date: 2022-08-01
first_payment_date: 2022-09-01
maturity_payment: 150
cutoff_balance: 20895522388
classes:
  - {name: A-H, retained_balance: 20080597015}
  - {name: LAYER, note_balance: 700000000, margin_pct: 5.85}
  - {name: B-H, retained_balance: 114925373}
tests:
  credit_enhancement: {minimum_pct: 4.41}
pool: {loan_count: 69000, wac_pct: 3.10, wala: 11}
provenance:
  classes.LAYER.margin_pct:
    assumed: "no premium is published; this is the mean margin of the same slice of STACR 2022-DNA5"
  tests.credit_enhancement:
    assumed: >-
      the limit is taken to step down monthly from month 12, as in CIRT 2022-10; in place of that date,
      this holds the limit until the pool factor is 0.885, as it is by then at 10 CPR
  maturity_payment: {assumed: "12.5 years, as in CIRT 2022-1 and 2022-10"}
