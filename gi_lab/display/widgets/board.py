"""What all widgets share. The browser sends a `request` with the state of its controls, and gets back a `view`."""

import re
import warnings
from base64 import b64encode
from collections.abc import Iterable, Mapping
from functools import cache
from html import escape
from math import ceil, floor, log10
from pathlib import Path
from typing import Any

import anywidget
import traitlets
from IPython import get_ipython
from IPython.display import display
from matplotlib.figure import Figure

from ...result import InputError, InputWarning, UndecidedError
from ...spectral.spectrum import Tolerances
from ..plots import Canvas

_FOLDER = Path(__file__).parent
_IMPORT = re.compile(r'^import \{[^}]*\} from "\./(\w+)\.js";\n', re.M)
# It hides beside a live widget, and otherwise takes the place of JupyterLab's "model not found".
_STAND_IN = """<style>
.jp-OutputArea-child:has(.gi-board) + :has(.gi-stand-in),
.jp-OutputArea-child:not(:has(.gi-board)):has(+ * .gi-stand-in) { display: none }
</style><div class="gi-stand-in"><p><b>This is a picture. Run this cell to use the widget.</b></p>"""


def running_cell() -> dict[str, str]:
    """The id of the cell that JupyterLab is running, and of that run. It is empty in a script and under papermill."""
    message = getattr(get_ipython(), "parent_header", None) or {}
    cell = message.get("metadata", {}).get("cellId")
    return {"cell": cell, "run": message["header"]["msg_id"]} if cell else {}


@cache
def _module(name: str) -> str:
    """A module behind those that it imports. The browser gets one text, from which no path leads to the others."""
    texts: dict[str, str] = {}

    def add(name: str) -> None:
        text = (_FOLDER / f"{name}.js").read_text("utf-8")
        for other in _IMPORT.findall(text):
            add(other)
        texts.setdefault(name, _IMPORT.sub("", text))

    add(name)
    return "\n".join(texts.values())


def choice(label: str, options: Iterable | Mapping[str, Any], value: Any = None, **more: Any) -> dict:
    pairs = list(options.items() if isinstance(options, Mapping) else ((option, option) for option in options))
    return {"kind": "choice", "label": label, "options": pairs, "value": pairs[0][1] if value is None else value} | more


def slider(label: str, value: float, least: float, most: float, step: float) -> dict:
    return {"kind": "slider", "label": label, "value": value, "min": least, "max": most, "step": step}


def log_slider(label: str, value: float, least: int = -15) -> dict:
    """Its ends and its step are powers of ten."""
    power = log10(Tolerances.of(value).cost)
    return slider(label, value, min(least, floor(power)), max(1, ceil(power)), 0.25) | {"kind": "powers"}


class Board(anywidget.AnyWidget):
    """`answer` makes the view from `values`, and runs again at each request.

    Bad input and time-outs become a sentence beside the last view. Any other error is also raised, so that it
    fails a papermill run.
    """

    request = traitlets.Dict().tag(sync=True, echo_update=False)
    view = traitlets.Dict().tag(sync=True)
    _css = (_FOLDER / "board.css").read_text("utf-8")

    def __init__(self, module: str, name: str, hint: str, controls: dict[str, dict], **values: Any) -> None:
        self._esm = _module(module)
        self.values = {key: control["value"] for key, control in controls.items()} | values
        self._frame: dict[str, Any] = {"name": name, "hint": hint, "controls": controls}
        self._stand_ins: list = []
        super().__init__()
        self._frame["id"] = self.model_id
        self._respond({"new": {}})
        self.observe(self._respond, "request")

    def answer(self) -> dict[str, Any]:
        """What the module draws, with sentences under "says"."""
        raise NotImplementedError

    def still(self) -> Figure | None:
        """The picture for where no kernel runs."""
        raise NotImplementedError

    def _respond(self, change: Any) -> None:
        self.values |= change["new"]
        view: dict[str, Any] = self.view | {"says": [], "error": None}
        try:
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always", InputWarning)
                view = {"says": [], "error": None} | self.answer()
            notes = dict.fromkeys(f"Note: {one.message}" for one in caught if one.category is InputWarning)
            view["says"] = [*view["says"], *notes]
        except (InputError, UndecidedError) as error:
            view["error"] = str(error)
        except Exception as error:
            view["error"] = f"This widget failed: {error!r}"
            raise
        finally:
            shown = {key: self.values[key] for key in self._frame["controls"]}
            self.view = view | self._frame | {"values": shown, "serial": self.values.get("serial")}

    def __repr__(self) -> str:
        return "\n".join(filter(None, [self.view.get("error"), *self.view.get("says", ())]))

    def _picture(self) -> str | None:
        """The still, as a PNG in base 64."""
        with warnings.catch_warnings(action="ignore", category=InputWarning):
            figure = None if self.view["error"] else self.still()
            return figure and b64encode(Canvas._repr_png_(figure)).decode()  # type: ignore[arg-type, return-value]

    def _repr_mimebundle_(self, **options: Any) -> Any:
        """The live widget, and beside it a still."""
        live = {"version_major": 2, "version_minor": 1, "model_id": self.model_id}
        bundle: dict[str, Any] = {"application/vnd.jupyter.widget-view+json": live, "text/plain": repr(self)}
        self._shown_picture = self._picture()
        return bundle | {"image/png": self._shown_picture} if self._shown_picture else bundle

    @property
    def _ipython_display_(self) -> Any:
        """None under papermill, so that IPython shows the bundle above and nothing else."""
        return self._display_with_stand_in if running_cell() else None

    def _display_with_stand_in(self) -> None:
        """A saved notebook holds no live widget. So a second output follows, and shows where the first cannot."""
        display(self._repr_mimebundle_(), raw=True)
        self._stand_ins.append(display(self._stand_in(self._shown_picture), raw=True, display_id=True))

    def _stand_in(self, picture: str | None) -> dict[str, Any]:
        image = f'<img alt="{escape(repr(self))}" src="data:image/png;base64,{picture}">' if picture else ""
        return {"text/html": _STAND_IN + image + "</div>", "text/plain": "Run this cell to use the widget."}
