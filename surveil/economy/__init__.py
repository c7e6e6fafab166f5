"""Rates, house prices and jobs: what they did, and what they may do.

The past:

    series     A published time series
    shipped    The series that come with the package
    history    Shipped and loaded series combined, month by month, and a stand-in for a deal's index
    states     Each state's house prices against the nation's

The future:

    path       One path: the past, and then a scenario's stated figures
    cbo        Random paths around such a path, for the logit model; `cbo_fit` estimates their dynamics
    cycles     Random booms and busts around such a path, for the transition model
    treasury   The Treasury curve as forward rates, which `short_rate` makes random
    simulated  The record of random paths that the household model reads
    affine/    The economy that produces those paths, with a yield curve and prices of risk
"""
