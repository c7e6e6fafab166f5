"""The household model of Capponi, Van Nieuwerburgh and Wu (2025), sections 3.2, 3.6 and 4.4, and appendix A.2.

Each borrower has an income, a job, savings and a house, which move with the economy and by chance. A borrower defaults
when short of cash and also unable to repay the loan by selling the house, and prepays at a rate that rises with the
gain from refinancing. The economy is in `economy.affine`. Equations, sections and tables are the paper's.

What the model is:

    parameters  The published figures, and the calibrated changes to them
    rules       The equations for one household in one month

Where a simulation starts:

    records     The households that stand for a pool
    sampling    Draws them from the pool's loans
    seasoning   Runs them from origination to the start
    prepayment  The prepayment rates of those past months
    macro       Reads a realised or stated economy as the model's
    searched    Another reading of the start, which gives the paper's junior spreads

How it runs, which is tuned for speed (tests/models/household/plain.py is the same model written plainly):

    model       The functions to call
    engine      The loop over paths, years and households
    houses      Each house's own price
    draws       Random numbers
    workspace   The arrays that the loop reuses

What uses it:

    project     One path along a given economy, for a replay or a back-test
    world       Random economies, for pricing
    entry       The entry in the registry
    fit         Fits the prepayment curves to other loans
"""
