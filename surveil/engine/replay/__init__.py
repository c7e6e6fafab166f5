"""The SimPy driver: one path, month by month, with its events.

`calendar.replay_plans` puts a `processes.DealReplay` for each plan on one clock. Each calendar month has five
phases (`clock.Phase`), in this order:

1. CALL: the issuer exercises a call that is due, which makes this month's payment the last.
2. PAY: the waterfall runs on what the pool has posted up to the end of the month before. `events` then reads from
   the ledger's new row what changed.
3. COLLECT: the pool posts the month's principal and modification loss, and its new defaults become distressed.
4. RESOLVE: defaults whose delay is over become credit events, and post their losses. A default without a delay
   resolves in the month that it began.
5. CLOSE: the month's late loans are recorded as events, under a model that follows them.

Such a model has `late_cohorts` in place of the defaults: loans join them in COLLECT, and cure, are
sold or become credit events in RESOLVE.

What a month collects and resolves is therefore paid out in the month after.
"""
