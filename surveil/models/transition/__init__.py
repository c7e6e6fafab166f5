"""The transition model: each month, loans roll from current through buckets of days late to a cure, a sale or a loss.

Given the economy it is deterministic. docs/models/transition.md describes it.

- `groups` bins a pool; `drivers` lays out the economy, and `shocks` a scenario's shocks to states.
- `opening` says how a pool starts: `survivors` rolls it through history, `buckets` fits it to what is reported, and
  `regions` marks its homes by state.
- `rates` has the formulas, `plain` applies them one path at a time, and `roll` is what the rest calls.
- `settle` rounds to cents; `project` and `world` serve the engine.
"""
