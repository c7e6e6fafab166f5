# Assumed: the central path. A replay holds unemployment and rates still. `price` centres them on normal unemployment
# and the Treasury curve, and draws random economies around that.
kind: scenario
name: transition
description: House prices grow 3% a year. Unemployment and rates stay put in a replay, and are simulated in price.
model: transition
economy: {growth_after_pct: 3}
