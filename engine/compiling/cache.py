"""Where compiled kernels are kept. Numba's own cache misses a change to a callee in another file."""

import hashlib
import os
import re
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core import caching
from platformdirs import user_cache_path

ROOT = Path(__file__).parents[2]
IMPORTED = re.compile(r"^from (engine[\w.]*) import", re.MULTILINE)


@cache
def cache_root() -> Path | None:
    """The first folder that can be written; without one, kernels are compiled at each start."""
    root = Path(os.environ.get("WASTEPLAN_CACHE") or user_cache_path("wasteplan", appauthor=False))
    try:
        root.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=root).close()
    except OSError:
        return None
    return root


@cache
def source_key(file: Path) -> str:
    """A hash of this file, of the numba code that it imports however indirectly, and of what that imports."""
    sources: dict[Path, str] = {}
    waiting = [file, *Path(__file__).parent.glob("*.py")]
    while waiting:
        path = waiting.pop()
        if path in sources or not path.is_file():
            continue
        text = sources[path] = path.read_text(encoding="utf-8")
        if path == file or "engine.compiling" in text:
            waiting += [ROOT / f"{module.replace('.', '/')}.py" for module in IMPORTED.findall(text)]
    # The cache refers to modules by name, so a file that has moved counts as changed.
    named = sorted(f"{os.path.relpath(path, ROOT)}\n{text}" for path, text in sources.items())
    parts = [numba.__version__, str(numba.config.BOUNDSCHECK), *named]  # type: ignore[attr-defined]
    return hashlib.sha256("\n".join(parts).encode()).hexdigest()[:16]


class _Locator(caching._CacheLocator):
    def __init__(self, file: str) -> None:
        self._py_file = file

    def get_cache_path(self) -> str:
        return f"{cache_root()}/kernels/{self.get_source_stamp()}"

    def get_source_stamp(self) -> str:
        return source_key(Path(self._py_file))

    def get_disambiguator(self) -> str:
        return "0"

    @classmethod
    def from_function(cls, function: Callable[..., object], file: str) -> "_Locator":
        return cls(file)


class _Storage(caching.CompileResultCacheImpl):
    _locator_classes = (_Locator,)  # type: ignore[assignment]


class _Files(caching.IndexDataCacheFile):
    """A damaged file counts as missing, so its kernel is compiled and saved again.

    Unpickling damaged bytes can raise nearly any error.
    """

    def _load_index(self) -> Any:
        with suppress(Exception):
            return super()._load_index()
        return {}

    def _load_data(self, name: str) -> Any:
        with suppress(Exception):
            return super()._load_data(name)
        return None


class KernelCache(caching.FunctionCache):
    _impl_class = _Storage

    def __init__(self, function: Callable[..., object]) -> None:
        super().__init__(function)
        stamp = self._impl.locator.get_source_stamp()
        self._cache_file = _Files(self.cache_path, self._impl.filename_base, stamp)

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(OSError):  # on a full disk the kernel still runs
            super().save_overload(signature, compiled)
