# A made-up scenario that uses every kind of the transition model's settings.
kind: scenario
name: wave
economy: {house_prices_pct: {ramp: {12: -15}}}
transition:
  defaults_multiple: {ramp: {1: 1, 12: 2}}
  prepayment_multiple: 0.8
  severity_multiple: 1.1
  workouts: today
  forbearance: {share_pct: 5, first_month: 2}
  state_prices_pct: {FL: -10}
  coefficients: {late_pct: 0.5}
  uncertainty: {house_growth_sd_pct: 6}
