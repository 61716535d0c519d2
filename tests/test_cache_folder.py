import os
import subprocess
import sys

import pytest

KERNEL = """
import numpy
from engine.compiling import kernel

@kernel
def doubled(figures):
    return 2 * figures[0]

print(doubled(numpy.array([21])), "loaded" if doubled.stats.cache_hits else "compiled")
"""
FULL_DISK = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))"


@pytest.fixture
def script(tmp_path):
    (tmp_path / "script.py").write_text(KERNEL)
    return tmp_path / "script.py"


def run(script, cache):
    folders = {"WASTEPLAN_CACHE": str(cache), "PYTHONPATH": os.pathsep.join(sys.path)}
    done = subprocess.run(
        [sys.executable, "-B", script], env=os.environ | folders, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


def test_kernels_run_where_the_cache_cannot_be_written(script, tmp_path):
    assert run(script, script / "cache") == "42 compiled"
    assert list(tmp_path.iterdir()) == [script]


def test_kernels_run_where_the_cache_is_on_a_full_disk(script, tmp_path):
    script.write_text(FULL_DISK + KERNEL)
    assert run(script, tmp_path / "cache") == "42 compiled"
    assert not [path for path in (tmp_path / "cache").rglob("*") if path.is_file()]


@pytest.mark.parametrize(("suffix", "size"), [("nbi", 100), ("nbc", 100), ("nb?", 0)])
def test_a_file_that_is_cut_short_is_compiled_again_once(script, tmp_path, suffix, size):
    run(script, tmp_path)
    for path in tmp_path.rglob(f"*.{suffix}"):
        os.truncate(path, size)
    assert [run(script, tmp_path), run(script, tmp_path)] == ["42 compiled", "42 loaded"]
