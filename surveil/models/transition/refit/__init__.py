"""Refits the transition model to the monthly histories of real loans.

Its parts, in the order of the work:

    moves     Reads each loan's months as the moves that the model has, and keeps a bounded sample of them
    chances   What the model expects of those months, under any parameters
    priors    Which parameters are refitted, from which events, and how firmly each is held to its shipped value
    estimate  The most likely parameters, and their standard errors
    check     How the refit does on loans that it has not seen, and what it makes of a crash
    run       All of that, in one call
"""
