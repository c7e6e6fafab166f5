# CAS notes of 20 years, with a seven-year call: 2019-R04 to 2020.
template: cas-actual
maturity_payment: 240
calls: {from_payment: 84}
