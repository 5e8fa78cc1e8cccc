"""A notebook's account of the paper's claims, and the files that it leaves."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from tempfile import mkdtemp
from typing import Any

from ..core.deadline import IN_BROWSER
from ..core.errors import unknown
from ..core.storage import true_type, write_csv, write_json
from ..core.tables import Table, checked_rows
from ..spectral.spectrum import EPS, AutoEps, is_auto
from .parameters import assignments, like


class ClaimError(AssertionError):
    """What was computed contradicts what was expected.

    `Ledger.close` raises it, and names the claims that have failed. It is a kind of AssertionError.

    Examples
    --------
    >>> import tempfile
    >>> import gi_lab as gi
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     ledger = gi.studies.Ledger("cycles", folder)
    ...     ledger.finding("order", "The hexagon has 6 automorphisms.", 12, holds=False)
    ...     try:
    ...         ledger.close()
    ...     except gi.studies.ClaimError as error:
    ...         print(error)
    [failed] order: 12
    Failed claims in cycles: order
    """


class Ledger:
    """A notebook's account of the claims that it has checked, and the keeper of its figures and tables.

    Each claim is printed with its status, and written to ``out/claims/name.json``. A failed claim raises nothing until
    `close` is called, so one run shows all that fail.

    Parameters
    ----------
    name : str
        The name of the notebook.
    out : str or path
        The folder for all files.
    namespace : dict, optional
        The notebook's ``globals()``. The ledger then checks the parameters that papermill has injected: a name that the
        parameters cell lacks is an error, and strings are converted to the types of the defaults. Where `eps` is
        "auto", the solver fits ε to the graphs, and the notebook's own lines calculate with the paper's 1e-6.

    Examples
    --------
    >>> import tempfile
    >>> import gi_lab as gi
    >>> order = gi.automorphisms(gi.generators.cycle(6)).order
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     ledger = gi.studies.Ledger("cycles", folder)
    ...     ledger.check("order", "The hexagon has 12 automorphisms.", order, order == 12)
    ...     table = ledger.close()
    [reproduced] order: 12
    """

    def __init__(self, name: str, out: str | Path, namespace: dict[str, Any] | None = None) -> None:
        if namespace is not None:
            _check_injected(namespace)
            if is_auto(namespace.get("eps")):
                namespace["eps"] = AutoEps(EPS)
        self.name, self.out = name, Path(str(out))
        if IN_BROWSER:
            try:
                self.out.mkdir(parents=True, exist_ok=True)
            except OSError:  # JupyterLite's files need a service worker, which a private window may not allow
                self.out = Path(mkdtemp())
        self._claims: dict[str, dict[str, str]] = {}

    def check(self, id: str, paper: str, computed: object, holds: object, *, stand_in: bool = False) -> None:
        """Record a statement of the paper, as "reproduced" or as "failed".

        Parameters
        ----------
        id : str
            A short name for the claim. A later claim of the same name replaces this one.
        paper : str
            What the paper says.
        computed : object
            What was found. It is recorded as text.
        holds : bool
            Whether that agrees with the paper.
        stand_in : bool, default False
            Whether a substitute took the place of the paper's graph. A claim that holds then has the status "stand-in".
        """
        self._record(id, paper, computed, ("stand-in" if stand_in else "reproduced") if holds else "failed")

    def erratum(self, id: str, paper: str, computed: object, confirmed: object) -> None:
        """Record a slip of the paper, as an "erratum" if the correction is confirmed, and else as "failed".

        Parameters
        ----------
        id : str
            A short name for the claim. A later claim of the same name replaces this one.
        paper : str
            What the paper says.
        computed : object
            What was found. It is recorded as text.
        confirmed : bool
            Whether the computation bears out the correction.
        """
        self._record(id, paper, computed, "erratum" if confirmed else "failed")

    def finding(self, id: str, statement: str, computed: object, holds: object) -> None:
        """Record a result of your own, which is counted apart from the paper's claims but can fail like them.

        Parameters
        ----------
        id : str
            A short name for the claim. A later claim of the same name replaces this one.
        statement : str
            What you expect.
        computed : object
            What was found. It is recorded as text.
        holds : bool
            Whether that agrees with the statement.
        """
        self._record(id, statement, computed, "finding" if holds else "failed")

    def _record(self, id: str, paper: str, computed: object, status: str) -> None:
        claim = {"id": id, "paper": paper, "computed": str(computed), "status": status, "notebook": self.name}
        self._claims[id] = claim
        write_json(self.out / "claims" / f"{self.name}.json", list(self._claims.values()))
        print(f"[{status}] {id}: {computed}")

    def save_figure(self, name: str, figure: Any) -> Any:
        """Write a figure into ``out/figures/``, as PNG and as PDF.

        Parameters
        ----------
        name : str
            The name of the two files, without a suffix.
        figure : matplotlib Figure
            The figure to write.

        Returns
        -------
        matplotlib Figure
            The same figure, so that a cell which ends with this call shows it.
        """
        folder = self.out / "figures"
        folder.mkdir(parents=True, exist_ok=True)
        figure.savefig(folder / f"{name}.png", dpi=200, metadata={"Software": None})
        with true_type():
            figure.savefig(folder / f"{name}.pdf", dpi=300, metadata={"CreationDate": None, "Creator": None})
        return figure

    def save_table(self, name: str, rows: Sequence[Mapping[str, Any]]) -> Table:
        """Write a table into `out`, as CSV.

        Parameters
        ----------
        name : str
            The name of the file, without a suffix.
        rows : list of dict
            The rows, each from the name of a column to its value.

        Returns
        -------
        Table
            The same rows, so that a cell which ends with this call shows them.
        """
        rows = checked_rows(rows)
        write_csv(self.out / f"{name}.csv", rows)
        return Table(rows)

    def close(self) -> Table:
        """Make sure that no claim has failed, and show them all.

        Returns
        -------
        Table
            A row for each claim, with the columns "id", "paper", "computed" and "status".

        Raises
        ------
        ClaimError
            If a claim has failed.
        """
        claims = list(self._claims.values())
        if failed := [claim["id"] for claim in claims if claim["status"] == "failed"]:
            raise ClaimError(f"Failed claims in {self.name}: {', '.join(failed)}")
        return Table(claims, ["id", "paper", "computed", "status"])


def _check_injected(namespace: dict[str, Any]) -> None:
    history = namespace.get("In", [])
    for before, cell in zip(history, history[1:]):
        if cell.startswith("# Parameters\n") and (defaults := assignments(before)):
            for name in assignments(cell):
                if name in defaults:
                    namespace[name] = like(defaults[name], name, namespace[name])
                elif not name.startswith("PAPERMILL_"):
                    raise unknown("parameter", name, defaults)
