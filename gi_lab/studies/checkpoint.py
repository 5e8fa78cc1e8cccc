"""A census folder: graphs.csv grows row by row, and checkpoint.json says how much of it counts.

Rows reach the disk before the checkpoint that counts them. On resuming, rows beyond it are cut off, and kept aside.
"""

import os
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, Any

from ..core.deadline import IN_BROWSER
from ..core.errors import InputError
from ..core.outputs import dated
from ..core.storage import read_json, write_json

FORMAT = 1
_BLOCK = 2**24  # bytes that are read at once


class Checkpoint:
    """`state` has the settings, the graphs done, a digest of those, the bytes and CRC of the rows, and the tallies."""

    def __init__(self, folder: Path, rows: IO[bytes], settings: dict[str, Any], file_digest: str | None) -> None:
        self.path, self._rows = folder / "checkpoint.json", rows
        fresh: dict[str, Any] = {"format": FORMAT, "settings": settings, "file": file_digest, "finished": False}
        fresh |= {"graphs": 0, "digest": "", "bytes": 0, "tallies": {}}
        size = rows.seek(0, os.SEEK_END)
        if not self.path.exists() and (size or (folder / "summary.csv").exists()):
            raise self.refusal("is missing, but there are tables beside it")
        self.state = self._stored(fresh) if self.path.exists() else fresh
        before, file = self.state["settings"], self.state["file"]
        if changed := [f"{name} = {before.get(name)}" for name in settings if before.get(name) != settings[name]]:
            raise self.refusal(f"was made with other settings ({', '.join(changed)})")
        if file and file_digest and file != file_digest and self.state["graphs"]:
            raise self.refusal("was made from other input")
        self._check_rows(size)
        if not self.state["graphs"]:
            self.state["file"] = file_digest

    def _stored(self, fresh: dict[str, Any]) -> dict[str, Any]:
        """The state in the file, which must have the shape of a `fresh` one."""
        try:
            state = read_json(self.path)
            version = state["format"]
        except (ValueError, KeyError, TypeError):
            raise self.refusal("is damaged") from None
        if version != FORMAT:
            raise self.refusal(f"has format {version}, and this version reads {FORMAT}")
        if "file" not in state or any(type(state.get(key)) is not type(fresh[key]) for key in fresh.keys() - {"file"}):
            raise self.refusal("is damaged")
        return state

    def _check_rows(self, size: int) -> None:
        if size < self.state["bytes"]:
            raise self.refusal("counts rows that graphs.csv no longer has")
        crc = self._crc()
        if self.state.setdefault("crc", crc) != crc or (self.state["finished"] and size > self.state["bytes"]):
            raise self.refusal("is that of another graphs.csv: the table has been changed since")

    def _crc(self) -> int:
        """Of the rows that count."""
        crc, end = 0, self.state["bytes"]
        for start in range(0, end, _BLOCK):
            self._rows.seek(start)
            crc = zlib.crc32(self._rows.read(min(_BLOCK, end - start)), crc)
        return crc

    def refusal(self, cause: str) -> InputError:
        return InputError(f"The checkpoint {self.path} {cause}. Choose another folder to start afresh.")

    def commit(self, rows: bytes = b"", **changes: Any) -> None:
        self._rows.seek(self.state["bytes"])
        if beyond := self._rows.read():
            (aside := dated(self.path.parent / "earlier")).mkdir(parents=True)
            (aside / "graphs.csv").write_bytes(beyond)
        self._rows.truncate(self.state["bytes"])
        self._rows.write(rows)
        self._rows.flush()
        os.fsync(self._rows.fileno())
        self.state |= {**changes, "bytes": self.state["bytes"] + len(rows), "crc": zlib.crc32(rows, self.state["crc"])}
        write_json(self.path, self.state)


@contextmanager
def checkpoint_in(folder: Path, settings: dict[str, Any], file_digest: str | None) -> Iterator[Checkpoint]:
    folder.mkdir(parents=True, exist_ok=True)
    with ExitStack() as held:
        if not IN_BROWSER:  # which has one process, and no locks
            from filelock import FileLock, Timeout

            try:
                held.enter_context(FileLock(folder / ".gi-lab-census.lock", blocking=False))
            except Timeout:
                raise InputError(f"Another census is running in {folder}.") from None
        yield Checkpoint(folder, held.enter_context((folder / "graphs.csv").open("a+b")), settings, file_digest)
