# The sources of a library deal that Capponi, Van Nieuwerburgh and Wu tabulate. Not for deals of your own.
template: sources-workbook
provenance:
  maturity_payment: {documented: "Capponi, Van Nieuwerburgh and Wu (2025), Table A.1, in years"}
  tests.credit_enhancement: {documented: "Capponi, Van Nieuwerburgh and Wu (2025), Table A.1"}
