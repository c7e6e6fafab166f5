# Borrowers with an original LTV of 61-80%, for loans made before July 2013.
pool:
  credit_mix:
    - {share_pct: 0.5, fico: 645, ltv_pct: 68.0, dti_pct: 36.1}
    - {share_pct: 0.2, fico: 644, ltv_pct: 74.2, dti_pct: 36.0}
    - {share_pct: 0.4, fico: 640, ltv_pct: 79.7, dti_pct: 33.2}
    - {share_pct: 1.8, fico: 685, ltv_pct: 67.7, dti_pct: 36.1}
    - {share_pct: 1.1, fico: 686, ltv_pct: 74.2, dti_pct: 35.5}
    - {share_pct: 2.1, fico: 683, ltv_pct: 79.4, dti_pct: 34.7}
    - {share_pct: 4.9, fico: 721, ltv_pct: 67.3, dti_pct: 34.2}
    - {share_pct: 3.8, fico: 723, ltv_pct: 73.9, dti_pct: 33.3}
    - {share_pct: 7.2, fico: 721, ltv_pct: 79.5, dti_pct: 33.7}
    - {share_pct: 3.5, fico: 750, ltv_pct: 66.3, dti_pct: 31.0}
    - {share_pct: 3.4, fico: 750, ltv_pct: 73.9, dti_pct: 33.6}
    - {share_pct: 7.0, fico: 750, ltv_pct: 79.2, dti_pct: 33.0}
    - {share_pct: 6.1, fico: 769, ltv_pct: 66.6, dti_pct: 30.9}
    - {share_pct: 5.4, fico: 769, ltv_pct: 74.0, dti_pct: 31.3}
    - {share_pct: 9.6, fico: 770, ltv_pct: 79.6, dti_pct: 32.1}
    - {share_pct: 11.0, fico: 798, ltv_pct: 66.3, dti_pct: 31.6}
    - {share_pct: 12.0, fico: 796, ltv_pct: 73.9, dti_pct: 29.2}
    - {share_pct: 20.0, fico: 796, ltv_pct: 79.5, dti_pct: 30.6}
provenance:
  pool.credit_mix:
    assumed: Freddie Mac's loans of 2020Q1, reweighted to the mean FICO, LTV and DTI of like CAS pools, 2013-C01 to 2014-C03
  pool.loan_count: {assumed: the cut-off balance over the mean loan of the year of origination}
