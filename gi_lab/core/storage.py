"""Writing files whole or not at all."""

import json
import os
import re
import shutil
import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any
from uuid import uuid4

_FORMULA = re.compile(r"'*\s*[=+\-@]")
_NUMBER = re.compile(r"[-+](\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")


def move(source: Path, target: Path) -> None:
    """Rename, in the place of any file at `target`.

    Windows refuses while another program has either open. A virus scanner soon lets go; a spreadsheet does not.
    """
    for pause in (0.05, 0.1, 0.25, 0.5, 1.0, None):
        try:
            return os.replace(source, target)
        except PermissionError as error:
            if pause is None:
                held = target if target.exists() else source
                advice = "It may be open in another program, such as Excel. Close it there, and try again"
                raise PermissionError(error.errno, f"Cannot move or replace {held}. {advice}.") from error
            time.sleep(pause)


def move_all(moves: Iterable[tuple[Path, Path]]) -> None:
    """Each source to its target, in order. If one fails, those before it are moved back."""
    done = []
    try:
        for source, target in moves:
            target.parent.mkdir(parents=True, exist_ok=True)
            move(source, target)
            done.append((target, source))
    except BaseException:
        for target, source in reversed(done):
            move(target, source)
        raise


@contextmanager
def replacing(path: Path) -> Iterator[IO[bytes]]:
    """A stream whose content takes the place of `path` once the block ends without an error."""
    path = path.resolve()
    if path.exists() and not path.is_file():  # a pipe or device cannot be replaced
        with path.open("wb") as stream:
            yield stream
        return
    draft = path.with_name(f".{uuid4().hex}.part")
    try:
        with draft.open("xb") as stream:
            yield stream
        if path.exists():
            shutil.copymode(path, draft)
        move(draft, path)
    finally:
        draft.unlink(missing_ok=True)


def write_text(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with replacing(path) as stream:
        stream.write(text.encode())


def write_json(path: Path, content: Any) -> None:
    write_text(path, json.dumps(content, indent=1, ensure_ascii=False) + "\n")


def read_json(path: Path) -> Any:
    return json.loads(path.read_bytes())


def csv_line(values: Iterable[object], delimiter: str = ",", quoted: str = r'["\r\n]') -> str:
    """One row of any table that we write. Text that a spreadsheet would run as a formula gets an apostrophe.

    A cell is put in quotes if it holds the delimiter or matches `quoted`.
    """
    cells = ["" if value is None else str(value) for value in values]
    if delimiter != " ":
        cells = ["'" + cell if _FORMULA.match(cell) and not _NUMBER.fullmatch(cell) else cell for cell in cells]
    return delimiter.join(
        '"' + cell.replace('"', '""') + '"' if delimiter in cell or re.search(quoted, cell) else cell for cell in cells
    )


def disarmed(cell: str) -> str:
    """A cell of `csv_line` as it was."""
    return cell[1:] if cell[:1] == "'" and _FORMULA.match(cell) else cell


def write_csv(path: Path, rows: Sequence[Mapping[str, Any]]) -> None:
    """Floats keep four significant digits."""
    names = list({key: None for row in rows for key in row})
    table: list[list] = [
        names,
        *([float(f"{v:.4g}") if isinstance(v, float) else v for v in map(row.get, names)] for row in rows),
    ]
    write_text(path, "".join((csv_line(row) or '""') + "\n" for row in table if row))
