# Borrowers with an original LTV of 81-97%, for loans made before July 2013.
pool:
  credit_mix:
    - {share_pct: 0.5, fico: 643, ltv_pct: 84.3, dti_pct: 33.2, mi_cover_pct: 12}
    - {share_pct: 0.4, fico: 641, ltv_pct: 89.2, dti_pct: 35.6, mi_cover_pct: 25}
    - {share_pct: 0.5, fico: 640, ltv_pct: 94.5, dti_pct: 35.0, mi_cover_pct: 30}
    - {share_pct: 1.2, fico: 686, ltv_pct: 84.3, dti_pct: 36.5, mi_cover_pct: 12}
    - {share_pct: 1.9, fico: 684, ltv_pct: 89.1, dti_pct: 37.5, mi_cover_pct: 25}
    - {share_pct: 3.2, fico: 685, ltv_pct: 94.6, dti_pct: 36.0, mi_cover_pct: 30}
    - {share_pct: 0.5, fico: 688, ltv_pct: 97.0, dti_pct: 33.9, mi_cover_pct: 35}
    - {share_pct: 4.0, fico: 725, ltv_pct: 84.0, dti_pct: 34.0, mi_cover_pct: 12}
    - {share_pct: 5.3, fico: 721, ltv_pct: 89.2, dti_pct: 34.7, mi_cover_pct: 25}
    - {share_pct: 9.6, fico: 721, ltv_pct: 94.7, dti_pct: 35.3, mi_cover_pct: 30}
    - {share_pct: 1.6, fico: 720, ltv_pct: 97.0, dti_pct: 35.2, mi_cover_pct: 35}
    - {share_pct: 3.1, fico: 750, ltv_pct: 84.2, dti_pct: 32.0, mi_cover_pct: 12}
    - {share_pct: 5.1, fico: 750, ltv_pct: 89.7, dti_pct: 32.1, mi_cover_pct: 25}
    - {share_pct: 7.9, fico: 750, ltv_pct: 94.4, dti_pct: 32.0, mi_cover_pct: 30}
    - {share_pct: 1.0, fico: 750, ltv_pct: 97.0, dti_pct: 31.1, mi_cover_pct: 35}
    - {share_pct: 3.6, fico: 769, ltv_pct: 84.1, dti_pct: 32.5, mi_cover_pct: 12}
    - {share_pct: 6.5, fico: 769, ltv_pct: 89.3, dti_pct: 32.5, mi_cover_pct: 25}
    - {share_pct: 9.9, fico: 770, ltv_pct: 94.4, dti_pct: 33.0, mi_cover_pct: 30}
    - {share_pct: 1.0, fico: 769, ltv_pct: 97.0, dti_pct: 35.7, mi_cover_pct: 35}
    - {share_pct: 5.8, fico: 794, ltv_pct: 84.2, dti_pct: 30.6, mi_cover_pct: 12}
    - {share_pct: 12.7, fico: 795, ltv_pct: 89.3, dti_pct: 30.8, mi_cover_pct: 25}
    - {share_pct: 13.6, fico: 795, ltv_pct: 94.4, dti_pct: 30.7, mi_cover_pct: 30}
    - {share_pct: 1.1, fico: 794, ltv_pct: 97.0, dti_pct: 33.5, mi_cover_pct: 35}
provenance:
  pool.credit_mix:
    assumed: Freddie Mac's loans of 2020Q1, reweighted to the mean FICO, LTV and DTI of like CAS pools, 2013-C01 to 2014-C03; standard insurance cover
  pool.loan_count: {assumed: the cut-off balance over the mean loan of the year of origination}
