"""A damaged cache of compiled code costs a compilation, and nothing else. A sound one spares the compiler's imports."""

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

ALLOCATING = """
import sys
import numpy as np
from surveil.core.jit import kernel

@kernel
def up_to(number):
    return np.arange(number)

print(up_to(3), "numba.np.linalg" in sys.modules)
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


def test_a_kernel_that_allocates_runs_from_the_cache_without_the_compilers_imports(tmp_path):
    (script := tmp_path / "ranging.py").write_text(ALLOCATING)
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    runs = [subprocess.check_output([sys.executable, script], env=environment, text=True) for _ in range(2)]
    assert [run.strip() for run in runs] == ["[0 1 2] True", "[0 1 2] False"]
