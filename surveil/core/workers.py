"""Maps a function over chunk numbers, on threads or on a dask cluster, giving the results in order."""

import operator
import os
import pickle
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from typing import Any, Protocol, TypeVar

from surveil import __version__
from surveil.core.errors import InputError, SurveilError
from surveil.core.phrases import phrase

Result = TypeVar("Result")

_CONNECT_SECONDS = 10
_WORKER_WAIT_SECONDS = 60


class Workers(Protocol):
    """A function that yields `work(0)` to `work(chunks - 1)` in order, wherever they are computed.

    Chunks are seeded by their number, so which worker runs one, or runs it again, makes no difference.
    """

    def __call__(self, work: Callable[[int], Result], chunks: int) -> Iterator[Result]: ...


@contextmanager
def workers(threads: int | None = None, scheduler: str | None = None) -> Iterator[Workers]:
    """Use a cluster if its scheduler's address is given, and else `threads` threads, by default one a core."""
    if threads is not None and (scheduler or not 1 <= threads <= 1024):
        raise InputError(phrase("{@threads} takes 1 to 1,024, and does not go with {@scheduler}"))
    if scheduler:
        with _cluster(scheduler) as cluster:
            yield cluster
        return
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    count = threads or cores or 1
    with ThreadPoolExecutor(count) as pool:

        def on_threads(work: Callable[[int], Result], chunks: int) -> Iterator[Result]:
            yield work(0)  # Alone, so that any compiling happens where Ctrl-C can stop it.
            rest = range(1, chunks)
            yield from _in_order(lambda chunk: pool.submit(work, chunk), rest, 2 * count, Future.result)

        yield on_threads


def _in_order(
    submit: Callable[[int], Any], chunks: range, ahead: int, wait: Callable[[Any], Any]
) -> Iterator[Any]:
    """Yield each chunk's result, with only `ahead` in flight, which bounds memory and makes an interruption quick."""
    pending: deque[Any] = deque()
    try:
        for chunk in chunks:
            pending.append(submit(chunk))
            if len(pending) >= ahead:
                yield wait(pending.popleft())
        while pending:
            yield wait(pending.popleft())
    finally:
        for future in pending:
            future.cancel()


@contextmanager
def _cluster(address: str) -> Iterator[Workers]:
    """Connect to a dask scheduler. A slow chunk is waited for as long as the cluster has any worker."""
    try:
        from distributed import Client, KilledWorker
        from distributed.comm import CommClosedError
    except ImportError:
        missing = phrase("{@scheduler} needs dask.distributed: install surveil with its `cluster` extra")
        raise SurveilError(missing) from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise SurveilError(f"no dask scheduler answers at {address} ({error}); check the address") from None

    def wait(future: Any) -> Any:
        while True:
            try:
                return future.result(timeout=_WORKER_WAIT_SECONDS)
            except TimeoutError:
                if not client.nthreads():
                    raise SurveilError(f"the scheduler at {address} has no workers; start some") from None

    def on_cluster(work: Callable[[int], Result], chunks: int) -> Iterator[Result]:
        # A task and not scattered data, so that the scheduler can rebuild it if the worker that holds it dies.
        shared = client.submit(_unpack, pickle.dumps(work), __version__, pure=False)
        ahead = 4 * max(1, sum(client.nthreads().values()))
        submit = partial(client.submit, operator.call, shared, pure=False)
        return _in_order(submit, range(chunks), ahead, wait)

    with client:
        try:
            yield on_cluster
        except KilledWorker:
            dying = f"the workers at {address} keep dying, perhaps for want of memory"
            raise SurveilError(f"{dying}, and nothing was stored; see their logs") from None
        except Exception as error:
            # A lost connection comes out as one of several errors, depending on what the client was doing.
            if client.status == "running" and not isinstance(error, CancelledError | CommClosedError):
                raise
            lost = f"the scheduler at {address} was lost, and nothing was stored"
            raise SurveilError(f"{lost}; start it again, and run this again") from None


def _unpack(work: bytes, version: str) -> Any:
    """Rebuild the work on a worker, unless it has another release, which could give other numbers."""
    if version != __version__:
        raise SurveilError(
            f"a worker has surveil {__version__} and this machine {version}; install the same on both"
        )
    return pickle.loads(work)
