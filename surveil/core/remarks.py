"""Carries a reader's remarks on its input, such as the columns that it passed over, up to the user.

A file may be read far below the function that the user called: a vector inside a scenario inside a watch. So that
no caller on the way can drop what the reader has to say, the reader calls `remark`, and every public function
listens and adds what it heard to its result's notes. A thread starts with nobody listening.
"""

from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from surveil.core.notes import Note

_LISTENERS: ContextVar[tuple[dict[Hashable, Note | None], ...]] = ContextVar("listeners", default=())
_TALLIES: ContextVar[dict[Hashable, set[Hashable]] | None] = ContextVar("tallies", default=None)


def remark(note: Note | None, about: Hashable | None = None) -> None:
    """Tell the user something about their input.

    A later remark `about` the same thing replaces an earlier one, and None takes it back, since a file may be read
    on trial before it is read for good.
    """
    for remarks in _LISTENERS.get():
        remarks[note if about is None else about] = note


def tally(about: Hashable) -> set[Hashable]:
    """Return a set that lasts as long as anyone listens, for a remark that depends on several readings."""
    tallies = _TALLIES.get()
    return set() if tallies is None else tallies.setdefault(about, set())


def heard() -> list[Note]:
    """Return the remarks made since the innermost `listening` began, each once and in order."""
    listeners = _LISTENERS.get()
    return list(dict.fromkeys(filter(None, listeners[-1].values()))) if listeners else []


@contextmanager
def listening() -> Iterator[None]:
    """Gather the block's remarks for `heard`. Blocks around this one hear them too."""
    token = _LISTENERS.set((*_LISTENERS.get(), {}))
    tallies = _TALLIES.set({} if _TALLIES.get() is None else _TALLIES.get())
    try:
        yield
    finally:
        _TALLIES.reset(tallies)
        _LISTENERS.reset(token)


@contextmanager
def unheard() -> Iterator[None]:
    """Keep the block's remarks and tallies from every listener, for a look at a file that is no use of it."""
    listeners, tallies = _LISTENERS.set(()), _TALLIES.set(None)
    try:
        yield
    finally:
        _TALLIES.reset(tallies)
        _LISTENERS.reset(listeners)


def is_listening() -> bool:
    """Whether a remark made now would reach anyone."""
    return bool(_LISTENERS.get())
