# Borrowers with an original LTV of 81-97%, for loans made from 2022.
pool:
  credit_mix:
    - {share_pct: 0.4, fico: 647, ltv_pct: 84.6, dti_pct: 38.4, mi_cover_pct: 12}
    - {share_pct: 0.4, fico: 642, ltv_pct: 89.2, dti_pct: 37.2, mi_cover_pct: 25}
    - {share_pct: 0.7, fico: 643, ltv_pct: 94.5, dti_pct: 38.9, mi_cover_pct: 30}
    - {share_pct: 1.0, fico: 686, ltv_pct: 84.2, dti_pct: 39.5, mi_cover_pct: 12}
    - {share_pct: 2.3, fico: 686, ltv_pct: 89.1, dti_pct: 40.7, mi_cover_pct: 25}
    - {share_pct: 4.3, fico: 685, ltv_pct: 94.5, dti_pct: 39.0, mi_cover_pct: 30}
    - {share_pct: 0.7, fico: 688, ltv_pct: 97.0, dti_pct: 36.5, mi_cover_pct: 35}
    - {share_pct: 3.3, fico: 724, ltv_pct: 84.0, dti_pct: 39.6, mi_cover_pct: 12}
    - {share_pct: 5.4, fico: 722, ltv_pct: 89.4, dti_pct: 38.9, mi_cover_pct: 25}
    - {share_pct: 13.0, fico: 721, ltv_pct: 94.7, dti_pct: 39.8, mi_cover_pct: 30}
    - {share_pct: 2.2, fico: 720, ltv_pct: 97.0, dti_pct: 38.5, mi_cover_pct: 35}
    - {share_pct: 2.2, fico: 751, ltv_pct: 84.1, dti_pct: 37.4, mi_cover_pct: 12}
    - {share_pct: 4.5, fico: 750, ltv_pct: 89.7, dti_pct: 37.3, mi_cover_pct: 25}
    - {share_pct: 8.4, fico: 750, ltv_pct: 94.6, dti_pct: 37.1, mi_cover_pct: 30}
    - {share_pct: 1.3, fico: 748, ltv_pct: 97.0, dti_pct: 38.5, mi_cover_pct: 35}
    - {share_pct: 2.6, fico: 769, ltv_pct: 84.4, dti_pct: 38.0, mi_cover_pct: 12}
    - {share_pct: 5.8, fico: 769, ltv_pct: 89.5, dti_pct: 38.2, mi_cover_pct: 25}
    - {share_pct: 11.4, fico: 770, ltv_pct: 94.5, dti_pct: 38.2, mi_cover_pct: 30}
    - {share_pct: 1.4, fico: 769, ltv_pct: 97.0, dti_pct: 38.3, mi_cover_pct: 35}
    - {share_pct: 3.7, fico: 794, ltv_pct: 84.3, dti_pct: 36.7, mi_cover_pct: 12}
    - {share_pct: 10.1, fico: 794, ltv_pct: 89.4, dti_pct: 36.7, mi_cover_pct: 25}
    - {share_pct: 13.5, fico: 795, ltv_pct: 94.5, dti_pct: 36.5, mi_cover_pct: 30}
    - {share_pct: 1.4, fico: 794, ltv_pct: 97.0, dti_pct: 37.5, mi_cover_pct: 35}
provenance:
  pool.credit_mix:
    assumed: Freddie Mac's loans of 2020Q1, reweighted to the mean DTI of 30 loans of 2024-26; standard insurance cover
  pool.loan_count: {assumed: the cut-off balance over the mean loan of the year of origination}
