"""An executed notebook as the body of a chapter."""

import ast
import json
import re
from collections.abc import Collection, Iterator
from html import escape
from typing import Any, NamedTuple

import mistune
from latex2mathml.converter import convert
from mistune.plugins.math import math_in_list, math_in_quote
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from ...course import exercise
from ...course.task import problem_of
from ...display.widgets.pad import digest
from ..lessons import has_tag, tagged_name
from ..runs.store import WIDGET, own_cells
from . import solutions

_LIGHT, _DARK = (HtmlFormatter(style=name).get_style_defs(".highlight") for name in ("friendly", "github-dark"))
CODE_STYLE = f"""@media print, (prefers-color-scheme: light) {{{_LIGHT}}}
@media screen and (prefers-color-scheme: dark) {{{_DARK}}}"""
_OFFLINE = "Grey controls need Python. Run gi-lab lab and open this chapter's notebook, or see gi-lab publish."
# A served page shows this too, until its scripts have come.
FROM_DISK = "Grey controls work once this page has loaded its scripts. It can do that only from a web server."
_DRAWS = re.compile(r"\b(display|widgets)\.")
_ANOTHER = (
    ' <button type="button" class="again">Another one</button>'
    ' <button type="button" class="back">Back to the first</button>'
)
_PLUGINS: list = ["table", "math", math_in_quote, math_in_list]
_FOLD = re.compile(r"<details>\s*<summary>([^<>]*)</summary>")
_CLAIM = re.compile(r"^\[[\w-]+\] (\S+): .*", re.M)


class Edition(NamedTuple):
    """A `live` book is part of a site, which has Python for its widgets and exercises, and JupyterLite.

    The chapters that are set as `homework` have no solutions.
    """

    live: bool = False
    homework: frozenset[str] = frozenset()


def _code(source: str) -> str:
    return highlight(source, PythonLexer(), HtmlFormatter())


def _aside(summary: str, body: str, kind: str = "") -> str:
    return f"<details class='aside {kind}'><summary>{summary}</summary>{body}</details>"


def _split(source: str) -> tuple[str, str]:
    """A cell's code before, and from, its first statement that draws."""
    lines = source.splitlines(keepends=True)
    try:
        drawing = (line for line in ast.parse(source).body if _DRAWS.search(ast.unparse(line)))
        start = next((statement.lineno - 1 for statement in drawing), len(lines))
    except SyntaxError:  # IPython allows more than Python
        return source, ""
    return "".join(lines[:start]), "".join(lines[start:])


def _working_cell(source: str, outputs: str) -> str:
    """Code that only draws is folded away under its picture."""
    pictured = "<img" in outputs or 'class="widget"' in outputs
    working, drawing = _split(source) if pictured else (source, "")
    shown = _code(working) if working.strip() else ""
    folded = _aside("The code that draws this", _code(drawing)) if drawing else ""
    return shown + outputs + folded


def _formula(tex: str, display: str) -> str:
    return convert(tex.replace(r"\log ", r"\,\log\,"), display=display)


class _Prose(mistune.HTMLRenderer):
    """Formulas become MathML, headings get anchors, and a link to a notebook leads to its chapter if there is one."""

    def __init__(self, chapters: Collection[str]) -> None:
        super().__init__()
        self.chapters = chapters
        self.headings: list[tuple[int, str]] = []

    def heading(self, text: str, level: int, **_: Any) -> str:
        self.headings.append((level, text))
        return f'<h{level} id="part{len(self.headings) - 1}">{text}</h{level}>'

    def link(self, text: str, url: str, title: str | None = None) -> str:
        if not url.endswith(".ipynb"):
            return super().link(text, url, title)
        name = url.removeprefix("../notebooks/").removesuffix(".ipynb")
        return f'<a href="{name}.html">{text}</a>' if name in self.chapters else text

    def block_html(self, html: str) -> str:
        """The tags that fold a proof away pass, as they do in Jupyter. Any other HTML is shown as text."""
        if opening := _FOLD.fullmatch(html.strip()):
            return f'<details class="proof"><summary>{escape(opening[1])}</summary>'
        return "</details>" if html.strip() == "</details>" else super().block_html(html)

    def block_code(self, code: str, info: str | None = None) -> str:
        return _code(code)

    def inline_math(self, text: str) -> str:
        return _formula(text, "inline")

    def block_math(self, text: str) -> str:
        return f'<div class="wide formula">{_formula(text, "block")}</div>'


