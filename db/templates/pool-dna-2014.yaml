# Borrowers with an original LTV of 61-80%, for loans made from July 2013 to June 2017.
# Bands of FICO, then of LTV, then of DTI: to 30, 31-40 and 41-50. A DTI band under 0.25% joins its neighbour.
pool:
  credit_mix:
    - {share_pct: 0.73, fico: 644, ltv_pct: 68.1, dti_pct: 32.2}
    - {share_pct: 0.62, fico: 644, ltv_pct: 68.1, dti_pct: 44.2}
    - {share_pct: 0.67, fico: 643, ltv_pct: 74.2, dti_pct: 36.7}
    - {share_pct: 0.43, fico: 637, ltv_pct: 79.7, dti_pct: 23.8}
    - {share_pct: 0.61, fico: 637, ltv_pct: 79.7, dti_pct: 35.8}
    - {share_pct: 0.42, fico: 637, ltv_pct: 79.7, dti_pct: 42.8}
    - {share_pct: 0.55, fico: 684, ltv_pct: 67.9, dti_pct: 24.6}
    - {share_pct: 1.36, fico: 684, ltv_pct: 67.9, dti_pct: 36.2}
    - {share_pct: 1.21, fico: 684, ltv_pct: 67.9, dti_pct: 44.0}
    - {share_pct: 0.50, fico: 685, ltv_pct: 74.2, dti_pct: 24.6}
    - {share_pct: 0.86, fico: 685, ltv_pct: 74.2, dti_pct: 35.3}
    - {share_pct: 1.00, fico: 685, ltv_pct: 74.2, dti_pct: 44.4}
    - {share_pct: 1.45, fico: 682, ltv_pct: 79.4, dti_pct: 24.3}
    - {share_pct: 1.74, fico: 682, ltv_pct: 79.4, dti_pct: 35.9}
    - {share_pct: 1.97, fico: 682, ltv_pct: 79.4, dti_pct: 45.0}
    - {share_pct: 1.83, fico: 719, ltv_pct: 67.5, dti_pct: 24.6}
    - {share_pct: 1.76, fico: 719, ltv_pct: 67.5, dti_pct: 36.5}
    - {share_pct: 2.18, fico: 719, ltv_pct: 67.5, dti_pct: 45.4}
    - {share_pct: 1.63, fico: 722, ltv_pct: 74.0, dti_pct: 23.1}
    - {share_pct: 1.71, fico: 722, ltv_pct: 74.0, dti_pct: 35.2}
    - {share_pct: 1.94, fico: 722, ltv_pct: 74.0, dti_pct: 45.2}
    - {share_pct: 3.53, fico: 720, ltv_pct: 79.5, dti_pct: 23.5}
    - {share_pct: 4.10, fico: 720, ltv_pct: 79.5, dti_pct: 35.6}
    - {share_pct: 4.56, fico: 720, ltv_pct: 79.5, dti_pct: 44.6}
    - {share_pct: 1.24, fico: 750, ltv_pct: 66.6, dti_pct: 23.7}
    - {share_pct: 0.89, fico: 750, ltv_pct: 66.6, dti_pct: 35.3}
    - {share_pct: 0.72, fico: 750, ltv_pct: 66.6, dti_pct: 45.3}
    - {share_pct: 1.14, fico: 750, ltv_pct: 73.9, dti_pct: 23.3}
    - {share_pct: 1.02, fico: 750, ltv_pct: 73.9, dti_pct: 35.6}
    - {share_pct: 1.47, fico: 750, ltv_pct: 73.9, dti_pct: 44.9}
    - {share_pct: 2.66, fico: 750, ltv_pct: 79.3, dti_pct: 22.9}
    - {share_pct: 3.31, fico: 750, ltv_pct: 79.3, dti_pct: 35.9}
    - {share_pct: 2.82, fico: 750, ltv_pct: 79.3, dti_pct: 45.3}
    - {share_pct: 1.55, fico: 769, ltv_pct: 66.8, dti_pct: 22.5}
    - {share_pct: 1.62, fico: 769, ltv_pct: 66.8, dti_pct: 35.1}
    - {share_pct: 0.91, fico: 769, ltv_pct: 66.8, dti_pct: 45.3}
    - {share_pct: 1.89, fico: 769, ltv_pct: 74.0, dti_pct: 22.9}
    - {share_pct: 1.29, fico: 769, ltv_pct: 74.0, dti_pct: 35.0}
    - {share_pct: 1.43, fico: 769, ltv_pct: 74.0, dti_pct: 45.5}
    - {share_pct: 3.80, fico: 770, ltv_pct: 79.6, dti_pct: 23.8}
    - {share_pct: 3.10, fico: 770, ltv_pct: 79.6, dti_pct: 35.7}
    - {share_pct: 2.91, fico: 770, ltv_pct: 79.6, dti_pct: 45.2}
    - {share_pct: 2.21, fico: 797, ltv_pct: 66.6, dti_pct: 22.9}
    - {share_pct: 1.70, fico: 797, ltv_pct: 66.6, dti_pct: 35.3}
    - {share_pct: 1.72, fico: 797, ltv_pct: 66.6, dti_pct: 45.6}
    - {share_pct: 3.63, fico: 795, ltv_pct: 74.0, dti_pct: 22.3}
    - {share_pct: 2.21, fico: 795, ltv_pct: 74.0, dti_pct: 34.9}
    - {share_pct: 1.78, fico: 795, ltv_pct: 74.0, dti_pct: 45.4}
    - {share_pct: 7.19, fico: 795, ltv_pct: 79.6, dti_pct: 23.6}
    - {share_pct: 4.73, fico: 795, ltv_pct: 79.6, dti_pct: 35.7}
    - {share_pct: 3.70, fico: 795, ltv_pct: 79.6, dti_pct: 45.3}
provenance:
  pool.credit_mix:
    assumed: Freddie Mac's loans of 2020Q1 in bands of FICO, LTV and DTI, reweighted to the mean FICO, LTV and DTI of like CAS pools, 2015-C01 to 2018-C02
  pool.loan_count: {assumed: the cut-off balance over the mean loan of the year of origination}
