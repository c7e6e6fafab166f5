# The time call of STACR deals from October 2021. List it after stacr-trust.
calls: {from_payment: 60}
provenance:
  calls.from_payment: {documented: "Capponi, Van Nieuwerburgh and Wu (2025), section 5.1"}
