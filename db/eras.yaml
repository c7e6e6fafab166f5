# The templates that a deal takes when its file names none. In each list, the last entry that has begun applies.

# The credit mix that lends its spread to a pool stated as means, by the date on which the loans were made.
mixes:
  - {low_ltv: pool-dna-2012, high_ltv: pool-hqa-2012}
  - {from: 2013-07-01, low_ltv: pool-dna-2014, high_ltv: pool-hqa-2014}
  - {from: 2017-07-01, low_ltv: pool-dna-2018, high_ltv: pool-hqa-2018}
  - {from: 2019-07-01, low_ltv: pool-dna-2020, high_ltv: pool-hqa-2020}
  - {from: 2022-01-01, low_ltv: pool-dna-2022, high_ltv: pool-hqa-2022}
