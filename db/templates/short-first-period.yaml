# A deal that first pays in the month of its closing. List it after the deal's rules.
first_payment_collection_months: 1
provenance:
  first_payment_date: {assumed: "the 25th of the closing month, since it closed by the 10th"}
  first_payment_collection_months: {assumed: "one month, since it first pays in the closing month"}
