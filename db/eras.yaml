# What a deal takes when its term sheet does not say. In each list, an entry changes those before it from its date on.

# By closing date:
#   rules, high_ltv_rules   templates of the deal's rules; the second for a mean LTV above 80, where that differs
#   index                   the template of its index, if the rules give none
#   enhancement_above_pct   the credit enhancement test's minimum, less the level at closing
#   pays_same_month_by      a deal that closes by this day first pays in that month, with same_month_rules
#   senior_class            a sold class of this name is senior, and repays by senior_rules
programs:
  STACR:
    also: [Freddie Mac, Freddie, FHLMC, Structured Agency Credit Risk]
    eras:
      - rules: [stacr-dn]
        high_ltv_rules: [stacr-hq]
        index: libor
        pays_same_month_by: 10
        same_month_rules: [short-first-period]
        senior_class: A-1
        senior_rules: [a1]
      - {from: 2014-01-01, enhancement_above_pct: 0.5}
      - {from: 2015-03-01, high_ltv_rules: [stacr-hq-2015]}
      - {from: 2015-04-01, rules: [stacr-debt]}
      - {from: 2015-07-01, high_ltv_rules: null}
      - {from: 2018-03-01, enhancement_above_pct: 0.25}
      - {from: 2018-06-01, rules: [stacr-trust]}
      - {from: 2019-10-01, rules: [stacr-trust, ssra-2019]}
      - {from: 2020-10-01, index: sofr}
      - {from: 2021-07-01, rules: [stacr-trust, ssra]}
      - {from: 2021-10-01, rules: [stacr-trust, ssra, five-year-call]}
      - {from: 2022-02-01, enhancement_above_pct: 0}
  CAS:
    also: [Fannie Mae, Fannie, FNMA, Connecticut Avenue Securities]
    eras:
      - rules: [cas-fixed-g1]
        high_ltv_rules: [cas-fixed-g2]
        pays_same_month_by: 15
        senior_class: A-1
        senior_rules: [cas-a1]
      - {from: 2014-10-01, enhancement_above_pct: 0.5}
      - {from: 2015-10-01, rules: [cas-actual], high_ltv_rules: null}
      - {from: 2016-07-01, enhancement_above_pct: 0.25}
      - {from: 2018-01-01, enhancement_above_pct: 0}
      - {from: 2019-06-20, rules: [cas-2019], enhancement_above_pct: 0.5}
      - {from: 2021-01-01, rules: [cas-2021], enhancement_above_pct: 0}
      - {from: 2023-01-01, rules: [cas-2023], pays_same_month_by: 20}

# The credit mix that lends its spread to a pool stated as means, by the date on which the loans were made.
mixes:
  - {low_ltv: pool-dna-2012, high_ltv: pool-hqa-2012}
  - {from: 2013-07-01, low_ltv: pool-dna-2014, high_ltv: pool-hqa-2014}
  - {from: 2017-07-01, low_ltv: pool-dna-2018, high_ltv: pool-hqa-2018}
  - {from: 2019-07-01, low_ltv: pool-dna-2020, high_ltv: pool-hqa-2020}
  - {from: 2022-01-01, low_ltv: pool-dna-2022, high_ltv: pool-hqa-2022}
