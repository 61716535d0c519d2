"""Finished trials as result files in a folder, for the command line."""

from collections.abc import Iterator, MutableMapping
from pathlib import Path

from engine.formats.disk import write_file, writing_to


class FolderStore(MutableMapping[str, bytes]):
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        with writing_to(folder):
            folder.mkdir(parents=True, exist_ok=True)

    def path(self, key: str) -> Path:
        return self.folder / f"{key}.json"

    def __getitem__(self, key: str) -> bytes:
        try:
            return self.path(key).read_bytes()
        except OSError:
            raise KeyError(key) from None

    def __setitem__(self, key: str, record: bytes) -> None:
        write_file(self.path(key), record)

    def __delitem__(self, key: str) -> None:
        self.path(key).unlink()

    def __iter__(self) -> Iterator[str]:
        return (path.stem for path in self.folder.glob("*.json"))

    def __len__(self) -> int:
        return sum(1 for _ in self)
