"""The contract: what one payment date does to a deal's classes, given what happened in its pool of loans.

A deal is a stack of notional classes that adds up to a reference pool of mortgages, which stay with the issuer. The
pool's losses write the stack down from the bottom, and its principal pays the stack down by the rules below. A
*layer* is one level of the stack: a sold class (M-1) and the issuer's retained *twin* (M-1H), which share
everything pro rata. The top class, A-H, and the first-loss classes are wholly retained. The *senior* layers are A-H
and, in some deals, a sold A-1; all others are *subordinate*. Capitalised terms are the offering memoranda's.

`payment.pay_dates` takes these steps on each date:

1. Accrue interest on the opening balances (`payment`).
2. Measure the period's losses and recoveries (`losses`).
3. Charge the cost of loan modifications to the classes' interest and principal (`losses`).
4. Write the stack down by the net loss, or back up by the net recovery (`losses`). Then run the tests, which decide
   whether the subordinate classes share in this date's principal (`triggers`).
5. Pay the senior share of principal (`principal`).
6. Pay the subordinate share (`principal`).
7. Pay extra principal to the sold classes where the deal provides for it, and add the same sum to A-H
   (`principal`).

On the last date, at maturity or a call, steps 5 to 7 give way to redeeming every class at par.

The steps read a `contract.Contract`, advance a `state.DealState` and write a row of a `ledger.Ledger`. Money is
whole cents and percentages are whole numbers, so every rounding is the contract's own (`money`). The steps are
compiled by numba, which is why they loop over arrays and allocate nothing.
"""
