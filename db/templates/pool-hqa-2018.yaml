# Borrowers with an original LTV of 81-97%, for loans made from July 2017 to June 2019.
# Bands of FICO, then of LTV, then of DTI: to 30, 31-40 and 41-50. A DTI band under 0.25% joins its neighbour.
pool:
  credit_mix:
    - {share_pct: 0.61, fico: 646, ltv_pct: 84.6, dti_pct: 38.1, mi_cover_pct: 12}
    - {share_pct: 0.70, fico: 642, ltv_pct: 89.3, dti_pct: 35.0, mi_cover_pct: 25}
    - {share_pct: 0.25, fico: 642, ltv_pct: 89.3, dti_pct: 42.9, mi_cover_pct: 25}
    - {share_pct: 0.40, fico: 640, ltv_pct: 94.6, dti_pct: 26.0, mi_cover_pct: 30}
    - {share_pct: 0.79, fico: 640, ltv_pct: 94.6, dti_pct: 36.0, mi_cover_pct: 30}
    - {share_pct: 1.13, fico: 640, ltv_pct: 94.6, dti_pct: 44.9, mi_cover_pct: 30}
    - {share_pct: 0.46, fico: 685, ltv_pct: 84.3, dti_pct: 33.5, mi_cover_pct: 12}
    - {share_pct: 0.58, fico: 685, ltv_pct: 84.3, dti_pct: 44.4, mi_cover_pct: 12}
    - {share_pct: 0.32, fico: 685, ltv_pct: 89.2, dti_pct: 25.9, mi_cover_pct: 25}
    - {share_pct: 0.91, fico: 685, ltv_pct: 89.2, dti_pct: 37.3, mi_cover_pct: 25}
    - {share_pct: 2.07, fico: 685, ltv_pct: 89.2, dti_pct: 44.1, mi_cover_pct: 25}
    - {share_pct: 0.92, fico: 684, ltv_pct: 94.6, dti_pct: 26.2, mi_cover_pct: 30}
    - {share_pct: 4.02, fico: 684, ltv_pct: 94.6, dti_pct: 36.6, mi_cover_pct: 30}
    - {share_pct: 4.55, fico: 684, ltv_pct: 94.6, dti_pct: 43.9, mi_cover_pct: 30}
    - {share_pct: 0.34, fico: 687, ltv_pct: 97.0, dti_pct: 28.0, mi_cover_pct: 35}
    - {share_pct: 0.75, fico: 687, ltv_pct: 97.0, dti_pct: 34.9, mi_cover_pct: 35}
    - {share_pct: 0.68, fico: 687, ltv_pct: 97.0, dti_pct: 43.0, mi_cover_pct: 35}
    - {share_pct: 0.26, fico: 723, ltv_pct: 84.2, dti_pct: 24.3, mi_cover_pct: 12}
    - {share_pct: 0.60, fico: 723, ltv_pct: 84.2, dti_pct: 36.3, mi_cover_pct: 12}
    - {share_pct: 1.29, fico: 723, ltv_pct: 84.2, dti_pct: 44.6, mi_cover_pct: 12}
    - {share_pct: 0.41, fico: 721, ltv_pct: 89.5, dti_pct: 23.2, mi_cover_pct: 25}
    - {share_pct: 2.61, fico: 721, ltv_pct: 89.5, dti_pct: 36.1, mi_cover_pct: 25}
    - {share_pct: 2.47, fico: 721, ltv_pct: 89.5, dti_pct: 44.6, mi_cover_pct: 25}
    - {share_pct: 2.44, fico: 719, ltv_pct: 94.7, dti_pct: 25.8, mi_cover_pct: 30}
    - {share_pct: 6.77, fico: 719, ltv_pct: 94.7, dti_pct: 36.6, mi_cover_pct: 30}
    - {share_pct: 10.90, fico: 719, ltv_pct: 94.7, dti_pct: 45.0, mi_cover_pct: 30}
    - {share_pct: 0.42, fico: 719, ltv_pct: 97.0, dti_pct: 25.9, mi_cover_pct: 35}
    - {share_pct: 1.26, fico: 719, ltv_pct: 97.0, dti_pct: 34.2, mi_cover_pct: 35}
    - {share_pct: 2.34, fico: 719, ltv_pct: 97.0, dti_pct: 43.2, mi_cover_pct: 35}
    - {share_pct: 0.62, fico: 750, ltv_pct: 84.2, dti_pct: 32.1, mi_cover_pct: 12}
    - {share_pct: 0.46, fico: 750, ltv_pct: 84.2, dti_pct: 44.4, mi_cover_pct: 12}
    - {share_pct: 0.66, fico: 749, ltv_pct: 89.7, dti_pct: 24.6, mi_cover_pct: 25}
    - {share_pct: 1.54, fico: 749, ltv_pct: 89.7, dti_pct: 36.0, mi_cover_pct: 25}
    - {share_pct: 1.24, fico: 749, ltv_pct: 89.7, dti_pct: 46.1, mi_cover_pct: 25}
    - {share_pct: 2.15, fico: 749, ltv_pct: 94.6, dti_pct: 25.3, mi_cover_pct: 30}
    - {share_pct: 3.07, fico: 749, ltv_pct: 94.6, dti_pct: 35.9, mi_cover_pct: 30}
    - {share_pct: 4.18, fico: 749, ltv_pct: 94.6, dti_pct: 44.8, mi_cover_pct: 30}
    - {share_pct: 0.67, fico: 748, ltv_pct: 97.0, dti_pct: 32.1, mi_cover_pct: 35}
    - {share_pct: 1.04, fico: 748, ltv_pct: 97.0, dti_pct: 42.9, mi_cover_pct: 35}
    - {share_pct: 0.51, fico: 769, ltv_pct: 84.4, dti_pct: 31.4, mi_cover_pct: 12}
    - {share_pct: 0.59, fico: 769, ltv_pct: 84.4, dti_pct: 44.2, mi_cover_pct: 12}
    - {share_pct: 0.85, fico: 769, ltv_pct: 89.5, dti_pct: 25.7, mi_cover_pct: 25}
    - {share_pct: 0.98, fico: 769, ltv_pct: 89.5, dti_pct: 36.2, mi_cover_pct: 25}
    - {share_pct: 1.80, fico: 769, ltv_pct: 89.5, dti_pct: 45.8, mi_cover_pct: 25}
    - {share_pct: 1.83, fico: 769, ltv_pct: 94.6, dti_pct: 25.6, mi_cover_pct: 30}
    - {share_pct: 4.16, fico: 769, ltv_pct: 94.6, dti_pct: 36.3, mi_cover_pct: 30}
    - {share_pct: 4.30, fico: 769, ltv_pct: 94.6, dti_pct: 45.9, mi_cover_pct: 30}
    - {share_pct: 0.25, fico: 769, ltv_pct: 97.0, dti_pct: 28.3, mi_cover_pct: 35}
    - {share_pct: 0.63, fico: 769, ltv_pct: 97.0, dti_pct: 36.9, mi_cover_pct: 35}
    - {share_pct: 0.61, fico: 769, ltv_pct: 97.0, dti_pct: 44.1, mi_cover_pct: 35}
    - {share_pct: 0.32, fico: 793, ltv_pct: 84.5, dti_pct: 25.2, mi_cover_pct: 12}
    - {share_pct: 0.41, fico: 793, ltv_pct: 84.5, dti_pct: 35.9, mi_cover_pct: 12}
    - {share_pct: 0.47, fico: 793, ltv_pct: 84.5, dti_pct: 45.9, mi_cover_pct: 12}
    - {share_pct: 1.19, fico: 793, ltv_pct: 89.5, dti_pct: 24.5, mi_cover_pct: 25}
    - {share_pct: 1.56, fico: 793, ltv_pct: 89.5, dti_pct: 35.4, mi_cover_pct: 25}
    - {share_pct: 2.08, fico: 793, ltv_pct: 89.5, dti_pct: 45.3, mi_cover_pct: 25}
    - {share_pct: 2.27, fico: 794, ltv_pct: 94.6, dti_pct: 24.5, mi_cover_pct: 30}
    - {share_pct: 3.58, fico: 794, ltv_pct: 94.6, dti_pct: 36.3, mi_cover_pct: 30}
    - {share_pct: 3.53, fico: 794, ltv_pct: 94.6, dti_pct: 44.8, mi_cover_pct: 30}
    - {share_pct: 0.68, fico: 793, ltv_pct: 97.0, dti_pct: 32.3, mi_cover_pct: 35}
    - {share_pct: 0.52, fico: 793, ltv_pct: 97.0, dti_pct: 44.4, mi_cover_pct: 35}
provenance:
  pool.credit_mix:
    assumed: Freddie Mac's loans of 2020Q1 in bands of FICO, LTV and DTI, reweighted to the mean FICO, LTV and DTI of like CAS pools, 2018-C03 to 2019-R07; standard insurance cover
  pool.loan_count: {assumed: the cut-off balance over the mean loan of the year of origination}
