# Borrowers with an original LTV of 61-80%, for loans made from July 2017 to June 2019.
# Bands of FICO, then of LTV, then of DTI: to 30, 31-40 and 41-50. A DTI band under 0.25% joins its neighbour.
pool:
  credit_mix:
    - {share_pct: 1.04, fico: 643, ltv_pct: 68.1, dti_pct: 34.1}
    - {share_pct: 1.32, fico: 643, ltv_pct: 68.1, dti_pct: 44.3}
    - {share_pct: 0.82, fico: 642, ltv_pct: 74.0, dti_pct: 35.4}
    - {share_pct: 0.37, fico: 642, ltv_pct: 74.0, dti_pct: 43.3}
    - {share_pct: 0.52, fico: 636, ltv_pct: 79.7, dti_pct: 24.6}
    - {share_pct: 1.13, fico: 636, ltv_pct: 79.7, dti_pct: 36.1}
    - {share_pct: 0.97, fico: 636, ltv_pct: 79.7, dti_pct: 43.0}
    - {share_pct: 0.47, fico: 683, ltv_pct: 67.9, dti_pct: 25.1}
    - {share_pct: 1.73, fico: 683, ltv_pct: 67.9, dti_pct: 36.6}
    - {share_pct: 2.09, fico: 683, ltv_pct: 67.9, dti_pct: 44.3}
    - {share_pct: 0.43, fico: 684, ltv_pct: 74.2, dti_pct: 25.2}
    - {share_pct: 1.15, fico: 684, ltv_pct: 74.2, dti_pct: 35.6}
    - {share_pct: 1.85, fico: 684, ltv_pct: 74.2, dti_pct: 44.7}
    - {share_pct: 1.41, fico: 682, ltv_pct: 79.4, dti_pct: 25.2}
    - {share_pct: 2.53, fico: 682, ltv_pct: 79.4, dti_pct: 36.3}
    - {share_pct: 3.88, fico: 682, ltv_pct: 79.4, dti_pct: 45.1}
    - {share_pct: 1.27, fico: 718, ltv_pct: 67.6, dti_pct: 25.2}
    - {share_pct: 1.88, fico: 718, ltv_pct: 67.6, dti_pct: 36.8}
    - {share_pct: 3.27, fico: 718, ltv_pct: 67.6, dti_pct: 45.6}
    - {share_pct: 1.13, fico: 721, ltv_pct: 74.0, dti_pct: 23.9}
    - {share_pct: 1.83, fico: 721, ltv_pct: 74.0, dti_pct: 35.5}
    - {share_pct: 3.03, fico: 721, ltv_pct: 74.0, dti_pct: 45.4}
    - {share_pct: 2.67, fico: 719, ltv_pct: 79.5, dti_pct: 24.6}
    - {share_pct: 4.79, fico: 719, ltv_pct: 79.5, dti_pct: 35.9}
    - {share_pct: 7.45, fico: 719, ltv_pct: 79.5, dti_pct: 44.8}
    - {share_pct: 0.71, fico: 750, ltv_pct: 66.7, dti_pct: 24.4}
    - {share_pct: 0.76, fico: 750, ltv_pct: 66.7, dti_pct: 35.7}
    - {share_pct: 0.90, fico: 750, ltv_pct: 66.7, dti_pct: 45.6}
    - {share_pct: 0.70, fico: 750, ltv_pct: 73.9, dti_pct: 24.6}
    - {share_pct: 0.96, fico: 750, ltv_pct: 73.9, dti_pct: 35.9}
    - {share_pct: 1.93, fico: 750, ltv_pct: 73.9, dti_pct: 45.1}
    - {share_pct: 1.67, fico: 750, ltv_pct: 79.3, dti_pct: 23.8}
    - {share_pct: 3.31, fico: 750, ltv_pct: 79.3, dti_pct: 36.3}
    - {share_pct: 3.99, fico: 750, ltv_pct: 79.3, dti_pct: 45.6}
    - {share_pct: 0.77, fico: 769, ltv_pct: 66.8, dti_pct: 23.4}
    - {share_pct: 1.25, fico: 769, ltv_pct: 66.8, dti_pct: 35.4}
    - {share_pct: 1.03, fico: 769, ltv_pct: 66.8, dti_pct: 45.6}
    - {share_pct: 1.03, fico: 769, ltv_pct: 74.0, dti_pct: 23.9}
    - {share_pct: 1.07, fico: 769, ltv_pct: 74.0, dti_pct: 35.4}
    - {share_pct: 1.73, fico: 769, ltv_pct: 74.0, dti_pct: 45.7}
    - {share_pct: 2.23, fico: 770, ltv_pct: 79.6, dti_pct: 24.5}
    - {share_pct: 2.78, fico: 770, ltv_pct: 79.6, dti_pct: 36.0}
    - {share_pct: 3.68, fico: 770, ltv_pct: 79.6, dti_pct: 45.4}
    - {share_pct: 0.96, fico: 797, ltv_pct: 66.7, dti_pct: 23.8}
    - {share_pct: 1.15, fico: 797, ltv_pct: 66.7, dti_pct: 35.6}
    - {share_pct: 1.67, fico: 797, ltv_pct: 66.7, dti_pct: 45.8}
    - {share_pct: 1.69, fico: 794, ltv_pct: 74.1, dti_pct: 23.5}
    - {share_pct: 1.60, fico: 794, ltv_pct: 74.1, dti_pct: 35.2}
    - {share_pct: 1.88, fico: 794, ltv_pct: 74.1, dti_pct: 45.7}
    - {share_pct: 3.68, fico: 794, ltv_pct: 79.6, dti_pct: 24.4}
    - {share_pct: 3.69, fico: 794, ltv_pct: 79.6, dti_pct: 36.0}
    - {share_pct: 4.15, fico: 794, ltv_pct: 79.6, dti_pct: 45.5}
provenance:
  pool.credit_mix:
    assumed: Freddie Mac's loans of 2020Q1 in bands of FICO, LTV and DTI, reweighted to the mean FICO, LTV and DTI of like CAS pools, 2018-C03 to 2019-R07
  pool.loan_count: {assumed: the cut-off balance over the mean loan of the year of origination}
