name: CIRT-2022-7
description: >-
  Fannie Mae reinsurance, original LTV 61-80%. LAYER is the limit, its margin an assumed premium, and B-H the
  retention. The limit steps down with the pool, not on the policy's dates, and cancelling costs no fee.
template: [cirt, pool-dna-2020, sources-cirt]
closing_date: 2022-06-01
first_payment_date: 2022-07-01
maturity_payment: 150
cutoff_balance: 19820895522
classes:
  - {name: A-H, retained_balance: 19047880597}
  - {name: LAYER, note_balance: 664000000, margin_pct: 5.85}
  - {name: B-H, retained_balance: 109014925}
tests:
  credit_enhancement: {minimum_pct: 4.41}
pool: {loan_count: 64000, wac_pct: 3.20, wala: 11}
provenance:
  classes.LAYER.margin_pct:
    assumed: "no premium is published; this is the mean margin of the same slice of STACR 2022-DNA5"
  tests.credit_enhancement:
    assumed: >-
      the limit is taken to step down monthly from month 12, as in CIRT 2022-10; in place of that date,
      this holds the limit until the pool factor is 0.885, as it is by then at 10 CPR
  maturity_payment: {assumed: "12.5 years, as in CIRT 2022-1 and 2022-10"}
