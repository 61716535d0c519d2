"""Compiles in a process of its own. On a thread the compiler would share the GIL with every page."""

import importlib
import os
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import psutil

from engine.compiling.cache import ROOT, cache_root

SECONDS_BETWEEN_LOOKS = 0.5


def compile_apart(work: Callable[[], None], last_kernel: Any) -> None:
    """Unless its last kernel is cached, another process does the work first, and this one only loads it.
    Where that fails, the work is done here, and so is any error raised."""
    if cache_root() and not any(Path(last_kernel.stats.cache_path).glob(f"*.{last_kernel.__name__}-*.nbc")):
        command = [sys.executable, "-m", __name__, work.__module__, work.__name__, str(os.getpid())]
        with suppress(OSError):
            subprocess.run(command, cwd=ROOT, stdin=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    work()


def _end_with(parent: psutil.Process) -> None:
    """It polls: on Windows, a thread that waits on a piped stdin makes importing SciPy hang."""
    with suppress(psutil.NoSuchProcess):
        while parent.is_running() and parent.status() != psutil.STATUS_ZOMBIE:
            time.sleep(SECONDS_BETWEEN_LOOKS)
    os._exit(1)


if __name__ == "__main__":
    # The parent names itself, because on Windows a virtual environment puts a launcher in between.
    module, function, parent_id = sys.argv[1:]
    threading.Thread(target=_end_with, args=(psutil.Process(int(parent_id)),), daemon=True).start()
    getattr(importlib.import_module(module), function)()
