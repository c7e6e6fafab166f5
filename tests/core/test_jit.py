"""A damaged cache of compiled code costs a compilation, and nothing else."""

import os
import subprocess
import sys

import pytest

SCRIPT = """
from surveil.core.jit import kernel

@kernel
def double(number):
    return 2 * number

print(double(21), "from the cache" if double.stats.cache_hits else "compiled")
"""


@pytest.mark.parametrize(("suffix", "kept"), [("nbi", 0), ("nbc", 0), ("nbc", 200)])
def test_a_cache_file_that_is_cut_short_is_made_again(tmp_path, suffix, kept):
    (script := tmp_path / "doubling.py").write_text(SCRIPT)
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}

    def run():
        return subprocess.check_output([sys.executable, script], env=environment, text=True).strip()

    assert run() == "42 compiled"
    [file] = (tmp_path / "cache").rglob(f"*.{suffix}")
    os.truncate(file, kept)
    assert [run(), run()] == ["42 compiled", "42 from the cache"]
