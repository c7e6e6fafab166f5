"""The transition model: each month, loans roll from current through buckets of days late to a cure, a sale or a loss.

Given the economy it is deterministic. docs/models/transition.md describes it.

- `groups` bins a pool, and `opening` says in what condition it starts; `drivers` lays out the economy.
- `rates` has the formulas, `plain` applies them one path at a time, and `roll` is what the rest calls.
- `settle` rounds to cents; `project` and `world` serve the engine.
"""
