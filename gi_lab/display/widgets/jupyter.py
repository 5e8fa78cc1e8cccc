"""A board in Jupyter: an anywidget, with a still picture for where the notebook is read without a kernel."""

import json
import re
import warnings
from functools import cache
from html import escape
from pathlib import Path
from typing import Any

import anywidget
import traitlets
from IPython import get_ipython
from IPython.display import display

from ...core.errors import InputWarning
from ..style import png_text

_FOLDER = Path(__file__).parent
_IMPORT = re.compile(r'^import \{[^}]*\} from "\./(\w+)\.js";\n', re.M)
# It hides beside a live widget, and otherwise takes the place of JupyterLab's "model not found".
_STAND_IN = """<style>
.jp-OutputArea-child:has(.gi-board) + :has(.gi-stand-in),
.jp-OutputArea-child:not(:has(.gi-board)):has(+ * .gi-stand-in) { display: none }
</style><div class="gi-stand-in"><p><b>This is a picture. Run this cell to use the widget.</b></p>"""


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


class Host(anywidget.AnyWidget):
    """Carries each `request` to `_respond`, and the `view` back."""

    request = traitlets.Dict().tag(sync=True, echo_update=False)
    # It travels as text: JupyterLite would drop each None, and a stored notebook would sort the keys.
    view = traitlets.Dict().tag(sync=True, to_json=lambda view, _: json.dumps(view))
    _css = (_FOLDER / "board.css").read_text("utf-8")

    def __init__(self, module: str) -> None:
        self._esm = _module(module)
        self._stand_ins: list = []
        super().__init__()
        self.observe(self._respond, "request")

    @staticmethod
    def _running_cell() -> dict[str, str]:
        """The id of the cell that JupyterLab is running, and of that run. Empty in a script and under papermill."""
        kernel = getattr(get_ipython(), "kernel", None)
        message = kernel.get_parent() if kernel else {}
        cell = message.get("metadata", {}).get("cellId")
        return {"cell": cell, "run": message["header"]["msg_id"]} if cell else {}

    @staticmethod
    def _connection_file() -> Path | None:
        """It is the same after a restart of the kernel, whatever the notebook is called by then."""
        name = get_ipython().config.get("IPKernelApp", {}).get("connection_file") if get_ipython() else None
        return Path(name) if name else None

    def _picture(self) -> str | None:
        """The still, as a PNG in base 64."""
        with warnings.catch_warnings(action="ignore", category=InputWarning):
            figure = None if self.view["error"] else self.still()
            return png_text(figure) if figure else None

    def _bundle(self) -> tuple[dict[str, Any], dict[str, Any]]:
        """The live widget with a still beside it; and anywidget's metadata, without which Colab shows nothing."""
        bundle, metadata = super()._repr_mimebundle_() or ({}, {})
        self._shown_picture = self._picture()
        return bundle | ({"image/png": self._shown_picture} if self._shown_picture else {}), metadata

    def _repr_mimebundle_(self, **options: Any) -> Any:
        bundle, metadata = self._bundle()
        return (bundle, metadata) if metadata else bundle

    @property
    def _ipython_display_(self) -> Any:
        """None under papermill, so that IPython shows the bundle above and nothing else."""
        return self._display_with_stand_in if self._running_cell() else None

    def _display_with_stand_in(self) -> None:
        """A saved notebook holds no live widget. So a second output follows, and shows where the first cannot."""
        bundle, metadata = self._bundle()
        display(bundle, metadata=metadata, raw=True)
        self._stand_ins.append(display(self._stand_in(self._shown_picture), raw=True, display_id=True))

    def _stand_in(self, picture: str | None) -> dict[str, Any]:
        image = f'<img alt="{escape(repr(self))}" src="data:image/png;base64,{picture}">' if picture else ""
        return {"text/html": _STAND_IN + image + "</div>", "text/plain": "Run this cell to use the widget."}
