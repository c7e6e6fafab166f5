"""Runs surveil in real processes."""

import shlex
import subprocess
import sys


def start(line, prelude="", launcher=(), **options):
    """Start a command line, after running `prelude` in the same interpreter."""
    script = f"{prelude}\nfrom surveil.cli import main\nmain()"
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True} | options
    return subprocess.Popen([*launcher, sys.executable, "-c", script, *shlex.split(line)], **options)


def finish(process):
    out, err = process.communicate(timeout=600)
    assert "Traceback" not in err
    return subprocess.CompletedProcess(process.args, process.returncode, out, err)


def run(line, prelude="", **options):
    return finish(start(line, prelude, **options))


def signalled_at(words, signal="SIGKILL", count=1):
    """A prelude under which the process signals itself after the `count`th SQL statement that holds `words`."""
    return f"""
import itertools, os, signal, sqlalchemy
signal.signal(signal.SIGINT, signal.default_int_handler)
seen = itertools.count(1)

@sqlalchemy.event.listens_for(sqlalchemy.Engine, "after_cursor_execute")
def after(connection, cursor, statement, *rest):
    if statement == "BEGIN IMMEDIATE":
        cursor.execute("PRAGMA cache_size = 1")  # So that unfinished work reaches the file.
    if {words!r} in statement and next(seen) == {count}:
        os.kill(os.getpid(), signal.{signal})
"""


def limited(resource, size):
    """A prelude that caps a resource, such as RLIMIT_FSIZE."""
    return f"import resource; resource.setrlimit(resource.{resource}, ({size}, {size}))"
