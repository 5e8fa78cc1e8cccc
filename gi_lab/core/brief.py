"""Short accounts of results, as text and as HTML, however large the graph."""

import math
from collections.abc import Iterable, Mapping
from html import escape
from itertools import islice


class _Default(str):
    """Text that can be told from the same text as a user states it."""


USUAL_WEIGHT, USUAL_COLOR = _Default("weight"), _Default("color")


def as_html(text: object) -> str:
    """Text that stays text. The span keeps MathJax from pairing a dollar sign with another."""
    return escape(str(text)).replace("$", "<span>$</span>").replace("\\", "<span>\\</span>")


def shown(value: object) -> str:
    """A value in a message: on one line, in quotes if it is text, and cut if it is long."""
    text = " ".join(repr(value).split("\n"))
    return text if len(text) <= 60 else text[:59] + "…"


def short(label: object, limit: int = 12) -> str:
    """A label or weight in a drawing."""
    text = f"{label:.3g}" if isinstance(label, float) else " ".join(str(label).splitlines())
    return text if len(text) <= limit else text[: limit - 1] + "…"


def counted(number: int, one: str, many: str = "") -> str:
    return f"{number:,} {one if number == 1 else many or one + 's'}"


def first_few(items: Iterable[object], total: int, limit: int = 12) -> str:
    texts = (text if len(text) <= 120 else text[:119] + "…" for text in map(str, islice(items, limit)))
    return ", ".join(texts) + f", … ({total:,} in all)" * (total > limit)


def arrows(mapping: Mapping) -> str:
    return first_few((f"{u} → {v}" for u, v in mapping.items()), len(mapping), 20)


def spell_order(order: int) -> str:
    """Python refuses to print an integer of more than 4,300 digits, and nobody wants to read one."""
    if order < 10**24:
        return f"{order:,}"
    power = math.log10(order)
    return f"about {10 ** (power % 1):.3f}e{int(power)}"


def card(heading: str, facts: Mapping[str, str]) -> str:
    cell = 'style="text-align:left;vertical-align:top"'
    rows = "".join(
        f"<tr><th {cell}>{name}</th><td {cell}>{as_html(text)}</td></tr>" for name, text in facts.items() if text
    )
    return f"<div><b>{as_html(heading)}</b><table style='margin-left:0;table-layout:auto'>{rows}</table></div>"
