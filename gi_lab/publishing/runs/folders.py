"""Where a run is written. It starts under runs/, and only one that passes takes the place of earlier results."""

import shutil
from pathlib import Path

from ...core.errors import InputError
from ...core.outputs import Output, dated, remove_empty
from ...core.storage import read_json

_OWN = "run.json", "index.html", "book", "claims.json", "claims", "notebooks", "figures"  # what a run writes


class Results:
    """The folder `out`, with the run that it holds, if any. The new run is written into `work`."""

    def __init__(self, out: Path, started: str) -> None:
        self._earlier, unrecorded = "", []
        if (out / "run.json").is_file():
            try:
                run = read_json(out / "run.json")
                self._earlier, unrecorded = run["started"], [*_OWN, *run["tables"]]
            except (ValueError, KeyError, TypeError):
                raise InputError(f"{out / 'run.json'} is not from gi-lab. Choose another --out folder.") from None
        self._output = Output(out, "reproduce", unrecorded)
        if not self._earlier:
            self._output.check(_OWN)
        self.work = dated(out / "runs", started)
        self.work.mkdir(parents=True)

    def close(self, passed: bool) -> None:
        """Move the new results to their place, which `work` then names, and the earlier ones to runs/."""
        if self._earlier and not passed:
            return
        out = self._output.folder
        aside = dated(out / "runs", self._earlier)
        try:
            if self._output.deliver(self.work, aside):
                print(f"The earlier results are now in {aside}.")
        except (InputError, PermissionError) as error:
            raise InputError(f"{error.args[-1]} The new results are in {self.work}.") from None
        shutil.rmtree(self.work)
        remove_empty(out, [f"runs/{self.work.name}"])
        self.work = out
