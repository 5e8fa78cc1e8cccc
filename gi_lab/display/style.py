"""The colours and the canvas that all figures share. Figures bypass pyplot, so none pile up."""

import io
import warnings
from base64 import b64encode
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..core.storage import true_type

# Okabe and Ito's colours, which colour-blind readers can tell apart. The first loop is red, as in the paper.
RED, BLUE, GREEN, ORANGE, PINK, SKY, YELLOW = PALETTE = (
    "#d55e00", "#0072b2", "#009e73", "#e69f00", "#cc79a7", "#56b4e9", "#f0e442",
)  # fmt: skip
INK, GREY, PAPER = "#222222", "#8a8f98", "#eef1f5"


class Canvas(Figure):
    """A figure that shows itself in a notebook."""

    def savefig(self, *arguments: Any, **options: Any) -> None:
        with true_type():
            super().savefig(*arguments, **options)

    def _repr_png_(self) -> bytes:
        stream = io.BytesIO()
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph .* missing")
            self.savefig(stream, format="png", pil_kwargs={"compress_level": 3})
        return stream.getvalue()


def png_text(figure: Any) -> str:
    """A figure as PNG, in base 64."""
    return b64encode(Canvas._repr_png_(figure)).decode()


def canvas(rows: int = 1, columns: int = 1, size: tuple[float, float] | None = None) -> tuple[Figure, Any]:
    """Make a figure and its axes, as ``pyplot.subplots`` does.

    The figure is unknown to pyplot, so it need not be closed. Its lines get colours that colour-blind readers can tell
    apart.

    Parameters
    ----------
    rows, columns : int, default 1
        The size of the grid of axes.
    size : tuple of two floats, optional
        The width and the height in inches. By default each of the axes gets 3.2 by 3.

    Returns
    -------
    figure : matplotlib Figure
        It shows itself at the end of a notebook's cell.
    axes : matplotlib Axes, or array of them
        A single one for a grid of 1 by 1, and otherwise an array.

    Examples
    --------
    >>> import gi_lab as gi
    >>> figure, (left, right) = gi.display.canvas(1, 2)
    >>> gi.display.draw_graph(left, gi.generators.frucht(), "the Frucht graph")
    >>> gi.display.draw_matrix(right, gi.generators.frucht(), "its matrix")
    """
    figure = Canvas(size or (3.2 * columns, 3.0 * rows), layout="constrained")
    axes = figure.subplots(rows, columns)
    for ax in figure.axes:
        ax.set_prop_cycle(color=[BLUE, RED, GREEN, ORANGE, PINK, SKY])
    return figure, axes


def title(ax: Axes, text: str) -> None:
    ax.set_title(text, fontsize=10, parse_math=False, y=1)
