"""`python -m tests.fuzzing TARGET [libFuzzer's flags]`. It needs atheris, and CI does not run it."""

import sys
import tempfile
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["engine"]):
    from tests.fuzzing.targets import TARGETS

if len(sys.argv) < 2 or sys.argv[1] not in TARGETS:
    sys.exit(f"Name one of: {', '.join(TARGETS)}")
target, seeds = TARGETS[sys.argv[1]]
corpus = Path(tempfile.mkdtemp(prefix="wasteplan-fuzzing-"))
for number, seed in enumerate(seeds):
    (corpus / str(number)).write_bytes(seed.encode())
usual = ["-max_total_time=60", "-max_len=400", "-len_control=0", "-timeout=10", f"-artifact_prefix={corpus}/"]
atheris.Setup([sys.argv[0], *usual, *sys.argv[2:], str(corpus)], target)
atheris.Fuzz()
