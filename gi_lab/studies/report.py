"""One HTML page for a run. It holds its pictures and has no scripts, so it reads offline."""

import csv
import re
from base64 import b64encode
from collections import Counter
from collections.abc import Iterator
from html import escape
from pathlib import Path
from typing import Any

import mistune

from ..display.tables import Table
from ..storage import disarmed, read_json, write_text

_STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; max-width: 70rem; margin: 2rem auto; padding: 0 1rem; color: #222 }
table { border-collapse: collapse; font-size: 14px; display: block; overflow-x: auto; margin: 1rem 0 }
th, td { border-bottom: 1px solid #ddd; padding: .25rem .5rem; vertical-align: top }
img { max-width: 100%; } figure img { max-height: 55rem } nav a { margin-right: 1rem }
pre { overflow-x: auto; padding: .5rem; font-size: 13px; white-space: pre-wrap } pre.code { background: #f4f4f4 }
details { border-top: 1px solid #ddd; padding: .5rem 0 } summary { cursor: pointer; font-weight: 600 }
.notice { background: #fff4d6; padding: .5rem 1rem }
"""
_LEGEND = (
    "<p><b>reproduced</b>: the computation agrees with the paper. <b>erratum</b>: the paper has a slip or gap, "
    "and the computation confirms the correction. <b>stand-in</b>: it holds on a seeded substitute for missing "
    "data. <b>failed</b>: the computation disagrees.</p>"
)


def _image(encoded: str, name: str) -> str:
    return f'<img alt="{escape(name)}" src="data:image/png;base64,{encoded}">'


def _cells(path: Path) -> Iterator[str]:
    markdown = mistune.create_markdown(plugins=["table"])
    for cell in read_json(path)["cells"]:
        source = "".join(cell["source"])
        if cell["cell_type"] == "markdown":
            yield re.sub(r'href="(\w+)\.ipynb"', r'href="#\1"', str(markdown(source)))
            continue
        yield f'<pre class="code">{escape(source)}</pre>'
        for output in cell["outputs"]:
            data = {kind: "".join(value) for kind, value in output.get("data", {}).items()}
            if "image/png" in data:
                if "application/vnd.jupyter.widget-view+json" in data:
                    yield f"<pre>Still picture of a widget. {escape(data['text/plain'])}</pre>"
                yield _image(data["image/png"], data.get("text/plain", "picture"))
            elif "text/html" in data:
                yield data["text/html"]
            else:
                text = data.get("text/plain") or "".join(output.get("text", "")) or output.get("evalue", "")
                yield f"<pre>{escape(text)}</pre>"


def _page(folder: Path, run: dict[str, Any], claims: list[dict[str, str]]) -> Iterator[str]:
    yield f'<!doctype html><html lang="en"><meta charset="utf-8"><title>gi-lab report</title><style>{_STYLE}</style>'
    yield "<h1>A Spectral Assignment Approach for the Graph Isomorphism Problem</h1>"
    yield "<p>The paper by Stefan Klus and Tuhin Sahai, recomputed by gi-lab.</p>"
    tally = ", ".join(f"{count} {status}" for status, count in Counter(c["status"] for c in claims).items())
    yield f"<p><b>{'Quick run' if run['quick'] else 'Run'} of {run['started']}: {run['status']}.</b> {tally}</p>"
    if any(claim["status"] == "stand-in" for claim in claims):
        yield f'<p class="notice">Seeded stand-ins were used. {escape(" ".join(run["missing_data"]))}</p>'
    sections = ("Claims", "Figures", "Tables", "Notebooks", "Setup")
    yield "<nav>" + "".join(f'<a href="#{name}">{name}</a>' for name in sections) + "</nav>"

    yield '<h2 id="Claims">Claims</h2>' + _LEGEND
    failed_first = sorted(claims, key=lambda claim: claim["status"] != "failed")
    yield Table(failed_first, ["status", "id", "paper", "computed", "notebook"])._repr_html_()
    yield '<h2 id="Figures">Figures</h2>'
    for path in sorted((folder / "figures").glob("*.png"), key=lambda p: (not p.stem.startswith("figure"), p)):
        picture = _image(b64encode(path.read_bytes()).decode(), path.stem)
        yield f'<figure>{picture}<figcaption><a href="figures/{path.stem}.pdf">{path.stem}</a></figcaption></figure>'
    yield '<h2 id="Tables">Tables</h2>'
    for name in sorted(run["tables"], key=lambda name: name != "table1.csv"):
        stored = csv.DictReader((folder / name).read_text("utf-8").splitlines(keepends=True))
        rows = [{disarmed(key): disarmed(cell) for key, cell in row.items()} for row in stored]
        yield f'<h3><a href="{name}">{name}</a></h3>{Table(rows)._repr_html_()}'
    yield '<h2 id="Notebooks">Notebooks</h2>'
    for name in run["notebooks"]:
        path = folder / "notebooks" / f"{name}.ipynb"
        if path.exists():
            yield f'<details><summary>{name}</summary><a id="{name}" href="notebooks/{path.name}">Executed notebook</a>'
            yield from _cells(path)
            yield "</details>"
    yield f'<h2 id="Setup">Setup</h2><p>{escape(run["machine"])}</p>{Table([run["versions"]])._repr_html_()}'
    settings = [
        {"notebook": name, "parameters": ", ".join(f"{k} = {v!r}" for k, v in entry["parameters"].items())}
        for name, entry in run["notebooks"].items()
    ]
    yield Table(settings)._repr_html_() + "</html>"


def write_report(folder: Path, run: dict[str, Any], claims: list[dict[str, str]]) -> None:
    write_text(folder / "index.html", "\n".join(_page(folder, run, claims)))
