# Borrowers with an original LTV of 61-80%, for loans made before July 2013.
# Bands of FICO, then of LTV, then of DTI: to 30, 31-40 and 41-50. A DTI band under 0.25% joins its neighbour.
pool:
  credit_mix:
    - {share_pct: 0.52, fico: 645, ltv_pct: 68.0, dti_pct: 36.1}
    - {share_pct: 0.21, fico: 644, ltv_pct: 74.2, dti_pct: 36.0}
    - {share_pct: 0.39, fico: 640, ltv_pct: 79.7, dti_pct: 33.2}
    - {share_pct: 0.39, fico: 685, ltv_pct: 67.7, dti_pct: 24.4}
    - {share_pct: 0.81, fico: 685, ltv_pct: 67.7, dti_pct: 36.0}
    - {share_pct: 0.59, fico: 685, ltv_pct: 67.7, dti_pct: 43.9}
    - {share_pct: 0.31, fico: 686, ltv_pct: 74.2, dti_pct: 24.4}
    - {share_pct: 0.41, fico: 686, ltv_pct: 74.2, dti_pct: 35.2}
    - {share_pct: 0.41, fico: 686, ltv_pct: 74.2, dti_pct: 44.3}
    - {share_pct: 0.70, fico: 683, ltv_pct: 79.4, dti_pct: 23.7}
    - {share_pct: 0.68, fico: 683, ltv_pct: 79.4, dti_pct: 35.7}
    - {share_pct: 0.68, fico: 683, ltv_pct: 79.4, dti_pct: 44.9}
    - {share_pct: 1.93, fico: 721, ltv_pct: 67.3, dti_pct: 24.1}
    - {share_pct: 1.48, fico: 721, ltv_pct: 67.3, dti_pct: 36.3}
    - {share_pct: 1.49, fico: 721, ltv_pct: 67.3, dti_pct: 45.3}
    - {share_pct: 1.46, fico: 723, ltv_pct: 73.9, dti_pct: 22.9}
    - {share_pct: 1.21, fico: 723, ltv_pct: 73.9, dti_pct: 35.1}
    - {share_pct: 1.12, fico: 723, ltv_pct: 73.9, dti_pct: 45.0}
    - {share_pct: 2.60, fico: 721, ltv_pct: 79.5, dti_pct: 22.9}
    - {share_pct: 2.36, fico: 721, ltv_pct: 79.5, dti_pct: 35.4}
    - {share_pct: 2.21, fico: 721, ltv_pct: 79.5, dti_pct: 44.5}
    - {share_pct: 1.78, fico: 750, ltv_pct: 66.3, dti_pct: 23.2}
    - {share_pct: 1.06, fico: 750, ltv_pct: 66.3, dti_pct: 35.1}
    - {share_pct: 0.68, fico: 750, ltv_pct: 66.3, dti_pct: 45.0}
    - {share_pct: 1.32, fico: 750, ltv_pct: 73.9, dti_pct: 22.5}
    - {share_pct: 0.93, fico: 750, ltv_pct: 73.9, dti_pct: 35.5}
    - {share_pct: 1.14, fico: 750, ltv_pct: 73.9, dti_pct: 44.9}
    - {share_pct: 2.66, fico: 750, ltv_pct: 79.2, dti_pct: 22.3}
    - {share_pct: 2.55, fico: 750, ltv_pct: 79.2, dti_pct: 35.7}
    - {share_pct: 1.80, fico: 750, ltv_pct: 79.2, dti_pct: 45.1}
    - {share_pct: 2.75, fico: 769, ltv_pct: 66.6, dti_pct: 22.0}
    - {share_pct: 2.28, fico: 769, ltv_pct: 66.6, dti_pct: 34.9}
    - {share_pct: 1.05, fico: 769, ltv_pct: 66.6, dti_pct: 45.2}
    - {share_pct: 2.62, fico: 769, ltv_pct: 74.0, dti_pct: 22.3}
    - {share_pct: 1.45, fico: 769, ltv_pct: 74.0, dti_pct: 34.8}
    - {share_pct: 1.32, fico: 769, ltv_pct: 74.0, dti_pct: 45.3}
    - {share_pct: 4.45, fico: 770, ltv_pct: 79.6, dti_pct: 23.4}
    - {share_pct: 2.87, fico: 770, ltv_pct: 79.6, dti_pct: 35.5}
    - {share_pct: 2.26, fico: 770, ltv_pct: 79.6, dti_pct: 45.0}
    - {share_pct: 5.22, fico: 798, ltv_pct: 66.3, dti_pct: 22.4}
    - {share_pct: 3.10, fico: 798, ltv_pct: 66.3, dti_pct: 35.1}
    - {share_pct: 2.66, fico: 798, ltv_pct: 66.3, dti_pct: 45.4}
    - {share_pct: 6.68, fico: 796, ltv_pct: 73.9, dti_pct: 21.5}
    - {share_pct: 3.17, fico: 796, ltv_pct: 73.9, dti_pct: 34.7}
    - {share_pct: 2.10, fico: 796, ltv_pct: 73.9, dti_pct: 45.3}
    - {share_pct: 10.84, fico: 796, ltv_pct: 79.5, dti_pct: 23.1}
    - {share_pct: 5.71, fico: 796, ltv_pct: 79.5, dti_pct: 35.5}
    - {share_pct: 3.59, fico: 796, ltv_pct: 79.5, dti_pct: 45.1}
provenance:
  pool.credit_mix:
    assumed: Freddie Mac's loans of 2020Q1 in bands of FICO, LTV and DTI, reweighted to the mean FICO, LTV and DTI of like CAS pools, 2013-C01 to 2014-C03
  pool.loan_count: {assumed: the cut-off balance over the mean loan of the year of origination}
