# Borrowers with an original LTV of 61-80%, for loans made from 2022.
# Bands of FICO, then of LTV, then of DTI: to 30, 31-40 and 41-50. A DTI band under 0.25% joins its neighbour.
pool:
  credit_mix:
    - {share_pct: 0.41, fico: 644, ltv_pct: 68.1, dti_pct: 34.3}
    - {share_pct: 0.58, fico: 644, ltv_pct: 68.1, dti_pct: 44.4}
    - {share_pct: 0.46, fico: 644, ltv_pct: 74.0, dti_pct: 38.3}
    - {share_pct: 0.54, fico: 639, ltv_pct: 79.7, dti_pct: 33.0}
    - {share_pct: 0.36, fico: 639, ltv_pct: 79.7, dti_pct: 42.9}
    - {share_pct: 1.30, fico: 684, ltv_pct: 67.9, dti_pct: 34.5}
    - {share_pct: 1.31, fico: 684, ltv_pct: 67.9, dti_pct: 44.4}
    - {share_pct: 0.87, fico: 686, ltv_pct: 74.2, dti_pct: 33.1}
    - {share_pct: 1.14, fico: 686, ltv_pct: 74.2, dti_pct: 44.9}
    - {share_pct: 0.64, fico: 683, ltv_pct: 79.4, dti_pct: 25.4}
    - {share_pct: 1.31, fico: 683, ltv_pct: 79.4, dti_pct: 36.4}
    - {share_pct: 2.29, fico: 683, ltv_pct: 79.4, dti_pct: 45.3}
    - {share_pct: 0.96, fico: 719, ltv_pct: 67.5, dti_pct: 25.4}
    - {share_pct: 1.59, fico: 719, ltv_pct: 67.5, dti_pct: 36.8}
    - {share_pct: 2.92, fico: 719, ltv_pct: 67.5, dti_pct: 45.7}
    - {share_pct: 0.82, fico: 722, ltv_pct: 74.0, dti_pct: 24.2}
    - {share_pct: 1.47, fico: 722, ltv_pct: 74.0, dti_pct: 35.6}
    - {share_pct: 2.62, fico: 722, ltv_pct: 74.0, dti_pct: 45.5}
    - {share_pct: 1.81, fico: 720, ltv_pct: 79.4, dti_pct: 24.9}
    - {share_pct: 3.56, fico: 720, ltv_pct: 79.4, dti_pct: 36.0}
    - {share_pct: 5.97, fico: 720, ltv_pct: 79.4, dti_pct: 44.9}
    - {share_pct: 0.70, fico: 750, ltv_pct: 66.7, dti_pct: 24.6}
    - {share_pct: 0.85, fico: 750, ltv_pct: 66.7, dti_pct: 35.7}
    - {share_pct: 1.09, fico: 750, ltv_pct: 66.7, dti_pct: 45.6}
    - {share_pct: 0.65, fico: 750, ltv_pct: 73.8, dti_pct: 24.8}
    - {share_pct: 1.00, fico: 750, ltv_pct: 73.8, dti_pct: 36.0}
    - {share_pct: 2.21, fico: 750, ltv_pct: 73.8, dti_pct: 45.2}
    - {share_pct: 1.47, fico: 750, ltv_pct: 79.3, dti_pct: 24.0}
    - {share_pct: 3.30, fico: 750, ltv_pct: 79.3, dti_pct: 36.3}
    - {share_pct: 4.30, fico: 750, ltv_pct: 79.3, dti_pct: 45.6}
    - {share_pct: 0.90, fico: 769, ltv_pct: 66.7, dti_pct: 23.6}
    - {share_pct: 1.66, fico: 769, ltv_pct: 66.7, dti_pct: 35.5}
    - {share_pct: 1.50, fico: 769, ltv_pct: 66.7, dti_pct: 45.8}
    - {share_pct: 1.12, fico: 770, ltv_pct: 74.0, dti_pct: 24.1}
    - {share_pct: 1.32, fico: 770, ltv_pct: 74.0, dti_pct: 35.4}
    - {share_pct: 2.39, fico: 770, ltv_pct: 74.0, dti_pct: 45.8}
    - {share_pct: 2.37, fico: 770, ltv_pct: 79.6, dti_pct: 24.7}
    - {share_pct: 3.30, fico: 770, ltv_pct: 79.6, dti_pct: 36.1}
    - {share_pct: 4.81, fico: 770, ltv_pct: 79.6, dti_pct: 45.5}
    - {share_pct: 1.47, fico: 798, ltv_pct: 66.6, dti_pct: 23.9}
    - {share_pct: 1.98, fico: 798, ltv_pct: 66.6, dti_pct: 35.7}
    - {share_pct: 3.21, fico: 798, ltv_pct: 66.6, dti_pct: 45.9}
    - {share_pct: 2.36, fico: 795, ltv_pct: 74.0, dti_pct: 23.7}
    - {share_pct: 2.51, fico: 795, ltv_pct: 74.0, dti_pct: 35.3}
    - {share_pct: 3.28, fico: 795, ltv_pct: 74.0, dti_pct: 45.8}
    - {share_pct: 4.94, fico: 795, ltv_pct: 79.6, dti_pct: 24.7}
    - {share_pct: 5.61, fico: 795, ltv_pct: 79.6, dti_pct: 36.1}
    - {share_pct: 6.77, fico: 795, ltv_pct: 79.6, dti_pct: 45.6}
provenance:
  pool.credit_mix:
    assumed: Freddie Mac's loans of 2020Q1 in bands of FICO, LTV and DTI, reweighted to the mean DTI of 30 loans of 2024-26
  pool.loan_count: {assumed: the cut-off balance over the mean loan of the year of origination}
