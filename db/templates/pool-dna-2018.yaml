# Borrowers with an original LTV of 61-80%, for loans made from July 2017 to June 2019.
pool:
  credit_mix:
    - {share_pct: 2.4, fico: 643, ltv_pct: 68.1, dti_pct: 39.8}
    - {share_pct: 1.2, fico: 642, ltv_pct: 74.0, dti_pct: 37.9}
    - {share_pct: 2.6, fico: 636, ltv_pct: 79.7, dti_pct: 36.4}
    - {share_pct: 4.3, fico: 683, ltv_pct: 67.9, dti_pct: 39.1}
    - {share_pct: 3.4, fico: 684, ltv_pct: 74.2, dti_pct: 39.2}
    - {share_pct: 7.8, fico: 682, ltv_pct: 79.4, dti_pct: 38.7}
    - {share_pct: 6.4, fico: 718, ltv_pct: 67.6, dti_pct: 39.0}
    - {share_pct: 6.0, fico: 721, ltv_pct: 74.0, dti_pct: 38.3}
    - {share_pct: 14.9, fico: 719, ltv_pct: 79.5, dti_pct: 38.3}
    - {share_pct: 2.4, fico: 750, ltv_pct: 66.7, dti_pct: 36.0}
    - {share_pct: 3.6, fico: 750, ltv_pct: 73.9, dti_pct: 38.7}
    - {share_pct: 9.0, fico: 750, ltv_pct: 79.3, dti_pct: 38.1}
    - {share_pct: 3.0, fico: 769, ltv_pct: 66.8, dti_pct: 35.8}
    - {share_pct: 3.8, fico: 769, ltv_pct: 74.0, dti_pct: 37.0}
    - {share_pct: 8.7, fico: 770, ltv_pct: 79.6, dti_pct: 37.1}
    - {share_pct: 3.8, fico: 797, ltv_pct: 66.7, dti_pct: 37.1}
    - {share_pct: 5.2, fico: 794, ltv_pct: 74.1, dti_pct: 35.2}
    - {share_pct: 11.5, fico: 794, ltv_pct: 79.6, dti_pct: 35.7}
provenance:
  pool.credit_mix:
    assumed: Freddie Mac's loans of 2020Q1, reweighted to the mean FICO, LTV and DTI of like CAS pools, 2018-C03 to 2019-R07
  pool.loan_count: {assumed: the cut-off balance over the mean loan of the year of origination}
