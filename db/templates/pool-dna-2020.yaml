# Borrowers with an original LTV of 61-80%, for loans made from July 2019 to 2021.
# Bands of FICO, then of LTV, then of DTI: to 30, 31-40 and 41-50. A DTI band under 0.25% joins its neighbour.
pool:
  credit_mix:
    - {share_pct: 0.50, fico: 644, ltv_pct: 68.1, dti_pct: 32.9}
    - {share_pct: 0.51, fico: 644, ltv_pct: 68.1, dti_pct: 44.2}
    - {share_pct: 0.49, fico: 643, ltv_pct: 74.1, dti_pct: 37.2}
    - {share_pct: 0.25, fico: 638, ltv_pct: 79.7, dti_pct: 24.0}
    - {share_pct: 0.44, fico: 638, ltv_pct: 79.7, dti_pct: 36.0}
    - {share_pct: 0.33, fico: 638, ltv_pct: 79.7, dti_pct: 42.8}
    - {share_pct: 0.38, fico: 684, ltv_pct: 67.9, dti_pct: 24.9}
    - {share_pct: 1.13, fico: 684, ltv_pct: 67.9, dti_pct: 36.3}
    - {share_pct: 1.10, fico: 684, ltv_pct: 67.9, dti_pct: 44.1}
    - {share_pct: 0.35, fico: 685, ltv_pct: 74.2, dti_pct: 25.0}
    - {share_pct: 0.70, fico: 685, ltv_pct: 74.2, dti_pct: 35.5}
    - {share_pct: 0.93, fico: 685, ltv_pct: 74.2, dti_pct: 44.6}
    - {share_pct: 1.00, fico: 683, ltv_pct: 79.4, dti_pct: 24.6}
    - {share_pct: 1.41, fico: 683, ltv_pct: 79.4, dti_pct: 36.1}
    - {share_pct: 1.85, fico: 683, ltv_pct: 79.4, dti_pct: 45.1}
    - {share_pct: 1.43, fico: 720, ltv_pct: 67.5, dti_pct: 24.8}
    - {share_pct: 1.64, fico: 720, ltv_pct: 67.5, dti_pct: 36.6}
    - {share_pct: 2.27, fico: 720, ltv_pct: 67.5, dti_pct: 45.5}
    - {share_pct: 1.27, fico: 722, ltv_pct: 74.0, dti_pct: 23.5}
    - {share_pct: 1.57, fico: 722, ltv_pct: 74.0, dti_pct: 35.4}
    - {share_pct: 2.04, fico: 722, ltv_pct: 74.0, dti_pct: 45.2}
    - {share_pct: 2.75, fico: 720, ltv_pct: 79.5, dti_pct: 24.0}
    - {share_pct: 3.76, fico: 720, ltv_pct: 79.5, dti_pct: 35.7}
    - {share_pct: 4.74, fico: 720, ltv_pct: 79.5, dti_pct: 44.7}
    - {share_pct: 1.05, fico: 750, ltv_pct: 66.6, dti_pct: 24.0}
    - {share_pct: 0.89, fico: 750, ltv_pct: 66.6, dti_pct: 35.4}
    - {share_pct: 0.83, fico: 750, ltv_pct: 66.6, dti_pct: 45.3}
    - {share_pct: 0.97, fico: 750, ltv_pct: 73.9, dti_pct: 23.8}
    - {share_pct: 1.03, fico: 750, ltv_pct: 73.9, dti_pct: 35.7}
    - {share_pct: 1.69, fico: 750, ltv_pct: 73.9, dti_pct: 45.0}
    - {share_pct: 2.24, fico: 750, ltv_pct: 79.3, dti_pct: 23.2}
    - {share_pct: 3.36, fico: 750, ltv_pct: 79.3, dti_pct: 36.0}
    - {share_pct: 3.25, fico: 750, ltv_pct: 79.3, dti_pct: 45.4}
    - {share_pct: 1.38, fico: 769, ltv_pct: 66.8, dti_pct: 22.9}
    - {share_pct: 1.72, fico: 769, ltv_pct: 66.8, dti_pct: 35.2}
    - {share_pct: 1.12, fico: 769, ltv_pct: 66.8, dti_pct: 45.5}
    - {share_pct: 1.68, fico: 769, ltv_pct: 74.0, dti_pct: 23.3}
    - {share_pct: 1.37, fico: 769, ltv_pct: 74.0, dti_pct: 35.1}
    - {share_pct: 1.77, fico: 769, ltv_pct: 74.0, dti_pct: 45.6}
    - {share_pct: 3.46, fico: 770, ltv_pct: 79.6, dti_pct: 24.1}
    - {share_pct: 3.33, fico: 770, ltv_pct: 79.6, dti_pct: 35.8}
    - {share_pct: 3.58, fico: 770, ltv_pct: 79.6, dti_pct: 45.3}
    - {share_pct: 2.16, fico: 798, ltv_pct: 66.6, dti_pct: 23.3}
    - {share_pct: 1.99, fico: 798, ltv_pct: 66.6, dti_pct: 35.4}
    - {share_pct: 2.32, fico: 798, ltv_pct: 66.6, dti_pct: 45.7}
    - {share_pct: 3.50, fico: 795, ltv_pct: 74.0, dti_pct: 22.8}
    - {share_pct: 2.55, fico: 795, ltv_pct: 74.0, dti_pct: 35.0}
    - {share_pct: 2.38, fico: 795, ltv_pct: 74.0, dti_pct: 45.6}
    - {share_pct: 7.09, fico: 795, ltv_pct: 79.6, dti_pct: 23.9}
    - {share_pct: 5.53, fico: 795, ltv_pct: 79.6, dti_pct: 35.8}
    - {share_pct: 4.92, fico: 795, ltv_pct: 79.6, dti_pct: 45.4}
provenance:
  pool.credit_mix:
    assumed: Freddie Mac's loans of 2020Q1 in bands of FICO, LTV and DTI
  pool.loan_count: {assumed: the cut-off balance over the mean loan of the year of origination}
