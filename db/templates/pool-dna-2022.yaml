# Borrowers with an original LTV of 61-80%, for loans made from 2022.
pool:
  credit_mix:
    - {share_pct: 1.0, fico: 644, ltv_pct: 68.1, dti_pct: 40.2}
    - {share_pct: 0.5, fico: 644, ltv_pct: 74.0, dti_pct: 38.3}
    - {share_pct: 0.9, fico: 639, ltv_pct: 79.7, dti_pct: 36.9}
    - {share_pct: 2.6, fico: 684, ltv_pct: 67.9, dti_pct: 39.4}
    - {share_pct: 2.0, fico: 686, ltv_pct: 74.2, dti_pct: 39.8}
    - {share_pct: 4.2, fico: 683, ltv_pct: 79.4, dti_pct: 39.5}
    - {share_pct: 5.5, fico: 719, ltv_pct: 67.5, dti_pct: 39.6}
    - {share_pct: 4.9, fico: 722, ltv_pct: 74.0, dti_pct: 39.0}
    - {share_pct: 11.3, fico: 720, ltv_pct: 79.4, dti_pct: 38.9}
    - {share_pct: 2.6, fico: 750, ltv_pct: 66.7, dti_pct: 36.9}
    - {share_pct: 3.9, fico: 750, ltv_pct: 73.8, dti_pct: 39.4}
    - {share_pct: 9.1, fico: 750, ltv_pct: 79.3, dti_pct: 38.7}
    - {share_pct: 4.1, fico: 769, ltv_pct: 66.7, dti_pct: 36.6}
    - {share_pct: 4.8, fico: 770, ltv_pct: 74.0, dti_pct: 37.9}
    - {share_pct: 10.5, fico: 770, ltv_pct: 79.6, dti_pct: 37.8}
    - {share_pct: 6.7, fico: 798, ltv_pct: 66.6, dti_pct: 38.0}
    - {share_pct: 8.1, fico: 795, ltv_pct: 74.0, dti_pct: 36.2}
    - {share_pct: 17.3, fico: 795, ltv_pct: 79.6, dti_pct: 36.5}
provenance:
  pool.credit_mix:
    assumed: Freddie Mac's loans of 2020Q1, reweighted to the mean DTI of 30 loans of 2024-26
  pool.loan_count: {assumed: the cut-off balance over the mean loan of the year of origination}
