"""Drawings that outlast their kernel.

A small file in the notebook's folder has each edit at once, so it survives before the notebook is saved. A kernel
does not learn that its notebook was renamed until it restarts, so a second file goes by the kernel's name. The cell's
output has the edit too, so it survives when the saved notebook is copied to another place.
"""

import json
import os
from collections import Counter
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from ...core.errors import InputError
from ...core.storage import read_json, write_text
from .board import Board
from .pad import Pad, digest

DRAWING = "application/vnd.gi-lab.drawing+json"
_FOLDER = ".gi-lab-drawings"
_VERSION = 1
_UNUSABLE = OSError, ValueError, LookupError, TypeError, AttributeError, InputError
_latest: dict[str, dict] = {}  # by key; enough for running a cell again where the folder cannot be written
_made: Counter[tuple[str, str]] = Counter()  # tells equal widgets in one run of a cell apart


def _notebook() -> Path:
    return Path(os.environ.get("JPY_SESSION_NAME", ""))


def _files(key: str, connection: Path | None) -> list[Path]:
    owners = filter(None, [_notebook(), connection])
    return [Path(owner.parent, _FOLDER, f"{digest(owner.name, key)}.json") for owner in owners]


def _records(key: str, files: list[Path]) -> list[dict]:
    """What has been kept under a key, the latest first."""
    found = [_latest.get(key)]
    for file in files:
        with suppress(*_UNUSABLE):
            found.append(read_json(file))
    with suppress(*_UNUSABLE):
        outputs = (output for cell in read_json(_notebook())["cells"] for output in cell.get("outputs", ()))
        found += [output.get("data", {}).get(DRAWING) for output in outputs]
    own = [one for one in found if isinstance(one, dict) and (one.get("version"), one.get("key")) == (_VERSION, key)]
    return sorted(own, key=lambda record: str(record.get("time")), reverse=True)


class DrawingBoard(Board):
    """A board with pads. It takes up the drawings that its cell last had, unless it now starts from other graphs.

    The controls that were changed are kept with them, since those can change the verdict.
    """

    def __init__(self, module: str, name: str, hint: str, controls: dict[str, dict], pads: list[Pad]) -> None:
        self._pads, self._key = pads, ""
        self._record: dict[str, Any] = {}
        super().__init__(module, name, hint, controls, **self._asking_for([pad.first_state for pad in pads]))
        if (running := self._running_cell()) and all(pad.reply for pad in pads):
            starts = [[pad.reply["drawing"].get(part) for part in ("labels", "edges", "matrix")] for pad in pads]
            kind = digest(running["cell"], name, starts)
            _made[running["run"], kind] += 1
            self._key = f"{kind}-{_made[running['run'], kind]}"
            self._files = _files(self._key, self._connection_file())
            self._take_up()
            self.observe(self._keep, "view")

    def _asking_for(self, states: list[dict]) -> dict[str, Any]:
        """The request that gives each pad its state."""
        raise NotImplementedError

    def _changed_controls(self) -> dict[str, Any]:
        controls = self._frame["controls"]
        return {name: self.values[name] for name in controls if self.values[name] != controls[name]["value"]}

    def _take_up(self) -> None:
        first = dict(self.values)
        for record in _records(self._key, self._files):
            with suppress(*_UNUSABLE):
                states = [pad.restored(saved) for pad, saved in zip(self._pads, record["pads"], strict=True)]
                self._respond({"new": record.get("controls", {}) | self._asking_for(states)})
                self._record = record
                return
            self._respond({"new": first})

    def _keep(self, _: Any) -> None:
        state = {"pads": [pad.saved() for pad in self._pads], "controls": self._changed_controls()}
        if not state.items() <= self._record.items():
            record = {"version": _VERSION, "key": self._key, "time": datetime.now(UTC).isoformat(), **state}
            self._record = _latest[self._key] = record
            for file in self._files:
                with suppress(OSError):
                    write_text(file, json.dumps(record))
            for stand_in in self._stand_ins:
                stand_in.update(self._stand_in(self._picture()), raw=True)

    def _stand_in(self, picture: str | None) -> dict[str, Any]:
        return super()._stand_in(picture) | ({DRAWING: self._record} if self._record else {})
