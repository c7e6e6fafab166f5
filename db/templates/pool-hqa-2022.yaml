# Borrowers with an original LTV of 81-97%, for loans made from 2022.
# Bands of FICO, then of LTV, then of DTI: to 30, 31-40 and 41-50. A DTI band under 0.25% joins its neighbour.
pool:
  credit_mix:
    - {share_pct: 0.40, fico: 647, ltv_pct: 84.6, dti_pct: 38.4, mi_cover_pct: 12}
    - {share_pct: 0.42, fico: 642, ltv_pct: 89.2, dti_pct: 37.2, mi_cover_pct: 25}
    - {share_pct: 0.35, fico: 643, ltv_pct: 94.5, dti_pct: 33.2, mi_cover_pct: 30}
    - {share_pct: 0.33, fico: 643, ltv_pct: 94.5, dti_pct: 44.9, mi_cover_pct: 30}
    - {share_pct: 0.46, fico: 686, ltv_pct: 84.2, dti_pct: 33.5, mi_cover_pct: 12}
    - {share_pct: 0.58, fico: 686, ltv_pct: 84.2, dti_pct: 44.4, mi_cover_pct: 12}
    - {share_pct: 0.83, fico: 686, ltv_pct: 89.1, dti_pct: 34.5, mi_cover_pct: 25}
    - {share_pct: 1.46, fico: 686, ltv_pct: 89.1, dti_pct: 44.2, mi_cover_pct: 25}
    - {share_pct: 0.43, fico: 685, ltv_pct: 94.5, dti_pct: 26.1, mi_cover_pct: 30}
    - {share_pct: 1.85, fico: 685, ltv_pct: 94.5, dti_pct: 36.6, mi_cover_pct: 30}
    - {share_pct: 2.05, fico: 685, ltv_pct: 94.5, dti_pct: 44.0, mi_cover_pct: 30}
    - {share_pct: 0.44, fico: 688, ltv_pct: 97.0, dti_pct: 32.7, mi_cover_pct: 35}
    - {share_pct: 0.26, fico: 688, ltv_pct: 97.0, dti_pct: 43.0, mi_cover_pct: 35}
    - {share_pct: 0.43, fico: 724, ltv_pct: 84.0, dti_pct: 24.3, mi_cover_pct: 12}
    - {share_pct: 0.91, fico: 724, ltv_pct: 84.0, dti_pct: 36.3, mi_cover_pct: 12}
    - {share_pct: 1.93, fico: 724, ltv_pct: 84.0, dti_pct: 44.5, mi_cover_pct: 12}
    - {share_pct: 0.43, fico: 722, ltv_pct: 89.4, dti_pct: 23.0, mi_cover_pct: 25}
    - {share_pct: 2.49, fico: 722, ltv_pct: 89.4, dti_pct: 36.1, mi_cover_pct: 25}
    - {share_pct: 2.48, fico: 722, ltv_pct: 89.4, dti_pct: 44.5, mi_cover_pct: 25}
    - {share_pct: 1.65, fico: 721, ltv_pct: 94.7, dti_pct: 25.7, mi_cover_pct: 30}
    - {share_pct: 4.35, fico: 721, ltv_pct: 94.7, dti_pct: 36.6, mi_cover_pct: 30}
    - {share_pct: 7.04, fico: 721, ltv_pct: 94.7, dti_pct: 45.1, mi_cover_pct: 30}
    - {share_pct: 0.93, fico: 720, ltv_pct: 97.0, dti_pct: 32.0, mi_cover_pct: 35}
    - {share_pct: 1.28, fico: 720, ltv_pct: 97.0, dti_pct: 43.2, mi_cover_pct: 35}
    - {share_pct: 0.41, fico: 751, ltv_pct: 84.1, dti_pct: 23.9, mi_cover_pct: 12}
    - {share_pct: 0.83, fico: 751, ltv_pct: 84.1, dti_pct: 36.2, mi_cover_pct: 12}
    - {share_pct: 0.92, fico: 751, ltv_pct: 84.1, dti_pct: 44.5, mi_cover_pct: 12}
    - {share_pct: 0.86, fico: 750, ltv_pct: 89.7, dti_pct: 24.5, mi_cover_pct: 25}
    - {share_pct: 2.05, fico: 750, ltv_pct: 89.7, dti_pct: 36.1, mi_cover_pct: 25}
    - {share_pct: 1.57, fico: 750, ltv_pct: 89.7, dti_pct: 46.0, mi_cover_pct: 25}
    - {share_pct: 2.04, fico: 750, ltv_pct: 94.6, dti_pct: 25.3, mi_cover_pct: 30}
    - {share_pct: 2.77, fico: 750, ltv_pct: 94.6, dti_pct: 35.9, mi_cover_pct: 30}
    - {share_pct: 3.63, fico: 750, ltv_pct: 94.6, dti_pct: 44.7, mi_cover_pct: 30}
    - {share_pct: 0.50, fico: 748, ltv_pct: 97.0, dti_pct: 31.8, mi_cover_pct: 35}
    - {share_pct: 0.76, fico: 748, ltv_pct: 97.0, dti_pct: 42.9, mi_cover_pct: 35}
    - {share_pct: 0.50, fico: 769, ltv_pct: 84.4, dti_pct: 24.3, mi_cover_pct: 12}
    - {share_pct: 0.76, fico: 769, ltv_pct: 84.4, dti_pct: 35.9, mi_cover_pct: 12}
    - {share_pct: 1.36, fico: 769, ltv_pct: 84.4, dti_pct: 44.3, mi_cover_pct: 12}
    - {share_pct: 1.45, fico: 769, ltv_pct: 89.5, dti_pct: 25.6, mi_cover_pct: 25}
    - {share_pct: 1.55, fico: 769, ltv_pct: 89.5, dti_pct: 36.1, mi_cover_pct: 25}
    - {share_pct: 2.85, fico: 769, ltv_pct: 89.5, dti_pct: 45.7, mi_cover_pct: 25}
    - {share_pct: 2.12, fico: 770, ltv_pct: 94.5, dti_pct: 25.5, mi_cover_pct: 30}
    - {share_pct: 4.63, fico: 770, ltv_pct: 94.5, dti_pct: 36.3, mi_cover_pct: 30}
    - {share_pct: 4.61, fico: 770, ltv_pct: 94.5, dti_pct: 45.9, mi_cover_pct: 30}
    - {share_pct: 0.82, fico: 769, ltv_pct: 97.0, dti_pct: 34.4, mi_cover_pct: 35}
    - {share_pct: 0.55, fico: 769, ltv_pct: 97.0, dti_pct: 44.1, mi_cover_pct: 35}
    - {share_pct: 1.01, fico: 794, ltv_pct: 84.3, dti_pct: 25.1, mi_cover_pct: 12}
    - {share_pct: 1.28, fico: 794, ltv_pct: 84.3, dti_pct: 35.9, mi_cover_pct: 12}
    - {share_pct: 1.40, fico: 794, ltv_pct: 84.3, dti_pct: 45.7, mi_cover_pct: 12}
    - {share_pct: 2.59, fico: 794, ltv_pct: 89.4, dti_pct: 24.4, mi_cover_pct: 25}
    - {share_pct: 3.24, fico: 794, ltv_pct: 89.4, dti_pct: 35.4, mi_cover_pct: 25}
    - {share_pct: 4.30, fico: 794, ltv_pct: 89.4, dti_pct: 45.2, mi_cover_pct: 25}
    - {share_pct: 3.33, fico: 795, ltv_pct: 94.5, dti_pct: 24.4, mi_cover_pct: 30}
    - {share_pct: 5.09, fico: 795, ltv_pct: 94.5, dti_pct: 36.2, mi_cover_pct: 30}
    - {share_pct: 5.03, fico: 795, ltv_pct: 94.5, dti_pct: 44.8, mi_cover_pct: 30}
    - {share_pct: 0.26, fico: 794, ltv_pct: 97.0, dti_pct: 26.2, mi_cover_pct: 35}
    - {share_pct: 0.55, fico: 794, ltv_pct: 97.0, dti_pct: 35.2, mi_cover_pct: 35}
    - {share_pct: 0.60, fico: 794, ltv_pct: 97.0, dti_pct: 44.4, mi_cover_pct: 35}
provenance:
  pool.credit_mix:
    assumed: Freddie Mac's loans of 2020Q1 in bands of FICO, LTV and DTI, reweighted to the mean DTI of 30 loans of 2024-26; standard insurance cover
  pool.loan_count: {assumed: the cut-off balance over the mean loan of the year of origination}
