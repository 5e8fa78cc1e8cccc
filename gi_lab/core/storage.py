"""Writing files whole or not at all."""

import json
import os
import re
import shutil
import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager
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


def true_type() -> AbstractContextManager:
    """Figures that are saved in this block embed TrueType fonts. Many journals refuse matplotlib's usual Type 3."""
    from matplotlib import rc_context

    return rc_context({"pdf.fonttype": 42, "ps.fonttype": 42})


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


def csv_text(lines: Iterable[Sequence[object]]) -> str:
    return "".join((csv_line(line) or '""') + "\n" for line in lines if line)


def write_csv(path: Path, rows: Sequence[Mapping[str, Any]]) -> None:
    """Floats keep four significant digits."""
    names = list({key: None for row in rows for key in row})
    rounded = ([float(f"{v:.4g}") if isinstance(v, float) else v for v in map(row.get, names)] for row in rows)
    write_text(path, csv_text([names, *rounded]))
