"""The numba driver: many random paths through the same waterfall as the replay, without events.

`results.run_paths` hands chunks of paths to the workers and joins what comes back. `paths.run_chunk` draws a chunk
from the model, pays each path, and has `class_measures` reduce its ledger to a few figures for each class.
`losses.chunk_losses` keeps only the cents that classes lose, which is all that a book's tail risk needs.

There is no clock: a path's months are totalled by payment beforehand, to the same flows that the replay's processes
would post, and the contract itself exercises the calls.
"""
