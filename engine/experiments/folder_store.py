"""Finished trials as result files in a folder, for the command line."""

from collections.abc import Iterator, MutableMapping
from pathlib import Path

from engine.scenario.problems import InputError, Problem


class FolderStore(MutableMapping[str, bytes]):
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(Problem(f"cannot be written: {error.strerror}", str(folder))) from None

    def path(self, key: str) -> Path:
        return self.folder / f"{key}.json"

    def __getitem__(self, key: str) -> bytes:
        try:
            return self.path(key).read_bytes()
        except OSError:
            raise KeyError(key) from None

    def __setitem__(self, key: str, record: bytes) -> None:
        unfinished = self.folder / f".{key}.part"
        try:
            unfinished.write_bytes(record)
            unfinished.replace(self.path(key))
        except OSError as error:
            raise InputError(Problem(f"cannot be written: {error.strerror}", str(self.path(key)))) from None

    def __delitem__(self, key: str) -> None:
        self.path(key).unlink()

    def __iter__(self) -> Iterator[str]:
        return (path.stem for path in self.folder.glob("*.json"))

    def __len__(self) -> int:
        return sum(1 for _ in self)
