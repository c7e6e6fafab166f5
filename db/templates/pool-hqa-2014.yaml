# Borrowers with an original LTV of 81-97%, for loans made from July 2013 to June 2017.
# Bands of FICO, then of LTV, then of DTI: to 30, 31-40 and 41-50. A DTI band under 0.25% joins its neighbour.
pool:
  credit_mix:
    - {share_pct: 0.74, fico: 643, ltv_pct: 84.4, dti_pct: 34.7, mi_cover_pct: 12}
    - {share_pct: 0.87, fico: 641, ltv_pct: 89.3, dti_pct: 36.0, mi_cover_pct: 25}
    - {share_pct: 0.45, fico: 639, ltv_pct: 94.6, dti_pct: 25.8, mi_cover_pct: 30}
    - {share_pct: 0.58, fico: 639, ltv_pct: 94.6, dti_pct: 35.4, mi_cover_pct: 30}
    - {share_pct: 0.51, fico: 639, ltv_pct: 94.6, dti_pct: 44.8, mi_cover_pct: 30}
    - {share_pct: 0.75, fico: 685, ltv_pct: 84.3, dti_pct: 32.5, mi_cover_pct: 12}
    - {share_pct: 0.53, fico: 685, ltv_pct: 84.3, dti_pct: 44.3, mi_cover_pct: 12}
    - {share_pct: 0.56, fico: 684, ltv_pct: 89.2, dti_pct: 25.4, mi_cover_pct: 25}
    - {share_pct: 0.92, fico: 684, ltv_pct: 89.2, dti_pct: 37.0, mi_cover_pct: 25}
    - {share_pct: 1.49, fico: 684, ltv_pct: 89.2, dti_pct: 43.8, mi_cover_pct: 25}
    - {share_pct: 1.23, fico: 684, ltv_pct: 94.6, dti_pct: 25.6, mi_cover_pct: 30}
    - {share_pct: 3.15, fico: 684, ltv_pct: 94.6, dti_pct: 36.2, mi_cover_pct: 30}
    - {share_pct: 2.43, fico: 684, ltv_pct: 94.6, dti_pct: 43.7, mi_cover_pct: 30}
    - {share_pct: 0.38, fico: 688, ltv_pct: 97.0, dti_pct: 27.6, mi_cover_pct: 35}
    - {share_pct: 0.57, fico: 688, ltv_pct: 97.0, dti_pct: 34.5, mi_cover_pct: 35}
    - {share_pct: 0.33, fico: 688, ltv_pct: 97.0, dti_pct: 43.0, mi_cover_pct: 35}
    - {share_pct: 0.80, fico: 724, ltv_pct: 84.1, dti_pct: 22.6, mi_cover_pct: 12}
    - {share_pct: 0.94, fico: 724, ltv_pct: 84.1, dti_pct: 35.8, mi_cover_pct: 12}
    - {share_pct: 1.32, fico: 724, ltv_pct: 84.1, dti_pct: 44.3, mi_cover_pct: 12}
    - {share_pct: 0.98, fico: 720, ltv_pct: 89.4, dti_pct: 22.1, mi_cover_pct: 25}
    - {share_pct: 3.03, fico: 720, ltv_pct: 89.4, dti_pct: 35.7, mi_cover_pct: 25}
    - {share_pct: 1.89, fico: 720, ltv_pct: 89.4, dti_pct: 44.2, mi_cover_pct: 25}
    - {share_pct: 3.73, fico: 720, ltv_pct: 94.7, dti_pct: 24.8, mi_cover_pct: 30}
    - {share_pct: 5.77, fico: 720, ltv_pct: 94.7, dti_pct: 36.2, mi_cover_pct: 30}
    - {share_pct: 6.09, fico: 720, ltv_pct: 94.7, dti_pct: 44.7, mi_cover_pct: 30}
    - {share_pct: 0.56, fico: 719, ltv_pct: 97.0, dti_pct: 25.3, mi_cover_pct: 35}
    - {share_pct: 1.08, fico: 719, ltv_pct: 97.0, dti_pct: 33.8, mi_cover_pct: 35}
    - {share_pct: 1.26, fico: 719, ltv_pct: 97.0, dti_pct: 43.1, mi_cover_pct: 35}
    - {share_pct: 0.66, fico: 750, ltv_pct: 84.3, dti_pct: 22.8, mi_cover_pct: 12}
    - {share_pct: 0.71, fico: 750, ltv_pct: 84.3, dti_pct: 35.8, mi_cover_pct: 12}
    - {share_pct: 0.51, fico: 750, ltv_pct: 84.3, dti_pct: 44.1, mi_cover_pct: 12}
    - {share_pct: 1.50, fico: 749, ltv_pct: 89.7, dti_pct: 23.7, mi_cover_pct: 25}
    - {share_pct: 1.97, fico: 749, ltv_pct: 89.7, dti_pct: 35.6, mi_cover_pct: 25}
    - {share_pct: 0.93, fico: 749, ltv_pct: 89.7, dti_pct: 45.6, mi_cover_pct: 25}
    - {share_pct: 3.73, fico: 749, ltv_pct: 94.5, dti_pct: 24.7, mi_cover_pct: 30}
    - {share_pct: 2.99, fico: 749, ltv_pct: 94.5, dti_pct: 35.6, mi_cover_pct: 30}
    - {share_pct: 2.56, fico: 749, ltv_pct: 94.5, dti_pct: 44.4, mi_cover_pct: 30}
    - {share_pct: 0.38, fico: 749, ltv_pct: 97.0, dti_pct: 20.0, mi_cover_pct: 35}
    - {share_pct: 0.38, fico: 749, ltv_pct: 97.0, dti_pct: 35.4, mi_cover_pct: 35}
    - {share_pct: 0.61, fico: 749, ltv_pct: 97.0, dti_pct: 42.8, mi_cover_pct: 35}
    - {share_pct: 0.67, fico: 769, ltv_pct: 84.3, dti_pct: 23.7, mi_cover_pct: 12}
    - {share_pct: 0.56, fico: 769, ltv_pct: 84.3, dti_pct: 35.5, mi_cover_pct: 12}
    - {share_pct: 0.68, fico: 769, ltv_pct: 84.3, dti_pct: 43.9, mi_cover_pct: 12}
    - {share_pct: 2.00, fico: 769, ltv_pct: 89.4, dti_pct: 25.1, mi_cover_pct: 25}
    - {share_pct: 1.30, fico: 769, ltv_pct: 89.4, dti_pct: 35.9, mi_cover_pct: 25}
    - {share_pct: 1.47, fico: 769, ltv_pct: 89.4, dti_pct: 45.4, mi_cover_pct: 25}
    - {share_pct: 3.32, fico: 770, ltv_pct: 94.5, dti_pct: 24.5, mi_cover_pct: 30}
    - {share_pct: 4.22, fico: 770, ltv_pct: 94.5, dti_pct: 35.9, mi_cover_pct: 30}
    - {share_pct: 2.65, fico: 770, ltv_pct: 94.5, dti_pct: 45.5, mi_cover_pct: 30}
    - {share_pct: 0.34, fico: 769, ltv_pct: 97.0, dti_pct: 28.2, mi_cover_pct: 35}
    - {share_pct: 0.55, fico: 769, ltv_pct: 97.0, dti_pct: 36.6, mi_cover_pct: 35}
    - {share_pct: 0.36, fico: 769, ltv_pct: 97.0, dti_pct: 43.9, mi_cover_pct: 35}
    - {share_pct: 1.10, fico: 794, ltv_pct: 84.3, dti_pct: 23.9, mi_cover_pct: 12}
    - {share_pct: 0.80, fico: 794, ltv_pct: 84.3, dti_pct: 35.6, mi_cover_pct: 12}
    - {share_pct: 0.54, fico: 794, ltv_pct: 84.3, dti_pct: 45.5, mi_cover_pct: 12}
    - {share_pct: 3.20, fico: 794, ltv_pct: 89.4, dti_pct: 23.6, mi_cover_pct: 25}
    - {share_pct: 2.33, fico: 794, ltv_pct: 89.4, dti_pct: 34.9, mi_cover_pct: 25}
    - {share_pct: 1.89, fico: 794, ltv_pct: 89.4, dti_pct: 44.9, mi_cover_pct: 25}
    - {share_pct: 4.64, fico: 794, ltv_pct: 94.5, dti_pct: 23.4, mi_cover_pct: 30}
    - {share_pct: 3.89, fico: 794, ltv_pct: 94.5, dti_pct: 35.8, mi_cover_pct: 30}
    - {share_pct: 2.49, fico: 794, ltv_pct: 94.5, dti_pct: 44.4, mi_cover_pct: 30}
    - {share_pct: 0.34, fico: 793, ltv_pct: 97.0, dti_pct: 25.3, mi_cover_pct: 35}
    - {share_pct: 0.47, fico: 793, ltv_pct: 97.0, dti_pct: 34.9, mi_cover_pct: 35}
    - {share_pct: 0.32, fico: 793, ltv_pct: 97.0, dti_pct: 44.3, mi_cover_pct: 35}
provenance:
  pool.credit_mix:
    assumed: Freddie Mac's loans of 2020Q1 in bands of FICO, LTV and DTI, reweighted to the mean FICO, LTV and DTI of like CAS pools, 2015-C01 to 2018-C02; standard insurance cover
  pool.loan_count: {assumed: the cut-off balance over the mean loan of the year of origination}
