# Borrowers with an original LTV of 81-97%, for loans made from July 2017 to June 2019.
pool:
  credit_mix:
    - {share_pct: 0.6, fico: 646, ltv_pct: 84.6, dti_pct: 38.1, mi_cover_pct: 12}
    - {share_pct: 0.9, fico: 642, ltv_pct: 89.3, dti_pct: 37.1, mi_cover_pct: 25}
    - {share_pct: 2.3, fico: 640, ltv_pct: 94.6, dti_pct: 38.6, mi_cover_pct: 30}
    - {share_pct: 1.0, fico: 685, ltv_pct: 84.3, dti_pct: 39.6, mi_cover_pct: 12}
    - {share_pct: 3.3, fico: 685, ltv_pct: 89.2, dti_pct: 40.4, mi_cover_pct: 25}
    - {share_pct: 9.5, fico: 684, ltv_pct: 94.6, dti_pct: 39.1, mi_cover_pct: 30}
    - {share_pct: 1.8, fico: 687, ltv_pct: 97.0, dti_pct: 36.7, mi_cover_pct: 35}
    - {share_pct: 2.2, fico: 723, ltv_pct: 84.2, dti_pct: 39.8, mi_cover_pct: 12}
    - {share_pct: 5.5, fico: 721, ltv_pct: 89.5, dti_pct: 39.0, mi_cover_pct: 25}
    - {share_pct: 20.2, fico: 719, ltv_pct: 94.7, dti_pct: 39.8, mi_cover_pct: 30}
    - {share_pct: 4.0, fico: 719, ltv_pct: 97.0, dti_pct: 38.6, mi_cover_pct: 35}
    - {share_pct: 1.1, fico: 750, ltv_pct: 84.2, dti_pct: 37.3, mi_cover_pct: 12}
    - {share_pct: 3.4, fico: 749, ltv_pct: 89.7, dti_pct: 37.5, mi_cover_pct: 25}
    - {share_pct: 9.4, fico: 749, ltv_pct: 94.6, dti_pct: 37.4, mi_cover_pct: 30}
    - {share_pct: 1.7, fico: 748, ltv_pct: 97.0, dti_pct: 38.7, mi_cover_pct: 35}
    - {share_pct: 1.1, fico: 769, ltv_pct: 84.4, dti_pct: 38.3, mi_cover_pct: 12}
    - {share_pct: 3.6, fico: 769, ltv_pct: 89.5, dti_pct: 38.5, mi_cover_pct: 25}
    - {share_pct: 10.3, fico: 769, ltv_pct: 94.6, dti_pct: 38.4, mi_cover_pct: 30}
    - {share_pct: 1.5, fico: 769, ltv_pct: 97.0, dti_pct: 38.4, mi_cover_pct: 35}
    - {share_pct: 1.2, fico: 793, ltv_pct: 84.5, dti_pct: 37.0, mi_cover_pct: 12}
    - {share_pct: 4.8, fico: 793, ltv_pct: 89.5, dti_pct: 37.0, mi_cover_pct: 25}
    - {share_pct: 9.4, fico: 794, ltv_pct: 94.6, dti_pct: 36.6, mi_cover_pct: 30}
    - {share_pct: 1.2, fico: 793, ltv_pct: 97.0, dti_pct: 37.6, mi_cover_pct: 35}
provenance:
  pool.credit_mix:
    assumed: Freddie Mac's loans of 2020Q1, reweighted to the mean FICO, LTV and DTI of like CAS pools, 2018-C03 to 2019-R07; standard insurance cover
  pool.loan_count: {assumed: the cut-off balance over the mean loan of the year of origination}
