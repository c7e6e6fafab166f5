# Borrowers with an original LTV of 61-80%, for loans made from July 2019 to 2021.
pool:
  credit_mix:
    - {share_pct: 1.0, fico: 644, ltv_pct: 68.1, dti_pct: 38.6}
    - {share_pct: 0.5, fico: 643, ltv_pct: 74.1, dti_pct: 37.2}
    - {share_pct: 1.0, fico: 638, ltv_pct: 79.7, dti_pct: 35.2}
    - {share_pct: 2.6, fico: 684, ltv_pct: 67.9, dti_pct: 38.0}
    - {share_pct: 2.0, fico: 685, ltv_pct: 74.2, dti_pct: 37.9}
    - {share_pct: 4.3, fico: 683, ltv_pct: 79.4, dti_pct: 37.3}
    - {share_pct: 5.4, fico: 720, ltv_pct: 67.5, dti_pct: 37.2}
    - {share_pct: 4.9, fico: 722, ltv_pct: 74.0, dti_pct: 36.4}
    - {share_pct: 11.2, fico: 720, ltv_pct: 79.5, dti_pct: 36.6}
    - {share_pct: 2.8, fico: 750, ltv_pct: 66.6, dti_pct: 34.1}
    - {share_pct: 3.7, fico: 750, ltv_pct: 73.9, dti_pct: 36.9}
    - {share_pct: 8.9, fico: 750, ltv_pct: 79.3, dti_pct: 36.2}
    - {share_pct: 4.2, fico: 769, ltv_pct: 66.8, dti_pct: 33.9}
    - {share_pct: 4.8, fico: 769, ltv_pct: 74.0, dti_pct: 34.8}
    - {share_pct: 10.4, fico: 770, ltv_pct: 79.6, dti_pct: 35.2}
    - {share_pct: 6.5, fico: 798, ltv_pct: 66.6, dti_pct: 35.0}
    - {share_pct: 8.4, fico: 795, ltv_pct: 74.0, dti_pct: 32.9}
    - {share_pct: 17.4, fico: 795, ltv_pct: 79.6, dti_pct: 33.7}
provenance:
  pool.credit_mix:
    assumed: Freddie Mac's loans of 2020Q1
  pool.loan_count: {assumed: the cut-off balance over the mean loan of the year of origination}
