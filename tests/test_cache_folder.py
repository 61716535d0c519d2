import os
import subprocess
import sys

KERNEL = """
import numpy
from engine.compiling import kernel

@kernel
def doubled(figures):
    return 2 * figures[0]

print(doubled(numpy.array([21])))
"""


def test_kernels_run_where_the_cache_cannot_be_written(tmp_path):
    (script := tmp_path / "script.py").write_text(KERNEL)
    folders = {"WASTEPLAN_CACHE": str(script / "cache"), "PYTHONPATH": os.pathsep.join(sys.path)}

    done = subprocess.run(
        [sys.executable, "-B", script], env=os.environ | folders, capture_output=True, text=True
    )

    assert done.stdout == "42\n", done.stderr
    assert list(tmp_path.iterdir()) == [script]
