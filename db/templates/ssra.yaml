# The supplemental reduction (SSRA) from 2021-DNA5.
tests:
  ssra: {threshold_pct: 5.5}
provenance:
  tests.ssra: {documented: "Capponi, Van Nieuwerburgh and Wu (2025), appendix A.4"}
