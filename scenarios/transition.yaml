# Assumed: the central path. `price` draws random economies around it.
kind: scenario
name: transition
description: A calm path. House prices grow 3% a year; unemployment and rates stay where they start.
model: transition
economy: {growth_after_pct: 3}
