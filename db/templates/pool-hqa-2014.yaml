# Borrowers with an original LTV of 81-97%, for loans made from July 2013 to June 2017.
pool:
  credit_mix:
    - {share_pct: 0.7, fico: 643, ltv_pct: 84.4, dti_pct: 34.7, mi_cover_pct: 12}
    - {share_pct: 0.9, fico: 641, ltv_pct: 89.3, dti_pct: 36.0, mi_cover_pct: 25}
    - {share_pct: 1.5, fico: 639, ltv_pct: 94.6, dti_pct: 35.7, mi_cover_pct: 30}
    - {share_pct: 1.3, fico: 685, ltv_pct: 84.3, dti_pct: 37.4, mi_cover_pct: 12}
    - {share_pct: 3.0, fico: 684, ltv_pct: 89.2, dti_pct: 38.2, mi_cover_pct: 25}
    - {share_pct: 6.8, fico: 684, ltv_pct: 94.6, dti_pct: 37.0, mi_cover_pct: 30}
    - {share_pct: 1.3, fico: 688, ltv_pct: 97.0, dti_pct: 34.7, mi_cover_pct: 35}
    - {share_pct: 3.1, fico: 724, ltv_pct: 84.1, dti_pct: 36.0, mi_cover_pct: 12}
    - {share_pct: 5.9, fico: 720, ltv_pct: 89.4, dti_pct: 36.2, mi_cover_pct: 25}
    - {share_pct: 15.6, fico: 720, ltv_pct: 94.7, dti_pct: 36.8, mi_cover_pct: 30}
    - {share_pct: 2.9, fico: 719, ltv_pct: 97.0, dti_pct: 36.2, mi_cover_pct: 35}
    - {share_pct: 1.9, fico: 750, ltv_pct: 84.3, dti_pct: 33.5, mi_cover_pct: 12}
    - {share_pct: 4.4, fico: 749, ltv_pct: 89.7, dti_pct: 33.7, mi_cover_pct: 25}
    - {share_pct: 9.3, fico: 749, ltv_pct: 94.5, dti_pct: 33.6, mi_cover_pct: 30}
    - {share_pct: 1.4, fico: 749, ltv_pct: 97.0, dti_pct: 34.5, mi_cover_pct: 35}
    - {share_pct: 1.9, fico: 769, ltv_pct: 84.3, dti_pct: 34.3, mi_cover_pct: 12}
    - {share_pct: 4.8, fico: 769, ltv_pct: 89.4, dti_pct: 34.3, mi_cover_pct: 25}
    - {share_pct: 10.2, fico: 770, ltv_pct: 94.5, dti_pct: 34.7, mi_cover_pct: 30}
    - {share_pct: 1.2, fico: 769, ltv_pct: 97.0, dti_pct: 36.4, mi_cover_pct: 35}
    - {share_pct: 2.4, fico: 794, ltv_pct: 84.3, dti_pct: 32.5, mi_cover_pct: 12}
    - {share_pct: 7.4, fico: 794, ltv_pct: 89.4, dti_pct: 32.6, mi_cover_pct: 25}
    - {share_pct: 11.0, fico: 794, ltv_pct: 94.5, dti_pct: 32.5, mi_cover_pct: 30}
    - {share_pct: 1.1, fico: 793, ltv_pct: 97.0, dti_pct: 34.7, mi_cover_pct: 35}
provenance:
  pool.credit_mix:
    assumed: Freddie Mac's loans of 2020Q1, reweighted to the mean FICO, LTV and DTI of like CAS pools, 2015-C01 to 2018-C02; standard insurance cover
  pool.loan_count: {assumed: the cut-off balance over the mean loan of the year of origination}
