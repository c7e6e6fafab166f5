# Borrowers with an original LTV of 81-97%, for loans made from July 2019 to 2021.
pool:
  credit_mix:
    - {share_pct: 0.4, fico: 646, ltv_pct: 84.5, dti_pct: 37.0, mi_cover_pct: 12}
    - {share_pct: 0.4, fico: 642, ltv_pct: 89.2, dti_pct: 36.6, mi_cover_pct: 25}
    - {share_pct: 0.7, fico: 642, ltv_pct: 94.5, dti_pct: 37.6, mi_cover_pct: 30}
    - {share_pct: 1.0, fico: 686, ltv_pct: 84.3, dti_pct: 38.6, mi_cover_pct: 12}
    - {share_pct: 2.2, fico: 685, ltv_pct: 89.1, dti_pct: 39.7, mi_cover_pct: 25}
    - {share_pct: 4.4, fico: 685, ltv_pct: 94.6, dti_pct: 38.1, mi_cover_pct: 30}
    - {share_pct: 0.7, fico: 688, ltv_pct: 97.0, dti_pct: 35.6, mi_cover_pct: 35}
    - {share_pct: 3.2, fico: 724, ltv_pct: 84.0, dti_pct: 38.1, mi_cover_pct: 12}
    - {share_pct: 5.3, fico: 722, ltv_pct: 89.4, dti_pct: 37.7, mi_cover_pct: 25}
    - {share_pct: 12.8, fico: 721, ltv_pct: 94.7, dti_pct: 38.4, mi_cover_pct: 30}
    - {share_pct: 2.2, fico: 720, ltv_pct: 97.0, dti_pct: 37.5, mi_cover_pct: 35}
    - {share_pct: 2.2, fico: 750, ltv_pct: 84.2, dti_pct: 35.7, mi_cover_pct: 12}
    - {share_pct: 4.6, fico: 750, ltv_pct: 89.7, dti_pct: 35.7, mi_cover_pct: 25}
    - {share_pct: 8.6, fico: 750, ltv_pct: 94.5, dti_pct: 35.5, mi_cover_pct: 30}
    - {share_pct: 1.2, fico: 748, ltv_pct: 97.0, dti_pct: 37.0, mi_cover_pct: 35}
    - {share_pct: 2.6, fico: 769, ltv_pct: 84.3, dti_pct: 36.3, mi_cover_pct: 12}
    - {share_pct: 5.8, fico: 769, ltv_pct: 89.4, dti_pct: 36.4, mi_cover_pct: 25}
    - {share_pct: 11.2, fico: 770, ltv_pct: 94.5, dti_pct: 36.6, mi_cover_pct: 30}
    - {share_pct: 1.3, fico: 769, ltv_pct: 97.0, dti_pct: 37.4, mi_cover_pct: 35}
    - {share_pct: 3.7, fico: 794, ltv_pct: 84.3, dti_pct: 34.7, mi_cover_pct: 12}
    - {share_pct: 10.2, fico: 794, ltv_pct: 89.4, dti_pct: 34.8, mi_cover_pct: 25}
    - {share_pct: 13.9, fico: 795, ltv_pct: 94.5, dti_pct: 34.7, mi_cover_pct: 30}
    - {share_pct: 1.4, fico: 794, ltv_pct: 97.0, dti_pct: 36.2, mi_cover_pct: 35}
provenance:
  pool.credit_mix:
    assumed: Freddie Mac's loans of 2020Q1; standard insurance cover
  pool.loan_count: {assumed: the cut-off balance over the mean loan of the year of origination}