def rendered(markdown: str, chapters: Collection[str]) -> str:
    """Text that is no lesson's, as the book shows it."""
    return str(mistune.create_markdown(renderer=_Prose(chapters), plugins=_PLUGINS)(markdown))


class Chapter:
    """`modules` gets the script of each widget, and `widgets` has their HTML by name.

    `claims` has the ids that can be linked to, and `figures` the id and the description of each saved figure.
    `prose` has the Markdown of each cell of text, by its id.
    """

    def __init__(
        self, notebook: dict, chapters: Collection[str], modules: dict[str, dict], name: str, edition: Edition
    ) -> None:
        self._prose, self._modules = _Prose(chapters), modules
        self._markdown = mistune.create_markdown(renderer=self._prose, plugins=_PLUGINS)
        stored = notebook["metadata"].get("widgets", {}).values()
        self._models = {key: model for one in stored for key, model in one["state"].items()}
        self._seed = int(notebook["metadata"].get("papermill", {}).get("parameters", {}).get("seed", 0))
        self._name, self._edition = name, edition
        self._is_homework = name in edition.homework
        self._sketchpads: dict[str, str] = {}  # for an exercise that is answered by drawing, its widget's key
        self._question = ""  # the one to answer in words
        self.claims: set[str] = set()
        self.prose: dict[str, str] = {}
        self.figures: dict[str, tuple[str, str]] = {}
        self.widgets: dict[str, str] = {}
        self.exercises: list[str] = []
        self.body = "\n".join(self._cells(own_cells(notebook)))
        self.headings = self._prose.headings
        self.title = next((text for level, text in self.headings if level == 1), "Notebook")

    def _cells(self, cells: list[dict]) -> Iterator[str]:
        folded = False
        for k, cell in enumerate(cells):
            source = "".join(cell["source"])
            if folded and has_tag(cell, "closing"):
                yield "</details>"
                folded = False
            if has_tag(cell, "appendix"):
                heading, _, source = source.partition("\n")
                yield f"<details><summary>{self._markdown(heading)}</summary>"
                folded = True
            if has_tag(cell, "question"):
                self._question = source.partition("\n")[2].strip()
            if has_tag(cell, "written-answer"):
                yield self._written_answer()
            elif cell["cell_type"] == "markdown":
                self.prose[f"cell{k}"] = source
                yield f'<div id="cell{k}">{self._markdown(source)}</div>'
            elif cell["cell_type"] == "code":
                yield self._code_cell(k, cell, source)
        if folded:
            yield "</details>"

    def _code_cell(self, k: int, cell: dict, source: str) -> str:
        if name := tagged_name(cell, "answer"):
            return self._answer_box(name, source) + self._solution(name)
        outputs = "".join(self._output(output, cell) for output in cell["outputs"] if output.get("name") != "stderr")
        if has_tag(cell, "parameters"):
            return _aside("Parameters", _code(source)) + outputs
        if has_tag(cell, "set-up"):
            return _aside("Imports", _code(source)) + outputs
        if name := tagged_name(cell, "exercise"):
            self.exercises.append(name)
            named = outputs.replace("<b>Exercise.</b>", f"<b>Exercise {name}.</b>")
            return f'<div class="exercise" id="ex_{name}">{named}</div>'
        if name := tagged_name(cell, "figure"):
            self.figures[name] = f"cell{k}", cell["metadata"].get("alt", "")
        return f'<div id="cell{k}">{_working_cell(source, outputs)}</div>'

    def _answer_box(self, name: str, cell: str) -> str:
        """It starts with what the notebook offers: the lines above the check, or the name of a sketchpad."""
        if not self._edition.live:
            return ""
        widget = self._sketchpads.get(name, "")
        text = "pad" if widget else cell.strip().rpartition("\n")[0].strip()
        hint = f"Numbers, or Python with np, nx and gi. What is given is in <code>ex_{name}</code>; you can print it."
        hint = "Leave <code>pad</code> here to check your drawing above." if widget else hint
        again = _ANOTHER if problem_of(exercise(name, self._seed)).given else ""  # a function is the same for any seed
        return (
            f'<form class="answer" data-exercise="{name}" data-seed="{self._seed}" data-widget="{widget}">'
            f'<fieldset disabled><textarea aria-label="Your answer" placeholder="Your answer" spellcheck="false" '
            f'autocapitalize="off" rows="{text.count(chr(10)) + 2}">{escape(text)}</textarea>'
            f"<button>Check</button>{again} <small>{hint}</small></fieldset>"
            f'<pre role="status">{FROM_DISK}</pre></form>'
        )

    def _written_answer(self) -> str:
        question = escape(self._question)
        box = f'<textarea class="written" aria-label="In your words" data-question="{question}" disabled></textarea>'
        if self._is_homework:
            return box
        text = str(self._markdown(solutions.section(f"In words, lesson {self._name[:2]}")))
        return box * self._edition.live + _aside("Model answer", text, "solution")

    def _solution(self, name: str) -> str:
        if self._is_homework:
            return ""
        text = solutions.shown_solution(name)
        answer = text and solutions.worked_answer(name, self._seed)
        shown = f'<pre class="worked"><b>Answer:</b> {escape(answer)}</pre>' if answer else ""
        return _aside("Solution", f"{shown}{self._markdown(text)}", "solution")

    def _output(self, output: dict, cell: dict) -> str:
        data: dict = {
            kind: value if kind == WIDGET else "".join(value) for kind, value in output.get("data", {}).items()
        }
        text = data.get("text/plain") or "".join(output.get("text", "")) or output.get("evalue", "")
        picture = data.get("image/png", "")
        alt = escape(cell["metadata"].get("alt", "A picture made by the code above" if text.startswith("<") else text))
        picture = picture and f'<img alt="{alt}" src="data:image/png;base64,{picture}">'
        state = self._models.get(data.get(WIDGET, {}).get("model_id"), {}).get("state", {})
        if "view" in state:
            return self._widget_box(state, cell, picture)
        if picture or "text/html" in data:
            return f'<div class="wide">{picture or data["text/html"]}</div>'
        self.claims.update(_CLAIM.findall(text))
        return "<pre>" + _CLAIM.sub(r'<span id="\1">\g<0></span>', escape(text)) + "</pre>"

    def _widget_box(self, state: dict, cell: dict, picture: str) -> str:
        """A kept drawing is taken up only while its widget has the same `start`, the graphs that it opens on."""
        view = json.loads(state["view"])
        name, pads = view["name"], view.get("pads", [view["pad"]] if "pad" in view else [])
        self._modules[name] = state
        key = widget_key(self._name, cell)
        data = {"widget": key, "seed": self._seed, "offline": FROM_DISK if self._edition.live else _OFFLINE}
        if pads:
            data["start"] = digest([[pad["drawing"].get(part) for part in ("labels", "edges")] for pad in pads])
        elif "moves" in view:
            data["start"] = digest(view["key"])
        if origin := tagged_name(cell, "starts-from"):
            data["exercise"] = origin
        if answered := tagged_name(cell, "sketchpad"):
            self._sketchpads[answered] = key
        attributes = "".join(f' data-{key}="{escape(str(value))}"' for key, value in data.items())
        stored = state["view"].replace("<", "\\u003c")
        self.widgets[name] = (
            f'<div class="widget"{attributes}><noscript>{picture}</noscript>'
            f'<script type="application/json">{stored}</script></div>'
        )
        return f'{self.widgets[name]}<script src="{name}.js"></script>'


def widget_key(chapter: str, cell: dict) -> str:
    return f"{chapter}-{cell.get('id')}"


def widget_script(module: str) -> str:
    """A page opened from disk may not load modules. So this is a plain script, which mounts the widget before it."""
    body = re.sub("^export ", "", module.replace("export default ", "const board = "), flags=re.M)
    return f"""(() => {{
{body}
const el = document.currentScript.previousElementSibling;
const view = el.querySelector("script").textContent;
if (window.live) window.live.then((page) => page.mount(el, board));
else board.render({{ el, model: {{ get: () => view, on() {{}}, offline: el.dataset.offline }} }});
}})();
"""
