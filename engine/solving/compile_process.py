"""Compiles in a process of its own. On a thread the compiler would share the GIL with every page."""

import importlib
import os
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from engine.compiling.cache import ROOT, cache_root


def compile_apart(work: Callable[[], None], last_kernel: Any) -> None:
    """Unless its last kernel is cached, another process does the work first, and this one only loads it.
    Where that fails, the work is done here, and so is any error raised."""
    if cache_root() and not any(Path(last_kernel.stats.cache_path).glob(f"*.{last_kernel.__name__}-*.nbc")):
        command = [sys.executable, "-m", __name__, work.__module__, work.__name__]
        with (
            suppress(OSError),
            subprocess.Popen(command, cwd=ROOT, stdin=subprocess.PIPE, stderr=subprocess.DEVNULL) as compiler,
        ):
            compiler.wait()
    work()


def _end_with_parent() -> None:
    os.read(sys.stdin.fileno(), 1)  # returns when the other end of the pipe is gone
    os._exit(1)


if __name__ == "__main__":
    threading.Thread(target=_end_with_parent, daemon=True).start()
    getattr(importlib.import_module(sys.argv[1]), sys.argv[2])()
