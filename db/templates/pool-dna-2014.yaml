# Borrowers with an original LTV of 61-80%, for loans made from July 2013 to June 2017.
pool:
  credit_mix:
    - {share_pct: 1.3, fico: 644, ltv_pct: 68.1, dti_pct: 37.7}
    - {share_pct: 0.7, fico: 643, ltv_pct: 74.2, dti_pct: 36.7}
    - {share_pct: 1.5, fico: 637, ltv_pct: 79.7, dti_pct: 34.3}
    - {share_pct: 3.1, fico: 684, ltv_pct: 67.9, dti_pct: 37.2}
    - {share_pct: 2.4, fico: 685, ltv_pct: 74.2, dti_pct: 36.9}
    - {share_pct: 5.2, fico: 682, ltv_pct: 79.4, dti_pct: 36.1}
    - {share_pct: 5.8, fico: 719, ltv_pct: 67.5, dti_pct: 36.1}
    - {share_pct: 5.3, fico: 722, ltv_pct: 74.0, dti_pct: 35.1}
    - {share_pct: 12.2, fico: 720, ltv_pct: 79.5, dti_pct: 35.4}
    - {share_pct: 2.8, fico: 750, ltv_pct: 66.6, dti_pct: 32.8}
    - {share_pct: 3.6, fico: 750, ltv_pct: 73.9, dti_pct: 35.5}
    - {share_pct: 8.8, fico: 750, ltv_pct: 79.3, dti_pct: 35.0}
    - {share_pct: 4.1, fico: 769, ltv_pct: 66.8, dti_pct: 32.6}
    - {share_pct: 4.6, fico: 769, ltv_pct: 74.0, dti_pct: 33.3}
    - {share_pct: 9.8, fico: 770, ltv_pct: 79.6, dti_pct: 33.9}
    - {share_pct: 5.6, fico: 797, ltv_pct: 66.6, dti_pct: 33.6}
    - {share_pct: 7.6, fico: 795, ltv_pct: 74.0, dti_pct: 31.4}
    - {share_pct: 15.6, fico: 795, ltv_pct: 79.6, dti_pct: 32.4}
provenance:
  pool.credit_mix:
    assumed: Freddie Mac's loans of 2020Q1, reweighted to the mean FICO, LTV and DTI of like CAS pools, 2015-C01 to 2018-C02
  pool.loan_count: {assumed: the cut-off balance over the mean loan of the year of origination}
