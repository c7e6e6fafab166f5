# A sensitivity, not a forecast: every figure is assumed. Prices grow 3% a year everywhere after the second year.
kind: scenario
name: florida-falls
description: Florida's house prices fall 25% over two years, while other states' stay flat. Unemployment and rates do not move.
economy:
  house_prices_pct: {ramp: {24: 0}}
transition:
  # A state's shock comes on top of the national path.
  state_prices_pct:
    Florida: {ramp: {24: -25}}
