# Borrowers with an original LTV of 81-97%, for loans made from July 2019 to 2021.
# Bands of FICO, then of LTV, then of DTI: to 30, 31-40 and 41-50. A DTI band under 0.25% joins its neighbour.
pool:
  credit_mix:
    - {share_pct: 0.42, fico: 646, ltv_pct: 84.5, dti_pct: 37.0, mi_cover_pct: 12}
    - {share_pct: 0.45, fico: 642, ltv_pct: 89.2, dti_pct: 36.6, mi_cover_pct: 25}
    - {share_pct: 0.42, fico: 642, ltv_pct: 94.5, dti_pct: 32.4, mi_cover_pct: 30}
    - {share_pct: 0.30, fico: 642, ltv_pct: 94.5, dti_pct: 44.8, mi_cover_pct: 30}
    - {share_pct: 0.53, fico: 686, ltv_pct: 84.3, dti_pct: 33.1, mi_cover_pct: 12}
    - {share_pct: 0.51, fico: 686, ltv_pct: 84.3, dti_pct: 44.3, mi_cover_pct: 12}
    - {share_pct: 0.28, fico: 685, ltv_pct: 89.1, dti_pct: 25.7, mi_cover_pct: 25}
    - {share_pct: 0.65, fico: 685, ltv_pct: 89.1, dti_pct: 37.3, mi_cover_pct: 25}
    - {share_pct: 1.29, fico: 685, ltv_pct: 89.1, dti_pct: 44.0, mi_cover_pct: 25}
    - {share_pct: 0.58, fico: 685, ltv_pct: 94.6, dti_pct: 25.8, mi_cover_pct: 30}
    - {share_pct: 1.96, fico: 685, ltv_pct: 94.6, dti_pct: 36.4, mi_cover_pct: 30}
    - {share_pct: 1.83, fico: 685, ltv_pct: 94.6, dti_pct: 43.9, mi_cover_pct: 30}
    - {share_pct: 0.75, fico: 688, ltv_pct: 97.0, dti_pct: 35.6, mi_cover_pct: 35}
    - {share_pct: 0.59, fico: 724, ltv_pct: 84.0, dti_pct: 23.6, mi_cover_pct: 12}
    - {share_pct: 0.94, fico: 724, ltv_pct: 84.0, dti_pct: 36.1, mi_cover_pct: 12}
    - {share_pct: 1.65, fico: 724, ltv_pct: 84.0, dti_pct: 44.3, mi_cover_pct: 12}
    - {share_pct: 0.62, fico: 722, ltv_pct: 89.4, dti_pct: 22.6, mi_cover_pct: 25}
    - {share_pct: 2.61, fico: 722, ltv_pct: 89.4, dti_pct: 35.9, mi_cover_pct: 25}
    - {share_pct: 2.12, fico: 722, ltv_pct: 89.4, dti_pct: 44.4, mi_cover_pct: 25}
    - {share_pct: 2.23, fico: 721, ltv_pct: 94.7, dti_pct: 25.2, mi_cover_pct: 30}
    - {share_pct: 4.53, fico: 721, ltv_pct: 94.7, dti_pct: 36.4, mi_cover_pct: 30}
    - {share_pct: 6.04, fico: 721, ltv_pct: 94.7, dti_pct: 44.9, mi_cover_pct: 30}
    - {share_pct: 0.32, fico: 720, ltv_pct: 97.0, dti_pct: 25.7, mi_cover_pct: 35}
    - {share_pct: 0.77, fico: 720, ltv_pct: 97.0, dti_pct: 33.9, mi_cover_pct: 35}
    - {share_pct: 1.14, fico: 720, ltv_pct: 97.0, dti_pct: 43.2, mi_cover_pct: 35}
    - {share_pct: 0.56, fico: 750, ltv_pct: 84.2, dti_pct: 23.4, mi_cover_pct: 12}
    - {share_pct: 0.85, fico: 750, ltv_pct: 84.2, dti_pct: 36.0, mi_cover_pct: 12}
    - {share_pct: 0.77, fico: 750, ltv_pct: 84.2, dti_pct: 44.3, mi_cover_pct: 12}
    - {share_pct: 1.16, fico: 750, ltv_pct: 89.7, dti_pct: 24.1, mi_cover_pct: 25}
    - {share_pct: 2.11, fico: 750, ltv_pct: 89.7, dti_pct: 35.9, mi_cover_pct: 25}
    - {share_pct: 1.28, fico: 750, ltv_pct: 89.7, dti_pct: 45.8, mi_cover_pct: 25}
    - {share_pct: 2.71, fico: 750, ltv_pct: 94.5, dti_pct: 25.0, mi_cover_pct: 30}
    - {share_pct: 2.87, fico: 750, ltv_pct: 94.5, dti_pct: 35.8, mi_cover_pct: 30}
    - {share_pct: 3.06, fico: 750, ltv_pct: 94.5, dti_pct: 44.6, mi_cover_pct: 30}
    - {share_pct: 0.58, fico: 748, ltv_pct: 97.0, dti_pct: 30.2, mi_cover_pct: 35}
    - {share_pct: 0.67, fico: 748, ltv_pct: 97.0, dti_pct: 42.9, mi_cover_pct: 35}
    - {share_pct: 0.67, fico: 769, ltv_pct: 84.3, dti_pct: 24.0, mi_cover_pct: 12}
    - {share_pct: 0.77, fico: 769, ltv_pct: 84.3, dti_pct: 35.7, mi_cover_pct: 12}
    - {share_pct: 1.14, fico: 769, ltv_pct: 84.3, dti_pct: 44.1, mi_cover_pct: 12}
    - {share_pct: 1.88, fico: 769, ltv_pct: 89.4, dti_pct: 25.4, mi_cover_pct: 25}
    - {share_pct: 1.57, fico: 769, ltv_pct: 89.4, dti_pct: 36.0, mi_cover_pct: 25}
    - {share_pct: 2.31, fico: 769, ltv_pct: 89.4, dti_pct: 45.6, mi_cover_pct: 25}
    - {share_pct: 2.78, fico: 770, ltv_pct: 94.5, dti_pct: 25.0, mi_cover_pct: 30}
    - {share_pct: 4.70, fico: 770, ltv_pct: 94.5, dti_pct: 36.1, mi_cover_pct: 30}
    - {share_pct: 3.74, fico: 770, ltv_pct: 94.5, dti_pct: 45.7, mi_cover_pct: 30}
    - {share_pct: 0.28, fico: 769, ltv_pct: 97.0, dti_pct: 28.2, mi_cover_pct: 35}
    - {share_pct: 0.59, fico: 769, ltv_pct: 97.0, dti_pct: 36.7, mi_cover_pct: 35}
    - {share_pct: 0.46, fico: 769, ltv_pct: 97.0, dti_pct: 44.1, mi_cover_pct: 35}
    - {share_pct: 1.32, fico: 794, ltv_pct: 84.3, dti_pct: 24.5, mi_cover_pct: 12}
    - {share_pct: 1.28, fico: 794, ltv_pct: 84.3, dti_pct: 35.8, mi_cover_pct: 12}
    - {share_pct: 1.12, fico: 794, ltv_pct: 84.3, dti_pct: 45.6, mi_cover_pct: 12}
    - {share_pct: 3.43, fico: 794, ltv_pct: 89.4, dti_pct: 24.0, mi_cover_pct: 25}
    - {share_pct: 3.30, fico: 794, ltv_pct: 89.4, dti_pct: 35.2, mi_cover_pct: 25}
    - {share_pct: 3.48, fico: 794, ltv_pct: 89.4, dti_pct: 45.1, mi_cover_pct: 25}
    - {share_pct: 4.42, fico: 795, ltv_pct: 94.5, dti_pct: 23.9, mi_cover_pct: 30}
    - {share_pct: 5.10, fico: 795, ltv_pct: 94.5, dti_pct: 36.0, mi_cover_pct: 30}
    - {share_pct: 4.12, fico: 795, ltv_pct: 94.5, dti_pct: 44.6, mi_cover_pct: 30}
    - {share_pct: 0.33, fico: 794, ltv_pct: 97.0, dti_pct: 25.8, mi_cover_pct: 35}
    - {share_pct: 0.56, fico: 794, ltv_pct: 97.0, dti_pct: 35.1, mi_cover_pct: 35}
    - {share_pct: 0.50, fico: 794, ltv_pct: 97.0, dti_pct: 44.4, mi_cover_pct: 35}
provenance:
  pool.credit_mix:
    assumed: Freddie Mac's loans of 2020Q1 in bands of FICO, LTV and DTI; standard insurance cover
  pool.loan_count: {assumed: the cut-off balance over the mean loan of the year of origination}
