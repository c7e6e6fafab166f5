# The supplemental reduction (SSRA) from 2019-DNA4 until 2021-DNA5.
tests:
  ssra: {threshold_pct: 6.15}
provenance:
  tests.ssra: {documented: "Capponi, Van Nieuwerburgh and Wu (2025), appendix A.4"}
