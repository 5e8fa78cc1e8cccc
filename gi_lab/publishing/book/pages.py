"""A run as a small static site: index.html, and under book/ the chapters and other pages. All loads from disk."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from html import escape
from pathlib import Path
from typing import Any

from ...core.brief import counted
from ...core.storage import disarmed, read_json, write_text
from ...core.tables import Table
from ...display import widgets
from ..lessons import shipped
from ..runs.store import small_png
from . import live, paper
from .chapter import CODE_STYLE, Chapter, Edition, rendered, widget_script

Claims = list[dict[str, str]]
_STYLE = Path(__file__).with_name("book.css").read_text("utf-8")
_WIDGET_STYLE = Path(widgets.__file__).with_name("board.css").read_text("utf-8")
_TITLE = "Graph isomorphism by eigenvectors"
_ABOUT = """<p>Two graphs are the same if one becomes the other by renaming its vertices. Renaming shuffles the entries
of every eigenvector alike, so the eigenvectors give each vertex a fingerprint, and matching fingerprints finds the
renaming. Where symmetry hides them, a loop on one vertex of each graph brings them out. That is the method of Stefan
Klus and Tuhin Sahai's <a href="https://doi.org/10.1093/imaiai/iay001"><i>A Spectral Assignment Approach for the Graph
Isomorphism Problem</i></a> (2018; <a href="https://arxiv.org/abs/1411.0969">preprint</a>). This book teaches it, and
computes the paper afresh.</p>"""
_HOME = '<nav><a href="../index.html">Contents</a></nav>'
_FIGURES = {
    "figure1": "1. Equal spectra",
    "figure2": "2. Classes of graphs",
    "figure3": "3. Algorithm 1",
    "figure4": "4. Loops on a hexagon",
    "figure5": "5. Loops on Paley(17)",
    "figure6": "6. Run times",
}
_GROUPS = {
    "failed": ("Failed", "The computation disagrees."),
    "erratum": ("Slips", "The paper prints something false, and the computation confirms the correction."),
    "reproduced": ("Reproduced", "The computation agrees with the paper."),
    "stand-in": ("On stand-ins", "It holds on a seeded substitute for data that is missing."),
    "finding": ("Our own findings", "These are not the paper's claims, and are counted apart."),
}


def page(title: str, body: str, style: str = "", kind: str = "") -> str:
    return (
        '<!doctype html><html lang="en"><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,">'
        f'<title>{title}</title><style>{style}{_STYLE}</style><body class="{kind}">{body}</body></html>\n'
    )


def _verdict(run: dict[str, Any], claims: Claims) -> str:
    count = Counter(claim["status"] for claim in claims)
    whole = sum(name[:2] <= "08" for name in run["notebooks"]) == 9
    headline = {
        "passed": "The paper holds." if whole else "The part that was run holds.",
        "failed": f"{counted(count['failed'], 'check')} failed.",
        "interrupted": "The run was interrupted.",
    }[run["status"]]
    parts = [f"{count['reproduced']} of its claims are reproduced"]
    parts += [f"{count['stand-in']} more hold on stand-ins for missing data"] * bool(count["stand-in"])
    parts += [f"it has {counted(count['erratum'], 'small slip')}"] * bool(count["erratum"])
    own = f" Apart from those, we check {counted(count['finding'], 'finding')} of our own." * bool(count["finding"])
    return f"<b>{headline}</b> {'; '.join(parts)}.{own}{' This was a quick run, on small samples.' * run['quick']}"


def _results(folder: Path, run: dict[str, Any], claims: Claims, chapters: dict[str, Chapter]) -> Iterator[str]:
    yield f'<div class="verdict {run["status"]}"><p>{_verdict(run, claims)}'
    yield '<a href="book/claims.html">See each check</a>, or'
    yield '<a href="book/paper.html">go through the paper</a>.</p></div>'
    paths = sorted((folder / "figures").glob("*.png"))
    places = {
        figure: (f"book/{name}.html#{cell}", escape(alt))
        for name, chapter in chapters.items()
        for figure, (cell, alt) in chapter.figures.items()
    }
    yield '<p class="figures">'
    for path in [path for path in paths if path.stem in _FIGURES] or paths:
        name, picture = escape(_FIGURES.get(path.stem, path.stem)), small_png(path.read_bytes(), 320)
        place, alt = places.get(path.stem, (f"figures/{path.name}", ""))
        yield f'<a href="{place}"><img alt="{alt}" src="data:image/png;base64,{picture}">{name}</a>'
    yield "</p>"


def _contents(chapters: dict[str, Chapter], edition: Edition) -> Iterator[str]:
    yield '<ul class="chapters">'
    for name, chapter in chapters.items():
        yield f'<li data-chapter="{name}" data-exercises="{" ".join(chapter.exercises)}">'
        yield f'{escape(name[:2].removeprefix("0"))}. <a href="book/{name}.html">{chapter.title}</a>'
        if name in edition.homework:
            yield f'<small><a href="book/{name}.html?homework">homework</a></small>'
        yield "</li>"
    yield "</ul>"


def _claims(folder: Path, run: dict[str, Any], claims: Claims, chapters: dict[str, Chapter]) -> Iterator[str]:
    yield f"<h1>Every check</h1><p>{_verdict(run, claims)}</p>"
    for status, (heading, meaning) in _GROUPS.items():
        if some := [claim for claim in claims if claim["status"] == status]:
            advice = escape(" ".join(run["missing_data"])) * (status == "stand-in")
            yield f"<h2>{heading}</h2><p>{meaning} {advice}</p><table class=checks><tr><th>id<th>statement<th>computed"
            for claim in some:
                id = paper.check_link(claim, chapters)
                yield f"<tr><td>{id}<td>{escape(claim['paper'])}<td>{escape(claim['computed'])}"
            yield "</table>"
    yield "<h2>Tables and figures</h2>"
    for name in sorted(run["tables"], key=lambda name: name != "table1.csv"):
        stored = csv.DictReader((folder / name).read_text("utf-8").splitlines(keepends=True))
        rows = [{disarmed(key): disarmed(cell) for key, cell in row.items()} for row in stored]
        yield f'<details><summary><a href="../{name}">{name}</a></summary>{Table(rows)._repr_html_()}</details>'
    pdfs = sorted((folder / "figures").glob("*.pdf"))
    yield "<p>" + ", ".join(f'<a href="../figures/{path.name}">{path.name}</a>' for path in pdfs) + "</p>"
    yield f"<h2>This run</h2><p>{run['started']}, {escape(run['machine'])}.</p>{Table([run['versions']])._repr_html_()}"
    settings = [
        {"notebook": name, "parameters": ", ".join(f"{k} = {v!r}" for k, v in entry["parameters"].items())}
        for name, entry in run["notebooks"].items()
    ]
    yield Table(settings)._repr_html_()


def _chapter(name: str, chapters: dict[str, Chapter], edition: Edition, built: str) -> str:
    names, chapter = list(chapters), chapters[name]
    before, after = names[: names.index(name)][-1:], names[names.index(name) + 1 :][:1]
    links = [f'<a rel="prev" href="{one}.html">← Previous</a>' for one in before]
    links += ['<a href="../index.html">Contents</a>', '<a href="glossary.html">Glossary</a>']
    links += ['<a href="paper.html">Paper</a>', '<a href="claims.html">Checks</a>']
    links += [f'<a href="../notebooks/{name}.ipynb"{" download" * edition.live}>Notebook</a>']
    if edition.live:
        links.append(f'<a href="../lite/lab/index.html?path={name}.ipynb">Run as a notebook</a>')
        links.append('<a href="../reference/index.html">Reference</a>')
    links += [f'<a rel="next" href="{one}.html">Next →</a>' for one in after]
    parts = (f'<a href="#part{k}">{text}</a>' for k, (level, text) in enumerate(chapter.headings) if level == 2)
    # The title is lifted out of its cell, which stays whole, so that homework can hide all that is below the title.
    title = found[0] if (found := re.search("<h1.*?</h1>", chapter.body, re.S)) else ""
    top, body = f'{title}<nav class="contents">{"".join(parts)}</nav>', chapter.body.replace(title, "", 1)
    nav = f"<nav>{''.join(links)}</nav>"
    main = live.chapter(name, top, body, built, name in edition.homework) if edition.live else top + body
    return nav + main + nav


def write_book(folder: Path, run: dict[str, Any], claims: Claims, edition: Edition) -> None:
    paths = {name: path for name in run["notebooks"] if (path := folder / "notebooks" / f"{name}.ipynb").exists()}
    modules: dict[str, dict] = {}
    chapters = {name: Chapter(read_json(path), paths, modules, name, edition) for name, path in paths.items()}
    for name, state in modules.items():
        write_text(folder / f"book/{name}.js", widget_script(state["_esm"]))
    for name, chapter in chapters.items():
        body = _chapter(name, chapters, edition, run["started"])
        write_text(folder / f"book/{name}.html", page(chapter.title, body, CODE_STYLE + _WIDGET_STYLE))
    others = {
        "claims": ("Every check", "\n".join(_claims(folder, run, claims, chapters))),
        "paper": (paper.TITLE, "\n".join(paper.in_its_order(claims, chapters, edition.live))),
        "glossary": ("Glossary", rendered(shipped("docs/glossary.md").read_text("utf-8"), paths)),
    }
    top = live.script("../") + _HOME if edition.live else _HOME
    for name, (title, body) in others.items():
        write_text(folder / f"book/{name}.html", page(title, top + body))
    results, contents = "\n".join(_results(folder, run, claims, chapters)), "".join(_contents(chapters, edition))
    if edition.live and chapters:
        front = live.front(chapters, contents, run["started"]) + f"<h2>The paper</h2>{_ABOUT}{results}"
    else:
        front = _ABOUT + results + contents
    write_text(folder / "index.html", page(_TITLE, f"<h1>{_TITLE}</h1>{front}", _WIDGET_STYLE, "front"))
