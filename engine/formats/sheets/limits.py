"""How large a file may be, and reading files and zips within that."""

import io
import zipfile
import zlib
from collections.abc import Iterable, Mapping
from pathlib import Path, PurePosixPath

from engine.scenario.problems import InputError, Problem

MEGABYTE = 1_000_000
MOST_BYTES = 200 * MEGABYTE
MOST_UNPACKED_BYTES = 600 * MEGABYTE
MOST_ROWS = 2_000_000
MOST_SHEET_CELLS = 50_000_000  # from A1 to the last filled cell
MOST_ZIP_MEMBERS = 5_000
MOST_CHARACTERS = 10_000_000  # in a cell: enough for a line of 400,000 points


def read_file(path: Path) -> bytes:
    try:
        check_size(path.name, path.stat().st_size)
        return path.read_bytes()
    except FileNotFoundError:
        raise InputError(Problem("there is no such file or folder", str(path))) from None
    except OSError as error:
        raise InputError(Problem(f"cannot be read: {error.strerror}", str(path))) from None


def check_size(name: str, size: int) -> None:
    if size == 0:
        raise InputError(Problem("the file is empty", name))
    if size > MOST_BYTES:
        message = f"has {size / MEGABYTE:,.0f} MB; the limit is {MOST_BYTES / MEGABYTE:,.0f} MB"
        raise InputError(Problem(message, name))


def check_rows(name: str, count: int) -> None:
    if count > MOST_ROWS:
        raise InputError(Problem(f"has more than {MOST_ROWS:,} rows, which is the limit", name))


def check_cells(name: str, count: int) -> None:
    if count > MOST_SHEET_CELLS:
        raise InputError(Problem(f"has more than {MOST_SHEET_CELLS:,} cells, which is the limit", name))


def check_lengths(name: str, row: int, cells: Iterable[str]) -> None:
    if max(map(len, cells), default=0) > MOST_CHARACTERS:
        message = f"has a cell of more than {MOST_CHARACTERS:,} characters, which is the limit"
        raise InputError(Problem(message, name, row))


def is_zip(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


class Archive:
    """A zip that is read in memory. Its members' names never become paths on the disk."""

    def __init__(self, name: str, data: bytes) -> None:
        self.name = name
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        except (zipfile.BadZipFile, NotImplementedError, ValueError):
            raise InputError(Problem("is damaged or cut short: it cannot be unpacked", name)) from None
        members = self._zip.infolist()
        if len(members) > MOST_ZIP_MEMBERS:
            raise InputError(Problem(f"holds more than {MOST_ZIP_MEMBERS:,} files, which is the limit", name))
        size = sum(member.file_size for member in members)
        if size > MOST_UNPACKED_BYTES:
            limit = MOST_UNPACKED_BYTES / MEGABYTE
            raise InputError(
                Problem(f"unpacks to {size / MEGABYTE:,.0f} MB; the limit is {limit:,.0f} MB", name)
            )
        paths = {PurePosixPath(member.filename.replace("\\", "/")): member for member in members}
        self.members = {
            path: member
            for path, member in paths.items()
            if member.filename[-1:] not in "/\\" and "__MACOSX" not in path.parts and not is_hidden(path.name)
        }

    @property
    def is_workbook(self) -> bool:
        marks = ("xl/workbook.xml", "xl/workbook.bin", "content.xml")
        return any(PurePosixPath(mark) in self.members for mark in marks)

    def read(self, path: PurePosixPath) -> bytes:
        return self._unpacked(self.members[path])

    def _unpacked(self, member: zipfile.ZipInfo) -> bytes:
        if member.flag_bits & 1:
            raise InputError(Problem("is locked with a password; zip it again without one", self.name))
        try:
            with self._zip.open(member) as packed:
                return packed.read(member.file_size + 1)
        except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, OSError, ValueError):
            message = f"is damaged: {PurePosixPath(member.filename).name} cannot be unpacked"
            raise InputError(Problem(message, self.name)) from None

    def with_members(self, changed: Mapping[PurePosixPath, bytes]) -> bytes:
        """A copy of the zip, in which these members have other contents."""
        given = {self.members[path].filename: content for path, content in changed.items()}
        with zipfile.ZipFile(packed := io.BytesIO(), "w") as copy:
            for name, member in {one.filename: one for one in self._zip.infolist() if one.filename}.items():
                copy.writestr(name, given[name] if name in given else self._unpacked(member))
        return packed.getvalue()


def is_hidden(file_name: str) -> bool:
    """What systems and office programs leave beside people's files."""
    return file_name.startswith((".", "~$"))
