# Borrowers with an original LTV of 81-97%, for loans made before July 2013.
# Bands of FICO, then of LTV, then of DTI: to 30, 31-40 and 41-50. A DTI band under 0.25% joins its neighbour.
pool:
  credit_mix:
    - {share_pct: 0.50, fico: 643, ltv_pct: 84.3, dti_pct: 33.2, mi_cover_pct: 12}
    - {share_pct: 0.41, fico: 641, ltv_pct: 89.2, dti_pct: 35.6, mi_cover_pct: 25}
    - {share_pct: 0.51, fico: 640, ltv_pct: 94.5, dti_pct: 35.0, mi_cover_pct: 30}
    - {share_pct: 0.74, fico: 686, ltv_pct: 84.3, dti_pct: 32.1, mi_cover_pct: 12}
    - {share_pct: 0.42, fico: 686, ltv_pct: 84.3, dti_pct: 44.2, mi_cover_pct: 12}
    - {share_pct: 0.43, fico: 684, ltv_pct: 89.1, dti_pct: 25.2, mi_cover_pct: 25}
    - {share_pct: 0.60, fico: 684, ltv_pct: 89.1, dti_pct: 36.9, mi_cover_pct: 25}
    - {share_pct: 0.88, fico: 684, ltv_pct: 89.1, dti_pct: 43.8, mi_cover_pct: 25}
    - {share_pct: 0.71, fico: 685, ltv_pct: 94.6, dti_pct: 25.3, mi_cover_pct: 30}
    - {share_pct: 1.49, fico: 685, ltv_pct: 94.6, dti_pct: 36.0, mi_cover_pct: 30}
    - {share_pct: 0.98, fico: 685, ltv_pct: 94.6, dti_pct: 43.7, mi_cover_pct: 30}
    - {share_pct: 0.54, fico: 688, ltv_pct: 97.0, dti_pct: 33.9, mi_cover_pct: 35}
    - {share_pct: 1.38, fico: 725, ltv_pct: 84.0, dti_pct: 22.0, mi_cover_pct: 12}
    - {share_pct: 1.19, fico: 725, ltv_pct: 84.0, dti_pct: 35.6, mi_cover_pct: 12}
    - {share_pct: 1.45, fico: 725, ltv_pct: 84.0, dti_pct: 44.1, mi_cover_pct: 12}
    - {share_pct: 1.20, fico: 721, ltv_pct: 89.2, dti_pct: 21.6, mi_cover_pct: 25}
    - {share_pct: 2.60, fico: 721, ltv_pct: 89.2, dti_pct: 35.6, mi_cover_pct: 25}
    - {share_pct: 1.46, fico: 721, ltv_pct: 89.2, dti_pct: 44.0, mi_cover_pct: 25}
    - {share_pct: 2.93, fico: 721, ltv_pct: 94.7, dti_pct: 24.3, mi_cover_pct: 30}
    - {share_pct: 3.52, fico: 721, ltv_pct: 94.7, dti_pct: 36.1, mi_cover_pct: 30}
    - {share_pct: 3.17, fico: 721, ltv_pct: 94.7, dti_pct: 44.6, mi_cover_pct: 30}
    - {share_pct: 0.37, fico: 720, ltv_pct: 97.0, dti_pct: 25.1, mi_cover_pct: 35}
    - {share_pct: 0.60, fico: 720, ltv_pct: 97.0, dti_pct: 33.7, mi_cover_pct: 35}
    - {share_pct: 0.58, fico: 720, ltv_pct: 97.0, dti_pct: 43.1, mi_cover_pct: 35}
    - {share_pct: 1.31, fico: 750, ltv_pct: 84.2, dti_pct: 22.3, mi_cover_pct: 12}
    - {share_pct: 1.12, fico: 750, ltv_pct: 84.2, dti_pct: 35.7, mi_cover_pct: 12}
    - {share_pct: 0.69, fico: 750, ltv_pct: 84.2, dti_pct: 44.0, mi_cover_pct: 12}
    - {share_pct: 2.06, fico: 750, ltv_pct: 89.7, dti_pct: 23.2, mi_cover_pct: 25}
    - {share_pct: 2.18, fico: 750, ltv_pct: 89.7, dti_pct: 35.5, mi_cover_pct: 25}
    - {share_pct: 0.83, fico: 750, ltv_pct: 89.7, dti_pct: 45.4, mi_cover_pct: 25}
    - {share_pct: 3.79, fico: 750, ltv_pct: 94.4, dti_pct: 24.5, mi_cover_pct: 30}
    - {share_pct: 2.38, fico: 750, ltv_pct: 94.4, dti_pct: 35.5, mi_cover_pct: 30}
    - {share_pct: 1.69, fico: 750, ltv_pct: 94.4, dti_pct: 44.2, mi_cover_pct: 30}
    - {share_pct: 0.37, fico: 750, ltv_pct: 97.0, dti_pct: 16.8, mi_cover_pct: 35}
    - {share_pct: 0.25, fico: 750, ltv_pct: 97.0, dti_pct: 35.3, mi_cover_pct: 35}
    - {share_pct: 0.36, fico: 750, ltv_pct: 97.0, dti_pct: 42.8, mi_cover_pct: 35}
    - {share_pct: 1.59, fico: 769, ltv_pct: 84.1, dti_pct: 23.5, mi_cover_pct: 12}
    - {share_pct: 1.04, fico: 769, ltv_pct: 84.1, dti_pct: 35.4, mi_cover_pct: 12}
    - {share_pct: 1.02, fico: 769, ltv_pct: 84.1, dti_pct: 43.8, mi_cover_pct: 12}
    - {share_pct: 3.27, fico: 769, ltv_pct: 89.3, dti_pct: 24.9, mi_cover_pct: 25}
    - {share_pct: 1.64, fico: 769, ltv_pct: 89.3, dti_pct: 35.7, mi_cover_pct: 25}
    - {share_pct: 1.57, fico: 769, ltv_pct: 89.3, dti_pct: 45.2, mi_cover_pct: 25}
    - {share_pct: 3.95, fico: 770, ltv_pct: 94.4, dti_pct: 24.1, mi_cover_pct: 30}
    - {share_pct: 3.94, fico: 770, ltv_pct: 94.4, dti_pct: 35.8, mi_cover_pct: 30}
    - {share_pct: 2.01, fico: 770, ltv_pct: 94.4, dti_pct: 45.3, mi_cover_pct: 30}
    - {share_pct: 0.30, fico: 769, ltv_pct: 97.0, dti_pct: 28.1, mi_cover_pct: 35}
    - {share_pct: 0.67, fico: 769, ltv_pct: 97.0, dti_pct: 39.1, mi_cover_pct: 35}
    - {share_pct: 3.12, fico: 794, ltv_pct: 84.2, dti_pct: 23.2, mi_cover_pct: 12}
    - {share_pct: 1.75, fico: 794, ltv_pct: 84.2, dti_pct: 35.5, mi_cover_pct: 12}
    - {share_pct: 0.97, fico: 794, ltv_pct: 84.2, dti_pct: 45.3, mi_cover_pct: 12}
    - {share_pct: 6.55, fico: 795, ltv_pct: 89.3, dti_pct: 23.2, mi_cover_pct: 25}
    - {share_pct: 3.68, fico: 795, ltv_pct: 89.3, dti_pct: 34.8, mi_cover_pct: 25}
    - {share_pct: 2.49, fico: 795, ltv_pct: 89.3, dti_pct: 44.7, mi_cover_pct: 25}
    - {share_pct: 6.84, fico: 795, ltv_pct: 94.4, dti_pct: 22.9, mi_cover_pct: 30}
    - {share_pct: 4.39, fico: 795, ltv_pct: 94.4, dti_pct: 35.6, mi_cover_pct: 30}
    - {share_pct: 2.40, fico: 795, ltv_pct: 94.4, dti_pct: 44.2, mi_cover_pct: 30}
    - {share_pct: 0.41, fico: 794, ltv_pct: 97.0, dti_pct: 25.1, mi_cover_pct: 35}
    - {share_pct: 0.45, fico: 794, ltv_pct: 97.0, dti_pct: 34.9, mi_cover_pct: 35}
    - {share_pct: 0.26, fico: 794, ltv_pct: 97.0, dti_pct: 44.3, mi_cover_pct: 35}
provenance:
  pool.credit_mix:
    assumed: Freddie Mac's loans of 2020Q1 in bands of FICO, LTV and DTI, reweighted to the mean FICO, LTV and DTI of like CAS pools, 2013-C01 to 2014-C03; standard insurance cover
  pool.loan_count: {assumed: the cut-off balance over the mean loan of the year of origination}
