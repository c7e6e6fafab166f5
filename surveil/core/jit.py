"""The decorators that compile every numba kernel, with a cache that cannot go stale.

numba's own cache looks only at a function's own file, so it serves old code after a callee elsewhere changes. Here
each module's cache folder is named for the sources of all that the module imports. The imports are found by reading
the text, so a kernel's must be absolute, unindented, and name the defining module.
"""

import functools
import hashlib
import logging
import os
import pickle
import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import caching, event
from numba.core.runtime import rtsys

Function = TypeVar("Function", bound=Callable[..., Any])

_SOURCES = Path(__file__).resolve().parents[2]
_IMPORT = re.compile(r"^from (surveil[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It releases the GIL, and is cached on disk where possible."""
    return _cached(function)


def fast_kernel(function: Function) -> Function:
    """Like `kernel`, for loops that must vectorise: arithmetic may be reordered, and x / 0 is not checked."""
    return _cached(function, error_model="numpy", fastmath={"contract", "reassoc", "arcp", "nsz"})


def step(function: Function) -> Function:
    """Compile a function that only kernels call. It is inlined, and may not allocate or return an array."""
    # Without the runtime there is no reference counting, which otherwise costs more than the arithmetic.
    options = {"_nrt": False, "forceinline": True, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return cast(Function, numba.njit(error_model="numpy", **options)(function))


def _cached(function: Function, **options: Any) -> Function:
    """Compile with the module's own cache folder, which numba reads from its settings as a cache is made."""
    compiled = numba.njit(nogil=True, **options)(function)
    folder = _cache_folder(Path(function.__code__.co_filename))
    if folder and not numba.config.DISABLE_JIT:
        previous, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
        try:
            compiled._cache = _ForgivingCache(function)  # What `cache=True` does, with another class.
        finally:
            numba.config.CACHE_DIR = previous
    return cast(Function, compiled)


class _ForgivingCache(caching.FunctionCache):  # type: ignore[misc]
    """A cache that only ever saves time: a damaged file, or a full disk, means compiling again and no more."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            # numba's own method first imports all that its compiler needs, SciPy's linear algebra included, which takes
            # a third of a second. Code that is already compiled needs only the runtime.
            rtsys.initialize(target_context)
            return self._load_overload(sig, target_context)
        except Exception:  # A damaged pickle can raise almost anything.
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(OSError, EOFError, pickle.UnpicklingError):
            super().save_overload(sig, data)


@functools.cache
def _cache_folder(source: Path) -> Path | None:
    """Return a writable folder for this version of `source` and its imports, or None if there is none."""
    digest = hashlib.sha256()
    for file in sorted(_with_imports(source, set())):
        digest.update(file.read_bytes())
    try:
        home = os.environ.get("NUMBA_CACHE_DIR") or os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache"
        folder = Path(home) / "surveil" / digest.hexdigest()[:16]
        folder.mkdir(parents=True, exist_ok=True)
    except (OSError, RuntimeError):
        return None
    return folder if os.access(folder, os.W_OK) else None


def _with_imports(source: Path, found: set[Path]) -> set[Path]:
    """Add to `found` a source file and every file of the package that it imports, however indirectly."""
    if source not in found and source.is_file():
        found.add(source)
        for imported in _imports(source):
            _with_imports(imported, found)
    return found


@functools.cache
def _imports(source: Path) -> list[Path]:
    """Return the package's files that a source imports directly. Any name that it imports may be a module."""
    files = []
    for module, names in _IMPORT.findall(source.read_text(encoding="utf-8")):
        path = _SOURCES.joinpath(*module.split("."))
        files += [path.with_suffix(".py"), *(path / f"{name}.py" for name in re.findall(r"\w+", names))]
    return [file for file in files if file.is_file()]


class _Announcer(event.Listener):  # type: ignore[misc]
    """Explains the pause, once, when a kernel is not in the cache."""

    announced = False

    def on_start(self, started: Any) -> None:
        if not self.announced and started.data["dispatcher"].py_func.__module__.startswith("surveil."):
            self.announced = True
            logging.getLogger("surveil").info("Compiling the engine; later runs reuse the result.")

    def on_end(self, ended: Any) -> None:
        """Nothing to say."""


event.register("numba:compile", _Announcer())
