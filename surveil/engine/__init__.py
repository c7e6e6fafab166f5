"""A deal, its start and a scenario go in; ledgers come out.

`projection` prepares the inputs, and two drivers run them:

- `replay` follows one path through time, as SimPy processes. It says what happened and when, and keeps the whole
  ledger. Several deals can share its calendar.
- `batch` runs thousands of random paths in compiled code, and keeps only a few figures of each.

Neither holds a payment rule. Both gather the pool's monthly collections by payment date and hand them to
`waterfall.payment.pay_dates`, so any path of a batch can be replayed (`Simulation.plan`) and gives the same ledger
to the cent. Where one path's ledger is wanted without its events, as in a search over many stresses,
`projection.pay.pay_plan` skips both drivers.
"""
