import subprocess
import sys


def test_importing_the_engine_loads_neither_streamlit_nor_numba(cases):
    code = "import sys, engine; print([name for name in ('streamlit', 'numba') if name in sys.modules])"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, cwd=cases.parents[1])
    assert done.stdout.strip() == "[]", done.stderr
