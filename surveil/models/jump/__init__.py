"""The jump model of Golding and Lucas (2020), section 5.1.

It knows nothing of borrowers or the economy. The pool's default, recovery and prepayment rates each wander around a
mean. Now and then a crisis, or jump, raises the default rate and, a year later, cuts the recovery rate. The parameters,
by default those of the paper's Table 4, are a scenario's `JumpModel`.

    paths  The three rates, and the pool's flows under them
    world  Many paths, for pricing
    entry  One path, for a replay, and the entry in the registry
"""
