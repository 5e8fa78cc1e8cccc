"""What ``gi-lab reproduce --sweep`` does: a run for each setting of some parameters, and a report on their claims."""

import re
from collections.abc import Iterator, Mapping, Sequence
from html import escape
from itertools import product
from pathlib import Path
from typing import Any

from ..core.brief import counted
from ..core.errors import InputError
from ..core.outputs import Output, dated
from ..core.storage import read_json, write_csv, write_text
from .book.chapter import Edition
from .book.pages import page
from .reproduce import run_and_bind
from .runs.runner import new_run, planned

Setting = dict[str, str]
Claims = dict[tuple[str, str], dict[str, str]]  # by notebook and id
_MARKS = {"failed": ("✗", "#d55e0077"), "not reached": ("–", "#8a8f9844")}
_HOLDS = "✓", "#009e7333"
_STYLE = (
    "table.grid td+td, table.grid th+th { text-align: center; white-space: nowrap } table.grid small { display: block }"
)


def _grid(swept: Sequence[Sequence[str]], fixed: Mapping[str, Any]) -> list[Setting]:
    """Commas part the values, except those inside a list's brackets."""
    values: dict[str, list[str]] = {}
    for name, text in swept:
        if name in values or name in fixed:
            raise InputError(f"The parameter {name} is given twice. List all its values after one --sweep.")
        values[name] = list(dict.fromkeys(filter(None, map(str.strip, re.split(r",(?![^\[]*\])", text)))))
        if not values[name]:
            raise InputError(f"--sweep {name} needs values, with commas between them.")
    return [dict(zip(values, chosen)) for chosen in product(*values.values())]


def _label(setting: Setting) -> str:
    return ", ".join(f"{name} = {value}" for name, value in setting.items())


def _squared(results: list[Claims]) -> list[Claims]:
    """Each setting gets every claim. A notebook that has stopped did not reach its later ones."""
    every = {key: claim for claims in results for key, claim in claims.items()}
    squared = []
    for claims in results:
        missing = {
            (notebook, id): claim | {"computed": "", "status": "finding" if id == f"{notebook}.runs" else "not reached"}
            for (notebook, id), claim in sorted(every.items(), key=lambda item: item[0][0])
        }
        squared.append(missing | claims)
    return squared


def _table(settings: list[Setting], results: list[Claims], keys: list[tuple[str, str]]) -> Iterator[str]:
    yield "<table class=grid><tr><th>claim"
    for number, setting in enumerate(settings, 1):
        yield f'<th><a href="sweep/{number}/index.html">{escape(_label(setting))}</a>'
    for key in keys:
        yield f"<tr><td>{escape(key[1])}<small>{escape(key[0])}: {escape(results[0][key]['paper'])}</small>"
        for claim in (claims[key] for claims in results):
            mark, tint = _MARKS.get(claim["status"], _HOLDS)
            yield f'<td style="background:{tint}" title="{escape(claim["status"])}: {escape(claim["computed"])}">{mark}'
    yield "</table>"


def _report(folder: Path, settings: list[Setting], results: list[Claims]) -> str:
    """Write sweep.csv and sweep.html, and return the sentence that sums them up."""
    results = _squared(results)
    columns = "notebook", "id", "status", "paper", "computed"
    pairs = list(zip(settings, results))
    rows = [setting | {name: claim[name] for name in columns} for setting, claims in pairs for claim in claims.values()]
    write_csv(folder / "sweep.csv", rows)
    good = [_label(setting) for setting, claims in pairs if all(c["status"] not in _MARKS for c in claims.values())]
    summary = f"Every claim holds for {'; '.join(good)}." if good else "No setting makes every claim hold."
    body = [f"<h1>Which claims hold</h1><p><b>{escape(summary)}</b></p>"]
    body.append(
        "<p>✓ holds, ✗ fails, – was not reached, as its notebook stopped. Point at a mark for what was computed."
    )
    body.append('A column\'s heading leads to that run, and <a href="sweep.csv">sweep.csv</a> has all the rows.</p>')
    broken = [key for key in results[0] if any(claims[key]["status"] in _MARKS for claims in results)]
    sound = [key for key in results[0] if key not in broken]
    for keys, heading in (broken, "Not in every setting"), (sound, "In every setting"):
        if keys:
            body += [f"<h2>{heading}: {counted(len(keys), 'claim')}</h2>", *_table(settings, results, keys)]
    write_text(folder / "sweep.html", page("Which claims hold", "\n".join(body), _STYLE))
    return summary


def sweep(
    out: Path, swept: Sequence[Sequence[str]], only: Sequence[str], fixed: Mapping[str, Any], quick: bool, beyond: bool
) -> None:
    """An interrupted sweep keeps the settings that it has finished."""
    settings = _grid(swept, fixed)
    plans = [planned(only, {**fixed, **setting}, quick, beyond) for setting in settings]
    output, results = Output(out, "sweep"), list[Claims]()
    output.check(["sweep.csv", "sweep.html", "sweep"])
    with output.draft() as draft:
        try:
            for number, (setting, plan) in enumerate(zip(settings, plans), 1):
                print(f"Setting {number} of {len(settings)}: {_label(setting)}", flush=True)
                work = draft / "sweep" / str(number)
                run_and_bind(plan, work, new_run(quick), Edition())
                results.append({(claim["notebook"], claim["id"]): claim for claim in read_json(work / "claims.json")})
        finally:
            if results:
                print(_report(draft, settings[: len(results)], results))
                if output.deliver(draft, aside := dated(out / "runs")):
                    print(f"The earlier sweep is now in {aside}.")
                print(f"Page: {out / 'sweep.html'}")
