name: homes
model: household
seed: 3
household:
  prepayment: [{coupon: 4, ceiling_pct: 3, slope: 200}]
