"""A command's output folder, which it shares with its user and with its own earlier runs.

The command writes a draft, and `Output.deliver` moves that into the folder. A record there lists the files that the
command wrote, each with a hash. So a later run can tell three kinds of file apart:

- one that it wrote, and that is unchanged. Only such a file is ever deleted or replaced;
- one that it wrote, and that someone has changed since. If it is in the way, it is moved aside;
- anyone else's. If it is in the way, the command refuses.
"""

import hashlib
import os
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory

from .errors import InputError
from .storage import move_all, read_json, write_json


def file_hash(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def _files(folder: Path, names: Iterable[str]) -> list[str]:
    """The files that have one of these names in the folder, or lie below one."""
    paths = (path for name in names for path in (folder / name, *(folder / name).rglob("*")))
    return sorted(path.relative_to(folder).as_posix() for path in paths if path.is_file())


def dated(parent: Path, when: str = "") -> Path:
    """A name in `parent` that is not taken yet, from a time. That is the present by default."""
    name = (when or time.strftime("%Y-%m-%dT%H:%M:%S")).replace(":", "")
    paths = (parent / (f"{name}-{copy}" if copy > 1 else name) for copy in count(1))
    return next(path for path in paths if not path.exists())


def remove_empty(folder: Path, names: Iterable[str]) -> None:
    """Remove the subfolders that held these files, if nothing else is in them."""
    for parent in sorted({parent for name in names for parent in Path(name).parents[:-1]}, reverse=True):
        with suppress(OSError):
            (folder / parent).rmdir()


class Output:
    """`unrecorded` names what the command is known to have written, if the folder has no record of that.

    Nobody can tell whether such a file is unchanged, so it is never deleted.
    """

    def __init__(self, folder: Path, command: str, unrecorded: Iterable[str] = ()) -> None:
        self.folder, self._record = folder, f".gi-lab-{command}.json"
        self._written = dict.fromkeys(_files(folder, unrecorded), "")
        if (folder / self._record).exists():
            try:
                self._written = dict(read_json(folder / self._record)["files"])
            except (ValueError, LookupError, TypeError):
                raise InputError(f"{folder / self._record} is damaged. Choose another --out folder.") from None

    def check(self, names: Iterable[str]) -> None:
        """Refuse if one of these files or subfolders is someone else's. Call it before long work."""
        own = {part.as_posix() for name in self._written for part in (Path(name), *Path(name).parents)}
        for name in names:
            if name not in own and os.path.lexists(self.folder / name):
                raise InputError(
                    f"{self.folder} holds {name}, which this command has no record of writing, and would replace. "
                    "Move it away, or choose another --out folder."
                )

    @contextmanager
    def draft(self) -> Iterator[Path]:
        """An empty folder to write in. It is on the same disk, so that delivering it copies nothing."""
        self.folder.mkdir(parents=True, exist_ok=True)
        with TemporaryDirectory(prefix=".building-", dir=self.folder.resolve(), ignore_cleanup_errors=True) as name:
            yield Path(name)

    def deliver(self, draft: Path, aside: Path, keep_earlier: bool = True) -> bool:
        """Move the draft's files into the folder: all of them, or after an error none.

        With `keep_earlier`, the earlier result goes to `aside` as a whole, unless the new one is the same. Without it,
        only changed files that are in the way go there. Returns whether any did.
        """
        new = {name: file_hash(draft / name) for name in _files(draft, ["."])}
        self.check(new)
        old = {name: file_hash(self.folder / name) for name in self._written if (self.folder / name).is_file()}
        changed = {name for name in old if old[name] not in (self._written[name], new.get(name))}
        if keep_earlier and old != new:
            shelved, left = set(old), set()
        else:
            shelved, left = changed & set(new), changed - set(new)
        write_json(draft / self._record, {"files": {name: self._written[name] for name in left} | new})
        with self.draft() as waste:
            moves = [(self.folder / name, (aside if name in shelved else waste) / name) for name in old.keys() - left]
            moves += [(draft / name, self.folder / name) for name in [*new, self._record]]
            try:
                move_all(moves)
            finally:
                remove_empty(aside.parent.parent, (f"{aside.parent.name}/{aside.name}/{name}" for name in shelved))
        remove_empty(self.folder, old)
        return bool(shelved)
