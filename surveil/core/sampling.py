"""Seeded normal shocks, in chunks of fixed size, so that no result depends on who computes which chunk.

Paths come in independent groups. Within a group they are antithetic pairs, and are stratified along the one
direction that matters most. A standard error must therefore be taken across groups, not across paths.
"""

from statistics import NormalDist
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from surveil.core import limits
from surveil.core.errors import InputError
from surveil.core.phrases import phrase
from surveil.core.units import Floats

Shocks = NDArray[np.float32]
Scheme = Literal["plain", "antithetic", "stratified"]

CHUNK = 100
"""Paths that are seeded and computed together. Changing it would change every seeded result."""
_GROUPS_WANTED = 40


class PathSample(NamedTuple):
    """Which random paths a run takes: `paths` of them, counted from 0, from one `seed`.

    They come in independent groups of `group`, which divides both `paths` and CHUNK. Groups of 1 are plain draws,
    groups of 2 are antithetic pairs (a draw and its negative), and larger ones are stratified pairs.
    """

    paths: int
    seed: int
    group: int

    @property
    def chunks(self) -> int:
        return (self.paths + CHUNK - 1) // CHUNK

    def size(self, chunk: int) -> int:
        """Return the number of paths in a chunk. Only the last can be short."""
        return min(CHUNK, self.paths - chunk * CHUNK)


def sample_of(paths: int, seed: int, scheme: Scheme = "stratified") -> PathSample:
    """Choose the largest groups of which there are enough for a sound standard error.

    Unless the scheme is plain, an odd count gains a path to complete its last pair.
    """
    if not 4 <= paths <= limits.PATHS:
        raise InputError(phrase("{@paths} takes 4 to {most:,}, not {n:,}", most=limits.PATHS, n=paths))
    if not 0 <= seed < 2**63:
        raise InputError(phrase("{@seed} takes a whole number from 0 to 2^63 - 1, not {seed}", seed=seed))
    if scheme == "plain":
        return PathSample(paths, seed, 1)
    paths += paths % 2
    sizes = (100, 50, 20, 10, 4) if scheme == "stratified" else ()
    fitting = [size for size in sizes if paths % size == 0 and paths // size >= _GROUPS_WANTED]
    return PathSample(paths, seed, max(fitting, default=2))


def draw_shocks(
    sample: PathSample, chunk: int, months: int, count: int, direction: Floats | None = None
) -> Shocks:
    """Return a chunk's standard normals, shape (paths, months, count).

    `direction` weights the first months' shocks, shape (some months, count), and each group spreads its paths
    evenly over the quantiles of that weighted sum. A month's shocks do not depend on `months`, so deals of
    different length see the same economies.
    """
    paths = sample.size(chunk)
    drawn = paths if sample.group == 1 else paths // 2
    normals, strata = (np.random.default_rng([sample.seed, chunk, stream]) for stream in range(2))
    base = normals.standard_normal((months, drawn, count), dtype=np.float32).transpose(1, 0, 2)
    if sample.group == 1:
        return np.ascontiguousarray(base)
    if direction is not None and sample.group > 2 and direction[:months].any():
        _stratify(base, direction[:months], sample.group, strata)
    shocks = np.empty((paths, months, count), dtype=np.float32)
    shocks[0::2] = base
    np.negative(base, out=shocks[1::2])
    return shocks


def _stratify(base: Shocks, direction: Floats, group: int, generator: np.random.Generator) -> None:
    """Move each draw, in place, so that its score along `direction` falls in a slice of its own.

    The slices divide the lower half of the normal distribution, and the draws' negatives will fill the upper.
    """
    unit = direction / np.sqrt((direction**2).sum())
    chances = (np.arange(len(base)) % (group // 2) + 1 - generator.random(len(base))) / group
    wanted = np.array([NormalDist().inv_cdf(chance) for chance in chances])
    leading = base[:, : len(unit)]
    leading += ((wanted - (leading * unit).sum(axis=(1, 2)))[:, None, None] * unit).astype(np.float32)
